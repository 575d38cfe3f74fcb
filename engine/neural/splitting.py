"""Cutting a segment into what a model can take at once, and a translation of it to match."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from engine.text.sentences import Span, split_sentences

_LINE = re.compile(r"[^\t\n\r]+")
_QUOTE = re.compile('["“”„«»]')
_LIST_MARK = re.compile(r"(?:[-–•*·]|\(?(?:\d+(?:\.\d+)*\.|\d+\)|[a-z]\))) +(?=\S)")
_CUTS = (r"(?<=[;:.!?]) +| [-–—] ", r"(?<=[,)]) +|(?<=[，；。、])", r" +", r"(?<=.)")  # best first
_MOST_DRIFT = 0.12  # of a segment's length, between a source's cut and its translation's


def sentences(text: str, language: str) -> list[Span]:
    """The sentences of plain text. Lines, tabs and the marks of lists lie outside them."""
    spans = []
    for line in _LINE.finditer(re.sub("[&<]", "+", text)):
        mark = _LIST_MARK.match(line[0].lstrip())
        skipped = len(line[0]) - len(line[0].lstrip()) + mark.end() if mark else 0
        at = line.start() + skipped
        spans += [(at + a, at + b) for a, b in _also_in_quotes(line[0][skipped:], language)]
    return spans


def _also_in_quotes(line: str, language: str) -> Iterator[Span]:
    """A quotation may be several sentences, of which a model would drop some."""
    for start, end in split_sentences(line, language):
        sentence = line[start:end]
        inner = (
            split_sentences(_QUOTE.sub(" ", sentence), language) if _QUOTE.search(sentence) else []
        )
        cuts = [(a, b) for (_, a), (b, _) in pairwise(inner) if sentence[a:b].isspace()]
        bounds = [start, *(start + at for cut in cuts for at in cut), end]
        yield from zip(bounds[::2], bounds[1::2], strict=True)


def shortened(text: str, span: Span, fits: Callable[[str], bool]) -> list[Span]:
    """The span, or its clauses if it is too long."""
    if fits(text[span[0] : span[1]]):
        return [span]
    return [part for half in halves(text, span) for part in shortened(text, half, fits)]


def halves(text: str, span: Span, cuts: Sequence[str] = _CUTS) -> list[Span]:
    """Cut at the best kind of place that lies near the middle, if there is one."""
    start, end = span
    middle, margin = (start + end) // 2, max(1, (end - start) // 5)
    for pattern in cuts:
        places = list(re.compile(pattern).finditer(text, start + margin, end - margin))
        if places:
            cut = min(places, key=lambda place: abs(place.start() - middle))
            return [(start, cut.start()), (cut.end(), end)]
    return [span]


def clauses(text: str) -> list[Span]:
    """A sentence in two, but only at a punctuation mark."""
    return halves(text, (0, len(text)), _CUTS[:2])


def paired(ours: Sequence[Span], theirs: Sequence[Span]) -> list[tuple[Span, Span]]:
    """Sentences of a source and its translation, joined wherever only one side has a cut."""
    if len(ours) == len(theirs) or not (ours and theirs):
        return list(zip(ours, theirs, strict=False))

    def drift(i: int, j: int) -> float:
        return abs(ours[i][0] / ours[-1][1] - theirs[j][0] / theirs[-1][1])

    cuts = [(0, 0)]
    for i in range(1, len(ours) if len(theirs) > 1 else 0):
        j = min(range(1, len(theirs)), key=lambda j: drift(i, j))
        is_mutual = i == min(range(1, len(ours)), key=lambda i: drift(i, j))
        if is_mutual and j > cuts[-1][1] and drift(i, j) < _MOST_DRIFT:
            cuts.append((i, j))
    return [
        ((ours[i][0], ours[next_i - 1][1]), (theirs[j][0], theirs[next_j - 1][1]))
        for (i, j), (next_i, next_j) in pairwise([*cuts, (len(ours), len(theirs))])
    ]
