"""How much each aid saves a simulated revisor who works through a text in order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from engine.chart.graph import Chart
from engine.combination.post_edits import PostEdits
from engine.corpus.cleaning import Pair
from engine.evaluation.metrics import word_edits
from engine.evaluation.revisor import Completion, edit, make_picks
from engine.model.adaptation import Adaptation
from engine.model.word_guesser import word_guesser
from engine.parallel import in_parallel
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.completion import WordGuesser
from engine.selection.selection import Selection

Totals = dict[str, float]  # by aid


def simulate(resources: Resources, pairs: Sequence[Pair]) -> dict[str, Totals]:
    """Actions with each set of aids, and word edits of the drafts with and without adaptation."""
    model = resources.model
    adaptation, guess = (Adaptation(model), word_guesser(model)) if model else (None, None)
    fixed = build_pipeline(resources)
    post_edits = PostEdits(resources.source_language, resources.target_language)
    learning = build_pipeline(replace(resources, adaptation=adaptation, post_edits=post_edits))
    segments = fixed.generated(SegmentInput(source) for source, _ in pairs)

    def adapted_charts() -> Iterator[tuple[SegmentInput, str, Chart | None]]:
        for segment, pair in zip(segments, pairs, strict=True):
            yield segment, pair[1], learning.chart(segment)
            if adaptation:
                adaptation.add([pair])
            post_edits.add(*pair, next((each.text for each in segment.candidates), ""))

    def revise(task: tuple[SegmentInput, str, Chart | None]) -> tuple[Totals, Totals]:
        segment, goal, adapted = task
        selection = Selection(fixed.chart(segment))
        completer = resources.completer
        ask = cache(partial(completer.complete, segment.text)) if completer else None
        return _revise(selection, Selection(adapted) if adapted else selection, goal, guess, ask)

    actions, edits = Counter[str](), Counter[str]()
    for own_actions, own_edits in in_parallel(revise, adapted_charts()):
        actions.update(own_actions)
        edits.update(own_edits)
    return {"actions": {aid: round(n) for aid, n in actions.items()}, "word_edits": dict(edits)}


def _revise(
    fixed: Selection,
    adapted: Selection,
    goal: str,
    guess: WordGuesser | None,
    ask: Completion | None,
) -> tuple[Totals, Totals]:
    draft, adapted_draft = fixed.draft(), adapted.draft()
    complete = _completion(fixed, guess, ask)
    picked, picks = make_picks(fixed, draft, goal, completing=False)
    both, both_picks = make_picks(fixed, draft, goal, completing=True)
    every, every_picks = (
        (both, both_picks)
        if adapted is fixed
        else make_picks(adapted, adapted_draft, goal, completing=True)
    )
    marked, looks = make_picks(fixed, draft, goal, completing=False, by_marks=True)
    marked_too, more_looks = make_picks(fixed, draft, goal, completing=True, by_marks=True)
    actions = {
        "none": edit(draft.text, goal),
        "picks": picks + edit(picked, goal),
        "completion": edit(draft.text, goal, complete),
        "adaptation": edit(adapted_draft.text, goal),
        "picks_and_completion": both_picks + edit(both, goal, complete),
        "all": every_picks + edit(every, goal, _completion(adapted, guess, ask)),
        "marks": looks + edit(marked, goal),
        "marks_and_completion": more_looks + edit(marked_too, goal, complete),
    }
    drafts = {
        "none": draft.text,
        "picks": picked,
        "adaptation": adapted_draft.text,
        "marks": marked,
    }
    return actions, {aid: word_edits(text, goal) for aid, text in drafts.items()}


def _completion(
    selection: Selection, guess: WordGuesser | None, ask: Completion | None
) -> Completion:
    """A neural model answers in the pause before a word. Inside one, the next key comes first."""
    draft = selection.text()

    @cache
    def complete(prefix: str) -> str:
        if ask and prefix[-1:].isspace() and not draft.startswith(prefix):
            return ask(prefix)
        return selection.complete(prefix, guess)

    return complete
