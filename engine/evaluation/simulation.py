"""How much each aid saves a simulated revisor who works through a text in order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from engine.chart.graph import Chart
from engine.corpus.cleaning import Pair
from engine.evaluation.metrics import word_edits
from engine.evaluation.revisor import edit, make_picks
from engine.model.adaptation import Adaptation
from engine.model.word_guesser import word_guesser
from engine.parallel import in_parallel
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.completion import WordGuesser
from engine.selection.selection import Selection


def simulate(resources: Resources, pairs: Sequence[Pair]) -> dict[str, dict[str, int]]:
    """Actions with each set of aids, and word edits of the drafts with and without adaptation."""
    model = resources.model
    adaptation, guess = (Adaptation(model), word_guesser(model)) if model else (None, None)
    fixed = build_pipeline(resources)
    learning = build_pipeline(replace(resources, adaptation=adaptation))
    segments = fixed.generated(SegmentInput(source) for source, _ in pairs)

    def adapted_charts() -> Iterator[tuple[SegmentInput, str, Chart]]:
        for segment, pair in zip(segments, pairs, strict=True):
            yield segment, pair[1], learning.chart(segment)
            if adaptation:
                adaptation.add([pair])

    def revise(task: tuple[SegmentInput, str, Chart]) -> tuple[dict[str, int], dict[str, int]]:
        segment, goal, adapted = task
        return _revise(Selection(fixed.chart(segment)), Selection(adapted), goal, guess)

    actions, edits = Counter[str](), Counter[str]()
    for own_actions, own_edits in in_parallel(revise, adapted_charts()):
        actions.update(own_actions)
        edits.update(own_edits)
    return {"actions": dict(actions), "word_edits": dict(edits)}


def _revise(
    fixed: Selection, adapted: Selection, goal: str, guess: WordGuesser | None
) -> tuple[dict[str, int], dict[str, int]]:
    draft, adapted_draft = fixed.draft(), adapted.draft()
    complete = cache(partial(fixed.complete, guess=guess))
    picked, picks = make_picks(fixed, draft, goal, completing=False)
    both, both_picks = make_picks(fixed, draft, goal, completing=True)
    every, every_picks = make_picks(adapted, adapted_draft, goal, completing=True)
    actions = {
        "none": edit(draft.text, goal),
        "picks": picks + edit(picked, goal),
        "completion": edit(draft.text, goal, complete),
        "adaptation": edit(adapted_draft.text, goal),
        "picks_and_completion": both_picks + edit(both, goal, complete),
        "all": every_picks + edit(every, goal, partial(adapted.complete, guess=guess)),
    }
    drafts = {"none": draft.text, "picks": picked, "adaptation": adapted_draft.text}
    return actions, {aid: word_edits(text, goal) for aid, text in drafts.items()}
