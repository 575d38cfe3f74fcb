"""How much each aid saves a simulated revisor who works through a text in order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial

from engine.chart.graph import Chart
from engine.evaluation.metrics import word_edits
from engine.evaluation.revisor import edit, make_picks
from engine.learning.adaptation import Adaptation
from engine.learning.cleaning import Pair
from engine.learning.model import Model
from engine.learning.word_guesser import word_guesser
from engine.lexicon.termbase import Termbase
from engine.parallel import in_parallel
from engine.selection.completion import WordGuesser
from engine.selection.selection import Selection
from engine.translator import Translator


def simulate(
    model: Model, pairs: Sequence[Pair], termbase: Termbase | None = None
) -> dict[str, dict[str, int]]:
    """Actions with each set of aids, and word edits of the drafts with and without adaptation."""
    languages = model.source_language, model.target_language
    fixed, adaptation = Translator(*languages, model=model, termbase=termbase), Adaptation(model)
    learning = Translator(*languages, model=model, termbase=termbase, adaptation=adaptation)
    guess = word_guesser(model)

    def adapted_charts() -> Iterator[tuple[Pair, Chart]]:
        for pair in pairs:
            yield pair, learning.chart(pair[0])
            adaptation.add([pair])

    def revise(task: tuple[Pair, Chart]) -> tuple[dict[str, int], dict[str, int]]:
        (source, goal), adapted = task
        return _revise(Selection(fixed.chart(source)), Selection(adapted), goal, guess)

    actions, edits = Counter[str](), Counter[str]()
    for own_actions, own_edits in in_parallel(revise, adapted_charts()):
        actions.update(own_actions)
        edits.update(own_edits)
    return {"actions": dict(actions), "word_edits": dict(edits)}


def _revise(
    fixed: Selection, adapted: Selection, goal: str, guess: WordGuesser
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
