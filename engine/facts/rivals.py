"""Letting a model choose between two conversions of a word, such as `ton` and `ta`."""

from collections.abc import Mapping, Sequence
from itertools import islice, pairwise

from engine.facts.marks import Mark
from engine.facts.versions import in_place_of
from engine.interfaces import Scorer
from engine.text.tokens import Word, gap

_MOST_RIVALS = 6  # in one segment: each is a sentence to score
_LEAST_LEAD = 1.5  # in log-probability, to overrule the rules


def with_rivals_weighed(
    marks: Mapping[int, Mark], words: Sequence[Word], source: str, scorer: Scorer
) -> dict[int, Mark]:
    """The marks, each with its rival's form wherever the model clearly prefers that."""
    doubts = (
        (at, column, rival)
        for at, mark in sorted(marks.items())
        for column, rival in enumerate(mark.rivals or ())
        if rival and column not in mark.shows and rival != mark.forms[column]
    )
    trials = {
        (at, column, rival): (_text(words, marks, column), _text(words, marks, column, at, rival))
        for at, column, rival in islice(doubts, _MOST_RIVALS)
    }
    weighed = dict(marks)
    if not trials:
        return weighed
    texts = list(dict.fromkeys(text for pair in trials.values() for text in pair))
    scores = scorer.word_scores([(source, text) for text in texts])
    total = {text: float(each.sum()) for text, each in zip(texts, scores, strict=True)}
    for (at, column, rival), (usual, other) in trials.items():
        if total[other] - total[usual] > _LEAST_LEAD:
            forms = weighed[at].forms
            weighed[at] = weighed[at]._replace(forms=(*forms[:column], rival, *forms[column + 1 :]))
    return weighed


def _text(
    words: Sequence[Word], marks: Mapping[int, Mark], column: int, place: int = -1, rival: str = ""
) -> str:
    """The whole text in this column's forms, with the rival in its place."""
    forms = {at: mark.forms[column] for at, mark in marks.items()} | {place: rival}
    written: list[Word] = []
    for at, word in enumerate(words):
        form = forms.get(at)
        written += [word] if form is None else in_place_of(word, form)
    gaps = [gap(*pair) for pair in pairwise(written)]
    return "".join(word.text + after for word, after in zip(written, [*gaps, ""], strict=True))
