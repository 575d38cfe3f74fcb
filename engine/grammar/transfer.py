"""Chart-based incremental transfer (Amtrup 1995, section 3).

Each derivation of a complete analysis edge starts a transfer edge for every rule that fits. The
edge stays active while it has open equations, and each is solved by a translation that the chart
already holds, so nothing is translated twice.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.errors import InputError
from engine.grammar.agenda import Agenda, Budget, Strategy, breadth_first
from engine.grammar.features import Bindings, Features, narrowed, overlaid, resolve, unify
from engine.grammar.inflection import Form
from engine.grammar.parser import Derivation, Phrase
from engine.grammar.rulebook import OutsideTranslations, Rulebook, RuleMatch
from engine.grammar.statements import Inflected


@dataclass(eq=False, slots=True)
class Translation:
    """A complete transfer edge: every way to say a phrase with this category and these features."""

    phrase: Phrase
    category: str
    features: Features
    ways: list[TransferEdge] = field(default_factory=list)

    @property
    def start(self) -> int:
        return self.phrase.start

    @property
    def end(self) -> int:
        return self.phrase.end


@dataclass(eq=False, slots=True)
class TransferEdge:
    start: int
    end: int
    match: RuleMatch
    solved: tuple[Translation | Form, ...]  # for the rule's first equations
    bindings: Bindings
    was_extended: bool = False

    @property
    def phrase(self) -> Phrase:
        return self.match.derivations[0].phrase

    @property
    def score(self) -> float:
        """Its own share: the rule, the derivations under it, and their words in the lattice."""
        return self.match.rule.score + sum(
            each.production.score + sum(part.arc.score for part in each.parts if part.arc)
            for each in self.match.derivations
        )


class Question(NamedTuple):
    """Which sense the word between two vertices has."""

    start: int
    end: int
    lemma: str
    senses: tuple[str, ...]  # in the grammar's words


_Need = tuple[Phrase, str]


class Transfer:
    """With `asks`, a word of several senses waits for `answer` while the other tasks go on."""

    def __init__(
        self,
        rulebook: Rulebook,
        outside: OutsideTranslations | None = None,
        strategy: Strategy = breadth_first,
        asks: bool = False,
    ) -> None:
        self._rulebook, self._outside, self._asks = rulebook, outside, asks
        self._agenda = Agenda[Derivation | TransferEdge | Translation](strategy)
        self._translations: dict[tuple[Phrase, str, Features], Translation] = {}
        self._finished: dict[_Need, list[Translation]] = {}
        self._waiting: dict[_Need, list[TransferEdge]] = {}
        self._asked: dict[Question, list[RuleMatch]] = {}
        self._answers: dict[Question, str | None] = {}

    @property
    def translations(self) -> Iterable[Translation]:
        return self._translations.values()

    @property
    def questions(self) -> list[Question]:
        return list(self._asked)

    def open_edges(self) -> Iterator[TransferEdge]:
        """The active edges whose next equation nothing has solved."""
        return (e for edges in self._waiting.values() for e in edges if not e.was_extended)

    def add(self, derivations: Iterable[Derivation]) -> None:
        for derivation in derivations:
            self._agenda.add(derivation)

    def run(self, budget: Budget | None = None) -> list[Translation]:
        """Work until the agenda is empty or the budget spent; give the new translations."""
        budget, known = budget or Budget(), len(self._translations)
        for task in self._agenda.tasks(budget):
            if isinstance(task, TransferEdge):
                self._pursue(task, budget)
            elif isinstance(task, Translation):
                self._publish(task, budget)
            else:
                self._begin(task)
        return list(self.translations)[known:]

    def answer(self, question: Question, sense: str | None) -> None:
        """Resume what waited for this. `None` keeps every sense."""
        if question not in self._asked or sense not in (None, *question.senses):
            raise InputError(
                f"{sense!r} does not answer an open question about {question.lemma!r}."
            )
        self._answers[question] = sense
        for match in self._asked.pop(question):
            self._start(match)

    def _begin(self, derivation: Derivation) -> None:
        for match in self._rulebook.matches(derivation, self._outside or {}):
            self._start(match)

    def _start(self, match: RuleMatch) -> None:
        derivation = match.derivations[0]
        if self._asks and match.rule.sense:
            lemma = derivation.production.lemma
            glosses = self._rulebook.analysis.senses[derivation.phrase.category, lemma]
            question = Question(derivation.start, derivation.end, lemma, tuple(glosses.values()))
            if question not in self._answers:
                self._asked.setdefault(question, []).append(match)
                return
            if self._answers[question] not in (None, glosses[match.rule.sense]):
                return
        self._insert(TransferEdge(derivation.start, derivation.end, match, (), match.bindings))

    def _insert(self, edge: TransferEdge) -> None:
        if len(edge.solved) < len(edge.match.rule.equations):
            self._agenda.add(edge)
            return
        key = edge.phrase, edge.match.rule.target.category, _features_of(edge)
        if key not in self._translations:
            self._translations[key] = Translation(*key)
            self._agenda.add(self._translations[key])
        self._translations[key].ways.append(edge)

    def _pursue(self, edge: TransferEdge, budget: Budget) -> None:
        equation = edge.match.rule.equations[len(edge.solved)]
        solutions: list[Form] | list[Translation]
        if isinstance(equation, Inflected):
            solutions = self._rulebook.forms(equation.lemma, equation.inflection)
        else:
            need = edge.match.leaves[equation.number - 1], equation.category
            self._waiting.setdefault(need, []).append(edge)
            solutions = self._finished.get(need, [])
        for solution in solutions:
            self._solve(edge, solution, budget)

    def _publish(self, translation: Translation, budget: Budget) -> None:
        need = translation.phrase, translation.category
        self._finished.setdefault(need, []).append(translation)
        for edge in self._waiting.get(need, ()):
            self._solve(edge, translation, budget)

    def _solve(self, edge: TransferEdge, solution: Translation | Form, budget: Budget) -> None:
        """The fundamental rule of transfer."""
        equation = edge.match.rule.equations[len(edge.solved)]
        bindings = unify(equation.features, solution.features, edge.bindings)
        if bindings is not None:
            budget.spend(1)
            edge.was_extended, solved = True, (*edge.solved, solution)
            self._insert(TransferEdge(edge.start, edge.end, edge.match, solved, bindings))


def _features_of(edge: TransferEdge) -> Features:
    rule, inherited = edge.match.rule, Features()
    for equation, solution in zip(rule.equations, edge.solved, strict=True):
        if equation.is_head:
            inherited = narrowed(solution.features, resolve(equation.features, edge.bindings))
    return overlaid(inherited, resolve(rule.target.features, edge.bindings))


def wording_of(edge: TransferEdge) -> Iterator[Translation | str]:
    """The target side of a complete edge, in the target's order."""
    rule = edge.match.rule
    solutions = {id(each): one for each, one in zip(rule.equations, edge.solved, strict=True)}
    for item in rule.target.items:
        solution = item if isinstance(item, str) else solutions[id(item)]
        yield solution.text if isinstance(solution, Form) else solution


def agreements_of(edge: TransferEdge) -> Iterator[tuple[str, frozenset[str]]]:
    """For each `@feature` of a complete edge's rule, the values that its solutions allow."""
    for equation, solution in zip(edge.match.rule.equations, edge.solved, strict=True):
        for name, wanted in equation.features:
            if isinstance(wanted, str) and wanted[0] == "@":
                yield from ((wanted[1:], own) for key, own in solution.features if key == name)
