"""A bottom-up chart parser with unification, which reads a word lattice from left to right.

Phrases with the same words, category and features are packed into one, so rules are applied to
classes of phrases and the work is polynomial (Kay, "Chart Translation", section 2).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.errors import InputError
from engine.grammar.agenda import Agenda, Budget, Strategy, breadth_first
from engine.grammar.analysis import Analysis, Production
from engine.grammar.features import Bindings, Features, resolve, unify
from engine.grammar.spelling import terminal
from engine.text.tokens import Token


class Arc(NamedTuple):
    """A word between two vertices of a lattice. Vertices are numbered from left to right."""

    start: int
    end: int
    token: Token
    score: float = 0.0


class OutsideWord(NamedTuple):
    """A word of an open class, such as `<term>`, that the grammar need not list."""

    kind: str
    lemma: str
    arcs: tuple[Arc, ...]


@dataclass(eq=False, slots=True)
class Phrase:
    """A complete edge of the analysis."""

    start: int
    end: int
    category: str
    features: Features
    height: int
    arc: Arc | None = None  # if it is a word as written
    derivations: dict[tuple[Phrase, ...], Derivation] = field(default_factory=dict)

    @property
    def level(self) -> tuple[int, int]:
        """Sorting by this puts every phrase after its parts."""
        return self.end - self.start, self.height


@dataclass(eq=False, slots=True)
class Derivation:
    phrase: Phrase
    production: Production
    parts: tuple[Phrase, ...]

    @property
    def start(self) -> int:
        return self.phrase.start

    @property
    def end(self) -> int:
        return self.phrase.end

    @property
    def is_lexical(self) -> bool:
        return all(part.arc for part in self.parts)


class _Active(NamedTuple):
    production: Production
    start: int
    found: int
    bindings: Bindings


_Beginnings = list[tuple[Phrase, ...]]


class Parser:
    def __init__(self, analysis: Analysis, strategy: Strategy = breadth_first) -> None:
        self.analysis = analysis
        self.derivations: list[Derivation] = []
        self._agenda = Agenda[Phrase](strategy)
        self._phrases: dict[tuple[int, int, str, Features], Phrase] = {}
        # By the vertex that they have reached and the category that they need.
        self._actives: dict[tuple[int, str], dict[_Active, _Beginnings]] = {}
        self._reached = -1

    @property
    def phrases(self) -> Iterable[Phrase]:
        return self._phrases.values()

    def sentences(self, start: int, end: int) -> list[list[Phrase]]:
        """The phrases over these vertices, for each start category that has any."""
        here = [each for each in self.phrases if (each.start, each.end) == (start, end)]
        found = ([each for each in here if each.category == name] for name in self.analysis.starts)
        return [phrases for phrases in found if phrases]

    def feed(
        self, arcs: Sequence[Arc], outside: Iterable[OutsideWord] = (), budget: Budget | None = None
    ) -> list[Derivation]:
        """Read all the arcs that end at the next vertex; give the derivations that end there.

        With the budget spent, words are still looked up, but no phrases are made of them.
        """
        if not arcs or any(
            arc.end != arcs[0].end or arc.end <= max(arc.start, self._reached) for arc in arcs
        ):
            raise InputError("A lattice is read a vertex at a time, from left to right.")
        self._reached, known, budget = arcs[0].end, len(self.derivations), budget or Budget()
        for arc in arcs:
            self._extend_with(_written(arc), budget)
        for kind, lemma, spelt in outside:
            text = " ".join(arc.token.word.text for arc in spelt)
            for entry in self.analysis.outside_entries(kind, lemma, text):
                self._complete(entry, (), [tuple(map(_written, spelt))])
        for phrase in self._agenda.tasks(budget):
            self._extend_with(phrase, budget)
        return self.derivations[known:]

    def _extend_with(self, phrase: Phrase, budget: Budget) -> None:
        """The fundamental rule, and the bottom-up prediction of rules that begin so."""
        waiting = self._actives.get((phrase.start, phrase.category), {})
        for active, beginnings in waiting.items():
            budget.spend(len(beginnings))
            self._advance(active, beginnings, phrase)
        for production in self.analysis.by_first.get(phrase.category, ()):
            self._advance(_Active(production, phrase.start, 0, ()), [()], phrase)

    def _advance(self, active: _Active, beginnings: _Beginnings, phrase: Phrase) -> None:
        production, start, found, bindings = active
        bound = unify(production.parts[found].features, phrase.features, bindings)
        if bound is None:
            return
        longer = [(*beginning, phrase) for beginning in beginnings]
        if found + 1 == len(production.parts):
            self._complete(production, bound, longer)
        else:
            need = phrase.end, production.parts[found + 1].category
            waiting = self._actives.setdefault(need, {})
            waiting.setdefault(_Active(production, start, found + 1, bound), []).extend(longer)

    def _complete(self, production: Production, bindings: Bindings, ways: _Beginnings) -> None:
        category, features = production.category, resolve(production.features, bindings)
        key = ways[0][0].start, ways[0][-1].end, category, features
        if not (phrase := self._phrases.get(key)):
            phrase = self._phrases[key] = Phrase(*key, self.analysis.heights.get(category, 0))
            self._agenda.add(phrase)
        for parts in ways:
            if parts not in phrase.derivations:
                phrase.derivations[parts] = Derivation(phrase, production, parts)
                self.derivations.append(phrase.derivations[parts])


def under(roots: Iterable[Phrase]) -> list[Phrase]:
    """The phrases that these are made of, themselves included, parts first."""
    found = dict.fromkeys(roots)
    waiting = list(found)
    while waiting:
        for parts in waiting.pop().derivations:
            fresh = [part for part in parts if part not in found and not part.arc]
            found.update(dict.fromkeys(fresh))
            waiting += fresh
    return sorted(found, key=lambda phrase: phrase.level)


def _written(arc: Arc) -> Phrase:
    return Phrase(arc.start, arc.end, terminal(arc.token.word), (), -1, arc)
