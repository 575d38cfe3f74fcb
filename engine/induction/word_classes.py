"""Sorting senses into classes by their neighbours, in the source's order and in the target's.

Classes merge while that raises the marginal likelihood of a class bigram model, so their number
is learnt too.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from engine.compiled import Floats, Ints
from engine.induction.glosses import Gloss, LinkedSense

_FOUNDERS = 80  # the commonest senses, which begin with a class each
_CELL_PRIOR, _ROW_PRIOR = 0.05, 1
_BOTH_NOUNS = 3.0  # nats for merging two classes that hold known nouns
_EDGE, _UNPLACED, _SPARE, _FIRST = range(4)


def classify(
    glosses: Sequence[Gloss], nouns: Collection[str], caution: float
) -> list[dict[LinkedSense, int]]:
    """Each class has its senses with their counts. Inserted words belong to none.

    `caution` multiplies the likelihood that a merge loses, so more of it leaves more classes.
    """
    counts = Counter(sense for gloss in glosses for sense in gloss.senses)
    senses = sorted(counts, key=lambda sense: (bool(sense.source), -counts[sense]))
    inserted = sum(not sense.source for sense in senses)
    model = _Bigrams(glosses, senses, nouns, caution)
    while model.merge_best():
        pass
    for number in [*range(inserted + _FOUNDERS, len(senses)), *range(inserted, len(senses))]:
        model.place(number)
    classes: dict[int, dict[LinkedSense, int]] = {}
    for number, sense in enumerate(senses[inserted:], inserted):
        classes.setdefault(model.class_of[number], {})[sense] = counts[sense]
    return list(classes.values())


class _Bigrams:
    def __init__(
        self,
        glosses: Sequence[Gloss],
        senses: list[LinkedSense],
        nouns: Collection[str],
        caution: float,
    ) -> None:
        self._caution, inserted = caution, sum(not sense.source for sense in senses)
        numbers, edge = {sense: number for number, sense in enumerate(senses)}, len(senses)
        source, target = [edge], [edge]
        for gloss in glosses:
            row = [numbers[sense] for sense in gloss.senses]
            source += [*row, edge]
            target += [*(number for _, number in sorted(zip(gloss.ranks, row, strict=True))), edge]
        self._texts = np.array([source, target])
        self.class_of = np.arange(_FIRST, _FIRST + edge + 1)
        self.class_of[inserted + _FOUNDERS :], self.class_of[edge] = _UNPLACED, _EDGE
        self._first_free = _FIRST + inserted
        self._is_noun = np.array([sense.source in nouns for sense in senses] + [False])
        sizes = range(2 * (len(source) + edge + 1))
        self._cell = np.array([math.lgamma(size + _CELL_PRIOR) for size in sizes])
        self._cell -= self._cell[0]
        self._entropy = np.array([size * math.log(max(size, 1)) for size in sizes])
        self._log_gamma = np.array([math.lgamma(max(size, 1)) for size in sizes])

    def merge_best(self) -> bool:
        self._count()
        gains = np.array([self._gains(each) for each in range(self._first_free, self._size)])
        if gains.max() <= 0:
            return False
        gone, kept = np.unravel_index(gains.argmax(), gains.shape)
        self.class_of[self.class_of == gone + self._first_free] = kept
        return True

    def place(self, sense: int) -> None:
        """Move it to the class that suits it best. Only a founder may stay alone."""
        is_placed = self.class_of[sense] != _UNPLACED
        is_alone = (self.class_of == self.class_of[sense]).sum() == 1
        self.class_of[sense] = _SPARE
        self._count()
        gains = self._gains(_SPARE)
        stays_alone = is_placed and is_alone and gains.max() <= 0
        self.class_of[sense] = self._size if stays_alone else gains.argmax()

    def _count(self) -> None:
        is_used = np.bincount(self.class_of, minlength=self._first_free) > 0
        is_used[: self._first_free] = True
        self.class_of = (is_used.cumsum() - 1)[self.class_of]
        size = self._size = int(is_used.sum())
        texts = self.class_of[self._texts]
        tables = [np.bincount(t[:-1] * size + t[1:], minlength=size * size) for t in texts]
        squares = [table.reshape(size, size) for table in tables]
        self._neighbours = np.hstack([*squares, *(square.T for square in squares)])
        self._tokens = squares[0].sum(axis=1)
        self._members = np.bincount(self.class_of, minlength=size)
        self._has_noun = np.bincount(self.class_of, self._is_noun, size) > 0

    def _gains(self, own: int) -> Floats:
        """Of merging this class with each other one."""
        seen = np.flatnonzero(self._neighbours[own])
        mine, theirs, cell = self._neighbours[own, seen], self._neighbours[:, seen], self._cell
        gains = (cell[mine + theirs] - cell[mine] - cell[theirs]).sum(axis=1) / 2
        costs = self._cost(self._tokens, self._members)
        gains += costs + costs[own] + _BOTH_NOUNS * (self._has_noun & self._has_noun[own])
        gains -= self._cost(self._tokens + self._tokens[own], self._members + self._members[own])
        gains -= (self._caution - 1) * self._likelihood_lost(own, mine, theirs)
        gains[: self._first_free] = gains[own] = -np.inf
        return gains

    def _likelihood_lost(self, own: int, mine: Ints, theirs: Ints) -> Floats:
        entropy, tokens = self._entropy, self._tokens
        kept = (entropy[mine + theirs] - entropy[mine] - entropy[theirs]).sum(axis=1) / 2
        return 2 * (entropy[tokens + tokens[own]] - entropy[tokens] - entropy[tokens[own]]) - kept

    def _cost(self, tokens: Ints, members: Ints) -> Floats:
        """The normalisers of a class's choice of a neighbour and of a word."""
        log_gamma = self._log_gamma
        return log_gamma[tokens + _ROW_PRIOR] + log_gamma[tokens + members] - log_gamma[members]
