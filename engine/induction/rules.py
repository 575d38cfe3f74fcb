"""A grammar as the search sees it: numbered categories, and rules that parse and translate."""

from collections.abc import Hashable, Iterable
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

START = 0
WIDEST = 20  # items on either side of a rule


class Rule(NamedTuple):
    head: int
    source: tuple[int | str, ...]  # categories and words
    target: tuple[int | str, ...]  # positions in the source, and words
    score: float = 0.0  # the logarithm of its weight

    @property
    def categories(self) -> list[int]:
        return [part for part in self.source if isinstance(part, int)]

    @property
    def is_sense(self) -> bool:
        return not self.categories

    @property
    def width(self) -> int:
        return max(len(self.source), len(self.target))


class Change(NamedTuple):
    removed: tuple[Rule, ...] = ()
    added: tuple[Rule, ...] = ()

    def reversed(self) -> "Change":
        return Change(self.added, self.removed)


def word_classes(rules: Iterable[Rule]) -> set[int]:
    """The categories that only list words: marker sets, and words that share their frames."""
    heads = {(rule.head, rule.is_sense) for rule in rules}
    return {head for head, _ in heads if (head, False) not in heads} - {START}


def inlined(rule: Rule, position: int, part: Rule) -> Rule:
    """One rule that does the work of both, where `part` makes the phrase at this position."""
    target: list[int | str] = []
    for item in rule.target:
        if item == position:
            target += (each if isinstance(each, str) else each + position for each in part.target)
        elif isinstance(item, int) and item > position:
            target.append(item + len(part.source) - 1)
        else:
            target.append(item)
    source = rule.source[:position] + part.source + rule.source[position + 1 :]
    return Rule(rule.head, source, tuple(target), rule.score + part.score)


def productive(rules: Iterable[Rule]) -> list[Rule]:
    """Those whose every phrase can end in words."""
    rules, defined = list(rules), set[int]()
    while True:
        usable = [rule for rule in rules if defined.issuperset(rule.categories)]
        if (heads := {rule.head for rule in usable}) == defined:
            return usable
        defined = heads


def has_cycle(edges: Iterable[tuple[Hashable, Hashable]]) -> bool:
    order = TopologicalSorter[Hashable]()
    for head, part in edges:
        order.add(head, part)
    try:
        order.prepare()
    except CycleError:
        return True
    return False
