"""Random changes to the rules that a wrongly translated sentence uses (Juola, section 20.4)."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from engine.induction.methods import Method, obstacles
from engine.induction.parsing import NONE
from engine.induction.rules import START, Change, Rule, has_cycle, inlined, word_classes
from engine.induction.scoring import Node, Scorer

Item = TypeVar("Item")
_NOTHING = Change()
_FACTORS = (0.02, 0.1, 0.4, 2.5, 10, 50)


class _Place(NamedTuple):
    """One phrase of a wrong sentence."""

    nodes: list[Node]
    at: int
    words: Sequence[str]
    missing: list[str]  # from its translation

    @property
    def rule(self) -> Rule:
        return self.nodes[self.at].rule

    def children(self, parent: int) -> list[Node]:
        return sorted((n for n in self.nodes if n.parent == parent), key=lambda n: n.start)


class Moves:
    def __init__(self, scorer: Scorer, method: Method, random: Random) -> None:
        self._scorer, self._method, self._random = scorer, method, random
        self._is_class = word_classes(scorer.rules)
        self._classes = sorted(self._is_class)
        self._phrases = sorted({START, *(rule.head for rule in scorer.rules)} - self._is_class)
        either = [self._delete, self._reweigh, self._recategorise, self._reword, self._join]
        self._for_senses: list[Callable[[_Place], Change]] = [
            *either,
            self._add_sense,
            self._reword,
        ]
        self._for_phrases = [*either, self._permute, self._expect_other, self._specialise]

    def propose(self) -> Change | None:
        """A change that the method allows, or None if this draw gave none."""
        sentence = int(self._random.choice(self._scorer.wrong))
        if not (nodes := self._scorer.nodes(sentence)):
            return None
        words, missing = self._scorer.pairs[sentence].source, self._scorer.missing(sentence)
        place = _Place(nodes, self._random.randrange(len(nodes)), words, missing)
        moves = self._for_senses if place.rule.is_sense else self._for_phrases
        change = self._random.choice(moves)(place)
        return change if self.allows(change) else None

    def allows(self, change: Change) -> bool:
        if not self._scorer.allows(change):
            return False
        # A written rule that the method would not have made can still be mended.
        if any(map(self._misfits, change.added)) and not any(map(self._misfits, change.removed)):
            return False
        if not any(len(rule.source) == 1 and not rule.is_sense for rule in change.added):
            return True
        rules = [*self._scorer.rules, *change.added]
        return not has_cycle((r.head, r.source[0]) for r in rules if len(r.source) == 1)

    def _misfits(self, rule: Rule) -> bool:
        return bool(obstacles(self._method, rule, self._is_class))

    def _delete(self, place: _Place) -> Change:
        return Change(removed=(place.rule,))

    def _reweigh(self, place: _Place) -> Change:
        score = place.rule.score + math.log(self._random.choice(_FACTORS))
        return _replacing(place.rule, place.rule._replace(score=score))

    def _recategorise(self, place: _Place) -> Change:
        """For a word, this moves it to another marker set or gives it other frames."""
        return _replacing(place.rule, place.rule._replace(head=self._like(place.rule.head)))

    def _reword(self, place: _Place) -> Change:
        return _replacing(place.rule, self._reworded(place.rule, place.missing))

    def _add_sense(self, place: _Place) -> Change:
        sense = self._random.choice([place.rule, self._reworded(place.rule, place.missing)])
        return Change(added=(sense._replace(head=self._like(sense.head), score=sense.score - 1),))

    def _permute(self, place: _Place) -> Change:
        return _replacing(place.rule, self._permuted(place.rule))

    def _expect_other(self, place: _Place) -> Change:
        """Change the category of one part, in the rule itself or in a second rule beside it."""
        rule = place.rule
        at = self._random.choice([at for at, p in enumerate(rule.source) if isinstance(p, int)])
        other = rule._replace(source=_spliced(rule.source, at, 1, [self._like(rule.source[at])]))
        return Change(self._random.choice([(rule,), ()]), (other,))

    def _specialise(self, place: _Place) -> Change:
        """Add an exception for one make of a part, as when an adjective agrees with its subject."""
        rule, children = place.rule, place.children(place.at)
        if len(children) != len(rule.source):
            return _NOTHING
        other, source = self._random.randrange(len(children)), list(rule.source)
        if children[other].rule.is_sense and self._random.random() < 0.7:
            source[other] = self._other_class(children[other].rule)
            rule = rule._replace(source=tuple(source))
        else:
            rule = self._varied(rule, place.missing)
        at = self._random.randrange(len(children))
        if not children[at].rule.is_sense:
            rule = inlined(rule, at, children[at].rule)
        return Change(added=(rule._replace(score=rule.score + 3),))

    def _join(self, place: _Place) -> Change:
        """Make a phrase of two or three fragments."""
        fragments = place.children(NONE)
        if len(fragments) < 2:
            return _NOTHING
        first = self._random.randrange(len(fragments) - 1)
        parts = [node.rule for node in fragments[first : first + self._random.randint(2, 3)]]
        source = tuple(
            self._other_class(part) if part.is_sense and self._random.random() < 0.3 else part.head
            for part in parts
        )
        rule = Rule(self._random.choice(self._phrases), source, tuple(range(len(parts))))
        if source == tuple(part.head for part in parts):
            rule = self._varied(rule, place.missing)
        return Change(added=(rule,))

    def _like(self, category: int | str) -> int:
        return self._random.choice(self._classes if category in self._is_class else self._phrases)

    def _other_class(self, sense: Rule) -> int:
        return self._random.choice([r.head for r in self._scorer.rules if r.source == sense.source])

    def _varied(self, rule: Rule, missing: list[str]) -> Rule:
        return (
            self._reworded(rule, missing) if self._random.random() < 0.4 else self._permuted(rule)
        )

    def _permuted(self, rule: Rule) -> Rule:
        if len(rule.target) < 2:
            return rule
        old, new = self._random.sample(range(len(rule.target)), 2)
        rest = _spliced(rule.target, old, 1, [])
        return rule._replace(target=_spliced(rest, new, 0, [rule.target[old]]))

    def _reworded(self, rule: Rule, missing: list[str]) -> Rule:
        """Insert, delete or replace one target word."""
        edits = [(at, 1) for at, item in enumerate(rule.target) if isinstance(item, str)] * 3
        at, gone = self._random.choice([*edits, (self._random.randint(0, len(rule.target)), 0)])
        words = self._random.choice([*([word] for word in missing), []])
        return rule._replace(target=_spliced(rule.target, at, gone, words))


def _replacing(old: Rule, new: Rule) -> Change:
    return Change((old,), (new,))


def _spliced(items: tuple[Item, ...], at: int, gone: int, new: Sequence[Item]) -> tuple[Item, ...]:
    return (*items[:at], *new, *items[at + gone :])
