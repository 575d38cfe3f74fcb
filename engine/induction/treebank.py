"""The corpus as counted rules, and the two ways to shorten its description: chunks and merges.

A symbol is one character, so that finding a run of symbols is a search in a string.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from engine.induction.glosses import ranks_of
from engine.induction.rules import has_cycle

# Categories come first, the sentence before all; then word classes; then inserted words.
SENTENCE, FIRST_CLASS, FIRST_INSERTION = "\0", "\u4000", "\u8000"
_SYMBOL_COST = 3.0  # nats
_LONGEST_RUN = 5


class Run(NamedTuple):
    symbols: str
    ranks: tuple[int, ...]  # the place of each in the target


class Hole(NamedTuple):
    """What is left of a rule when a run is taken out."""

    before: str
    after: str
    ranks: tuple[int, ...]


Treebank = dict[tuple[str, Run], int]


def single(symbol: str) -> Run:
    return Run(symbol, (0,))


def description_length(treebank: Treebank, corpus_weight: float = 1.0) -> float:
    """Of the rules, and of the corpus given the rules."""
    totals: dict[str, int] = {}
    rules = choices = 0.0
    for (head, run), count in treebank.items():
        totals[head] = totals.get(head, 0) + count
        rules += _spelling_cost(run)
        choices -= count * math.log(count)
    choices += sum(total * math.log(total) for total in totals.values())
    return rules + corpus_weight * choices


def unified(treebank: Treebank, runs: Sequence[Run]) -> Treebank:
    """Make the runs phrases of one category. A run of one symbol is a category already."""
    named = sorted(run.symbols for run in runs if len(run.symbols) == 1)
    category = named[0] if named else chr(ord(max(head for head, _ in treebank)) + 1)
    for run in runs:
        if len(run.symbols) > 1:
            treebank = _chunked(treebank, run, category)
    return _merged(treebank, named[1], category) if named[1:] else treebank


def is_cyclic(treebank: Treebank) -> bool:
    parts = ((head, spoken(run)) for head, run in treebank)
    return has_cycle((head, part) for head, part in parts if len(part) == 1)


def spoken(run: Run) -> str:
    """The symbols that the source has."""
    return "".join(symbol for symbol in run.symbols if symbol < FIRST_INSERTION)


@lru_cache(maxsize=1 << 13)
def phrases_in(run: Run) -> list[tuple[Run, Hole]]:
    """The shorter runs that stay together in the target."""
    size = len(run.symbols)
    spans = (
        (start, end)
        for start in range(size)
        for end in range(start + 1, min(start + _LONGEST_RUN, size) + 1)
        if end - start < size
    )
    return [found for span in spans for found in _cut(run, *span) if spoken(found[0])]


def _cut(run: Run, start: int, end: int) -> Iterator[tuple[Run, Hole]]:
    symbols, ranks = run
    inside = ranks[start:end]
    if max(inside) - min(inside) == end - start - 1:
        outside = ranks_of(ranks[: start + 1] + ranks[end:])
        yield (
            Run(symbols[start:end], ranks_of(inside)),
            Hole(symbols[:start], symbols[end:], outside),
        )


@lru_cache(maxsize=1 << 15)
def _spelling_cost(run: Run) -> float:
    jumps = sum(right != left + 1 for left, right in pairwise((-1, *run.ranks)))
    return _SYMBOL_COST * (1 + len(run.symbols) + jumps / 2)


def _chunked(treebank: Treebank, phrase: Run, category: str) -> Treebank:
    result = dict(treebank)
    for head, run in [key for key in treebank if phrase.symbols in key[1].symbols]:
        shorter, times = _replaced(run, phrase, category)
        if times and (head, shorter) != (category, single(category)):
            count = treebank[head, run]
            result[head, run] -= count
            if not result[head, run]:
                del result[head, run]
            result[head, shorter] = result.get((head, shorter), 0) + count
            result[category, phrase] = result.get((category, phrase), 0) + count * times
    return result


@lru_cache(maxsize=1 << 16)
def _replaced(run: Run, phrase: Run, category: str) -> tuple[Run, int]:
    start, times = -1, 0
    while (start := run.symbols.find(phrase.symbols, start + 1)) >= 0:
        for found, hole in _cut(run, start, start + len(phrase.symbols)):
            if found == phrase:
                run, times = Run(hole.before + category + hole.after, hole.ranks), times + 1
    return run, times


def _merged(treebank: Treebank, gone: str, kept: str) -> Treebank:
    result: Counter[tuple[str, Run]] = Counter()
    for (head, run), count in treebank.items():
        if gone in run.symbols:
            run = Run(run.symbols.replace(gone, kept), run.ranks)
        result[kept if head == gone else head, run] += count
    result.pop((kept, single(kept)), None)
    return dict(result)
