"""A grammar's errors on the corpus, kept up to date as its rules change."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from engine.compiled import Flags, Ints
from engine.induction import parsing
from engine.induction.corpus import TokenisedPair
from engine.induction.parsing import NONE, Results, Sentences, Table
from engine.induction.rules import WIDEST, Change, Rule

_SPARE_ROWS = 100


class Node(NamedTuple):
    """A phrase of a sentence's best derivation."""

    rule: Rule
    start: int
    end: int
    parent: int  # its place in the list of nodes; NONE for a fragment


class Scorer:
    """`attempt` measures a change on the sentences that it can touch, and `keep` makes it."""

    def __init__(self, pairs: Sequence[TokenisedPair], rules: Iterable[Rule]) -> None:
        self.pairs, rules = pairs, list(dict.fromkeys(rules))
        sides = [side for pair in pairs for side in pair] + [r.source + r.target for r in rules]
        self._words = list(dict.fromkeys(w for side in sides for w in side if isinstance(w, str)))
        self._numbers = {word: number for number, word in enumerate(self._words)}
        longest = max(len(side) for pair in pairs for side in pair)
        self._sources, self._references = (
            self._encoded(side, longest) for side in zip(*pairs, strict=True)
        )
        categories = 1 + max((max([r.head, *r.categories]) for r in rules), default=0)
        rows = len(rules) + len(self._words) + _SPARE_ROWS
        self._table = Table(
            np.full((rows, parsing.TARGET + WIDEST), NONE, np.int64),
            np.zeros(rows),
            np.zeros(categories + len(self._words), np.int64),
            np.zeros(rows, np.int64),
        )
        self._work = parsing.new_workspace(longest, categories, rows)
        self._results, self._trial = (_new_results(len(pairs), longest, categories) for _ in "12")
        self._rows: dict[Rule, int] = {}
        self._by_row: dict[int, Rule] = {}
        self._free = list(reversed(range(rows)))
        self.sentences_read = 0
        self._measure(Change(added=tuple(rules)), np.arange(len(pairs)), math.inf)
        self.keep()

    @property
    def rules(self) -> dict[Rule, int]:
        return self._rows

    @property
    def errors(self) -> int:
        return int(self._results.errors.sum())

    @property
    def wrong(self) -> Ints:
        return np.flatnonzero(self._results.errors)

    def output(self, sentence: int) -> list[str]:
        numbers = self._results.outputs[sentence].tolist()
        return [self._words[number] for number in numbers[: numbers.index(NONE)]]

    def missing(self, sentence: int) -> list[str]:
        return list(Counter(self.pairs[sentence].target) - Counter(self.output(sentence)))

    def nodes(self, sentence: int) -> list[Node]:
        rows = self._results.nodes[sentence].tolist()
        return [Node(self._by_row[row], *rest) for row, *rest in rows if row != NONE]

    def allows(self, change: Change) -> bool:
        fits = 0 < len(set(change.added + change.removed)) == len(change.added + change.removed)
        return (
            fits
            and len(change.added) <= len(self._free)
            and all(rule in self._rows for rule in change.removed)
            and all(rule not in self._rows and rule.width <= WIDEST for rule in change.added)
        )

    def attempt(self, change: Change, allowance: float = math.inf) -> float:
        """The rise in errors. It is infinite if counting stopped beyond the allowance."""
        touched = np.zeros(len(self.pairs), np.bool_)
        for rule in change.removed:
            touched |= (self._results.nodes[:, :, 0] == self._rows[rule]).any(axis=1)
        for rule in change.added:
            touched |= self._could_use(rule)
        # With the wrong sentences first, the most that the change can gain is soon known.
        is_wrong = self._results.errors > 0
        order = [np.flatnonzero(touched & is_wrong), np.flatnonzero(touched & ~is_wrong)]
        return self._measure(change, np.concatenate(order), allowance)

    def attempted_fragments(self) -> int:
        """Into how many pieces the last attempt cut the sentences that it touched."""
        nodes = self._trial.nodes[self._attempted[1]]
        return int(((nodes[:, :, 0] != NONE) & (nodes[:, :, 3] == NONE)).sum())

    def keep(self) -> None:
        """Make the change that was last attempted, which must have had a finite rise."""
        change, touched = self._attempted
        rows = [self._free.pop() for _ in change.added]
        for rule, row in zip(change.added, rows, strict=True):
            self._rows[rule], self._by_row[row] = row, rule
        self._switch(rows, change.added)
        for rule in change.removed:
            self._free.append(self._rows.pop(rule))
            self._table.rules[self._free[-1], parsing.HEAD] = NONE
        for kept, tried in zip(self._results, self._trial, strict=True):
            kept[touched] = tried[touched]

    def _could_use(self, rule: Rule) -> Flags:
        could = np.asarray(self._results.found[:, rule.categories].all(axis=1))
        for word in (part for part in rule.source if isinstance(part, str)):
            could &= (self._sources.words == self._numbers[word]).any(axis=1)
        return could

    def _measure(self, change: Change, touched: Ints, allowance: float) -> float:
        added = self._free[: -len(change.added) - 1 : -1]
        removed = [self._rows[rule] for rule in change.removed]
        for row, rule in zip(added, change.added, strict=True):
            self._write(row, rule)
        self._table.rules[removed, parsing.HEAD] = NONE
        corpus, errors = (self._sources, self._references), self._results.errors
        rise, read = parsing.rescore(
            self._table, self._work, *corpus, touched, errors, float(allowance), self._trial
        )
        self._table.rules[added, parsing.HEAD] = NONE
        self._switch(removed, change.removed)
        self._attempted, self.sentences_read = (change, touched), self.sentences_read + read
        return rise

    def _switch(self, rows: list[int], rules: Sequence[Rule]) -> None:
        self._table.rules[rows, parsing.HEAD] = [rule.head for rule in rules]

    def _write(self, row: int, rule: Rule) -> None:
        cells, self._table.scores[row] = self._table.rules[row], rule.score
        cells[: parsing.SOURCE] = rule.head, len(rule.source), len(rule.target)
        for column, side in ((parsing.SOURCE, rule.source), (parsing.TARGET, rule.target)):
            items = [item if isinstance(item, int) else -1 - self._numbers[item] for item in side]
            cells[column : column + len(side)] = items

    def _encoded(self, sentences: Sequence[Sequence[str]], longest: int) -> Sentences:
        words = np.full((len(sentences), longest), NONE, np.int64)
        for row, sentence in zip(words, sentences, strict=True):
            row[: len(sentence)] = [self._numbers[word] for word in sentence]
        return Sentences(words, np.array([len(sentence) for sentence in sentences], np.int64))


def _new_results(count: int, longest: int, categories: int) -> Results:
    return Results(
        errors=np.zeros(count, np.int64),
        outputs=np.zeros((count, 2 * longest + WIDEST), np.int64),
        nodes=np.zeros((count, 4 * longest + WIDEST, 4), np.int64),
        found=np.zeros((count, categories), np.bool_),
    )
