"""Letting a model choose between two conversions of a word, such as `ton` and `ta`."""

from collections.abc import Mapping, Sequence
from itertools import islice, pairwise

from engine.facts.marks import Mark
from engine.facts.versions import in_place_of
from engine.interfaces import Scorer
from engine.text.tokens import Word, gap

_MOST_ALTERNATIVES = 6  # in one segment: each is a sentence to score
_LEAST_LEAD = 1.5  # in log-probability, to overrule the rules


def with_alternatives_weighed(
    marks: Mapping[int, Mark], words: Sequence[Word], source: str, scorer: Scorer
) -> dict[int, Mark]:
    """The marks, each with its alternative wherever the model clearly prefers that."""
    doubts = (
        (at, column, alternative)
        for at, mark in sorted(marks.items())
        for column, alternative in enumerate(mark.alternatives or ())
        if alternative and column not in mark.shows and alternative != mark.forms[column]
    )
    trials = {
        (at, column, alternative): _texts(words, marks, at, column, alternative)
        for at, column, alternative in islice(doubts, _MOST_ALTERNATIVES)
    }
    weighed = dict(marks)
    if not trials:
        return weighed
    texts = list(dict.fromkeys(text for pair in trials.values() for text in pair))
    scores = scorer.word_scores([(source, text) for text in texts])
    if not scores:
        return weighed
    total = {text: float(each.sum()) for text, each in zip(texts, scores, strict=True)}
    for (at, column, alternative), (usual, other) in trials.items():
        if total[other] - total[usual] > _LEAST_LEAD:
            forms = weighed[at].forms
            weighed[at] = weighed[at]._replace(
                forms=(*forms[:column], alternative, *forms[column + 1 :])
            )
    return weighed


def _texts(
    words: Sequence[Word], marks: Mapping[int, Mark], place: int, column: int, alternative: str
) -> tuple[str, str]:
    """A text with the usual form in this place, and one with its alternative.

    Models have seldom seen `ton` or `ta`, so they are asked about `son` and `sa` instead.
    """
    if probes := marks[place].probes:
        shaped = [each.capitalize() if alternative[0].isupper() else each for each in probes]
        return _text(words, {place: shaped[0]}), _text(words, {place: shaped[1]})
    forms = {at: mark.forms[column] for at, mark in marks.items()}
    return _text(words, forms), _text(words, {**forms, place: alternative})


def _text(words: Sequence[Word], forms: Mapping[int, str | None]) -> str:
    written: list[Word] = []
    for at, word in enumerate(words):
        form = forms.get(at)
        written += [word] if form is None else in_place_of(word, form)
    gaps = [gap(*pair) for pair in pairwise(written)]
    return "".join(word.text + after for word, after in zip(written, [*gaps, ""], strict=True))
