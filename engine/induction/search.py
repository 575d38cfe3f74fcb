"""Simulated annealing and tabu search for the grammar with the fewest errors.

Both also pay for each rule that differs from the grammar they began with. Otherwise changes that
the training pairs cannot tell apart would pile up, and spoil the sentences that are not there.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable
from random import Random

from engine.induction.methods import Method
from engine.induction.moves import Moves
from engine.induction.rules import Change, Rule
from engine.induction.scoring import Scorer

Report = Callable[[float, int], None]  # the share of the work that is done, and the errors

_COST_OF_DIFFERENCE = 0.45  # for each rule, in errors
_HOT, _COLD = 0.35, 0.03
_MOVES_PER_PAIR, _FEWEST_MOVES, _MOST_SENTENCES_READ = 100, 4000, 500_000
_UNDOING = 0.1  # of the moves
_NEIGHBOURS, _TENURE = 60, 12
_REPORTS = 50


class _Walk:
    """The state of a search, and the best grammar that it has passed."""

    def __init__(self, scorer: Scorer, method: Method, random: Random, report: Report) -> None:
        self.scorer, self._moves = scorer, Moves(scorer, method, random)
        self._random, self._report = random, report
        self._first, self.best = set(scorer.rules), list(scorer.rules)
        self._made: list[Change] = []
        self.energy = self.lowest = float(scorer.errors)
        self._drawn = self._reported = 0

    @property
    def done(self) -> float:
        """Work is counted and not timed, so that a seed gives the same grammar on any machine."""
        moves = max(_FEWEST_MOVES, _MOVES_PER_PAIR * len(self.scorer.pairs))
        return max(self._drawn / moves, self.scorer.sentences_read / _MOST_SENTENCES_READ)

    def goes_on(self) -> bool:
        if self.done * _REPORTS >= self._reported:
            self._reported += 1
            self._report(min(self.done, 1), self.scorer.errors)
        return self.done < 1 and self.scorer.errors > 0

    def draw(self) -> Change | None:
        self._drawn += 1
        if self._made and self._random.random() < _UNDOING:
            undoing = self._random.choice(self._made).reversed()
            return undoing if self._moves.allows(undoing) else None
        return self._moves.propose()

    def rise(self, change: Change, allowance: float) -> float:
        away = sum(-1 if rule in self._first else 1 for rule in change.added)
        away += sum(1 if rule in self._first else -1 for rule in change.removed)
        cost = _COST_OF_DIFFERENCE * away
        # A change that neither gains nor costs is refused, or weights would drift without limit.
        return cost + self.scorer.attempt(change, allowance - cost) or math.inf

    def take(self, change: Change, rise: float) -> None:
        """The change must be the last whose rise was measured."""
        self.scorer.keep()
        if change.reversed() in self._made:
            self._made.remove(change.reversed())
        else:
            self._made.append(change)
        self.energy += rise
        if self.energy < self.lowest - 1e-6:
            self.lowest, self.best = self.energy, list(self.scorer.rules)

    def finish(self) -> list[Rule]:
        """Undo whatever has turned out to be of no use."""
        for undoing in [change.reversed() for change in reversed(self._made)]:
            if self._moves.allows(undoing) and (rise := self.rise(undoing, 0)) < 0:
                self.take(undoing, rise)
        return self.best


def anneal(scorer: Scorer, method: Method, random: Random, report: Report) -> list[Rule]:
    walk = _Walk(scorer, method, random, report)
    while walk.goes_on():
        if change := walk.draw():
            # Metropolis's threshold is drawn first, so that scoring can stop once it is passed.
            temperature = _HOT * (_COLD / _HOT) ** walk.done
            allowance = -temperature * math.log(1 - random.random())
            if (rise := walk.rise(change, allowance)) <= allowance:
                walk.take(change, rise)
    return walk.finish()


def tabu_search(scorer: Scorer, method: Method, random: Random, report: Report) -> list[Rule]:
    """Take the best of some changes, even uphill, but leave the latest changes alone."""
    walk, tabu = _Walk(scorer, method, random, report), deque[Rule](maxlen=_TENURE)
    while walk.goes_on():
        changes = filter(None, (walk.draw() for _ in range(_NEIGHBOURS)))
        if change := _best_of(changes, walk, tabu):
            walk.take(change, walk.rise(change, math.inf))
            tabu.extend(change.removed + change.added)
    return walk.finish()


def _best_of(changes: Iterable[Change], walk: _Walk, tabu: deque[Rule]) -> Change | None:
    best, lowest = None, math.inf
    for change in changes:
        is_tabu = any(rule in tabu for rule in change.removed + change.added)
        # A tabu change is still taken if it gives the best grammar yet.
        allowance = min(lowest, walk.lowest - walk.energy - 1e-6) if is_tabu else lowest
        if (rise := walk.rise(change, allowance)) < allowance:
            best, lowest = change, rise
    return best


SEARCHES = {"annealing": anneal, "tabu": tabu_search}
