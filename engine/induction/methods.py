"""The two systems of the thesis, which differ in the rules that they allow."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Set
from itertools import pairwise

from engine.induction.rules import WIDEST, Rule, inlined, word_classes

# Given which parts of a rule are words or word classes, the positions of phrases of which one
# must be spelt out before the method allows the rule.
Method = Callable[[list[bool]], list[int]]


def _unmarked(is_word: list[bool]) -> list[int]:
    """METLA-1: a marker stands between any two phrases."""
    for position, neighbours in enumerate(pairwise(is_word)):
        if not any(neighbours):
            return [position + 1, position]
    return []


def _headless(is_word: list[bool]) -> list[int]:
    """METLA-2: a rule is the frame of a word, which expects the other parts on its two sides."""
    return [] if any(is_word) else list(reversed(range(len(is_word))))


METHODS: dict[str, Method] = {"markers": _unmarked, "categorial": _headless}


def obstacles(method: Method, rule: Rule, classes: Set[int]) -> list[int]:
    return method([isinstance(part, str) or part in classes for part in rule.source])


def conform(method: Method, counts: Mapping[Rule, float], rarest: float) -> dict[Rule, float]:
    """Substitute rules for phrases, as the proof of Theorem 1 does, until the method allows all.

    Recursion could go on without end, so a rule expected fewer than `rarest` times is dropped.
    """
    classes, shares = word_classes(counts), _shares(counts)
    waiting, done = list(counts.items())[::-1], defaultdict[Rule, float](float)
    while waiting:
        rule, count = waiting.pop()
        if not (positions := obstacles(method, rule, classes)):
            done[rule] += count
            continue
        choices = [
            [(inlined(rule, at, part), count * share) for part, share in shares[rule.source[at]]]
            for at in positions
        ]
        best = min(
            choices,
            key=lambda rules: (
                sum(n for r, n in rules if obstacles(method, r, classes)),
                len(rules),
            ),
        )
        waiting += ((each, n) for each, n in best if n >= rarest and each.width <= WIDEST)
    return dict(done)


def _shares(counts: Mapping[Rule, float]) -> dict[int | str, list[tuple[Rule, float]]]:
    totals = defaultdict[int, float](float)
    for rule, count in counts.items():
        totals[rule.head] += count
    shares = defaultdict[int | str, list[tuple[Rule, float]]](list)
    for rule, count in counts.items():
        shares[rule.head].append((rule, count / totals[rule.head]))
    return shares
