"""What can be wrong with a grammar whose every statement is well formed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from engine.grammar import statements as s
from engine.grammar.features import Pattern
from engine.grammar.inflection import Inflector
from engine.grammar.statements import Problem, leaves, of_kind


def problems_in(statements: Sequence[s.Statement]) -> Iterator[Problem]:
    checker = _Checker(statements)
    for statement in statements:
        yield from (Problem(statement.line, message) for message in checker.check(statement))
    yield from _cycles([rule for rule in of_kind(statements, s.Rule) if rule.analyses])


def _cycles(rules: Sequence[s.Rule]) -> Iterator[Problem]:
    """Rules of one phrase each that lead back to their start would give endless readings."""
    lines = {
        (rule.head.category, rule.source[0].category): rule.line
        for rule in rules
        if len(rule.source) == 1 and isinstance(rule.source[0], s.Symbol)
    }
    order = TopologicalSorter[str]()
    for head, part in lines:
        order.add(part, head)
    try:
        order.prepare()
    except CycleError as error:
        cycle = error.args[1]
        line = max(lines[step] for step in pairwise(cycle))
        yield Problem(line, f"The rules are cyclic: {' -> '.join(cycle)} never reaches a word.")


class _Checker:
    def __init__(self, statements: Sequence[s.Statement]) -> None:
        parsing = [rule for rule in of_kind(statements, s.Rule) if rule.analyses]
        words = of_kind(statements, s.Words)
        self._categories = {rule.head.category for rule in parsing}
        self._categories |= {each.symbol.category for each in words}
        self._shapes = {_shape(rule.head, rule.source) for rule in parsing}
        self._lemmas = {(each.symbol.category, lemma) for each in words for lemma in each.lemmas}
        self._senses = {
            (each.category, each.lemma, sense)
            for each in of_kind(statements, s.Senses)
            for sense, _ in each.glosses
        }
        self._tables = {table.name: table for table in of_kind(statements, s.Table)}
        self._agreeing = {f"@{each.feature}" for each in of_kind(statements, s.Agreement)}
        self._inflector = Inflector(statements)

    def check(self, statement: s.Statement) -> Iterator[str]:
        match statement:
            case s.Start(categories):
                yield from self._undefined(categories)
            case s.Rule():
                yield from self._source(statement, statement.head, statement.source)
                yield from self._target(statement)
            case s.Words(_, inflection, lemmas):
                yield from self._inflections(inflection, lemmas)
            case s.Translations(source, _, inflection, pairs):
                yield from self._inflections(inflection, (pair.target for pair in pairs))
                yield from self._entries(source.category, pairs)
            case s.Senses(category, lemma, _):
                yield from self._entries(category, [s.WordPair(lemma, "")])
            case s.Endings(_, table, _, _) | s.Prefixes(table, _) if table not in self._tables:
                yield f"There is no table {table}."
            case s.Endings(_, table, _, rows):
                cells = len(self._tables[table].cells)
                for row in (row for row in rows if len(row) != cells):
                    yield f"The table {table} has {cells} forms, but {row[0]} is given {len(row)}."
            case s.Table(modifiers=modifiers):
                yield from self._inflections(modifiers, ())
            case s.Contractions(pairs):
                for pair in (pair for pair in pairs if len(pair.source.split()) != 2):
                    yield f"A contraction joins two words, which {pair.source!r} is not."

    def _undefined(self, categories: Iterable[str]) -> Iterator[str]:
        for category in categories:
            if category not in self._categories:
                yield f"No rule or word makes the category {category}."

    def _source(
        self, rule: s.Rule, head: s.Symbol, parts: Sequence[s.Symbol | str]
    ) -> Iterator[str]:
        phrases = [part for part in parts if isinstance(part, s.Symbol)]
        yield from self._undefined(part.category for part in phrases)
        if any(isinstance(part, str) and not part.strip() for part in parts):
            yield "A word of the source side cannot be empty."
        if rule.analyses and any(part.parts for part in phrases):
            yield "Only a transfer statement can look inside a phrase with brackets."
        elif _shape(head, parts) not in self._shapes:
            yield f"No rule analyses {head.category} -> {' '.join(_shape(head, parts)[1:])}."
        for part in (part for part in phrases if part.parts and not rule.analyses):
            yield from self._source(rule, part, part.parts)

    def _target(self, rule: s.Rule) -> Iterator[str]:
        items = [item for item in (rule.target or s.Target(())).items if not isinstance(item, str)]
        numbers = Counter(item.number for item in items if isinstance(item, s.Slot))
        phrases = len(list(leaves(rule.source)))
        for number in numbers:
            if not 1 <= number <= phrases:
                yield f"There is no phrase {number}: the source side has {phrases}."
            elif numbers[number] > 1:
                yield f"Phrase {number} is translated twice."
        if sum(item.is_head for item in items) > 1:
            yield "Only one item can be the head (^)."
        for item in items:
            yield from self._agreements(item.features)
            if isinstance(item, s.Inflected):
                yield from self._inflections(item.inflection, [item.lemma])

    def _agreements(self, pattern: Pattern) -> Iterator[str]:
        for _, value in pattern:
            if isinstance(value, str) and value[0] == "@" and value not in self._agreeing:
                yield f"{value} needs a line like: agree {value[1:]} in S: m, f"

    def _inflections(self, inflection: str, lemmas: Iterable[str]) -> Iterator[str]:
        if inflection and not self._inflector.knows(inflection):
            yield f"There are no endings called {inflection}."
            return
        for lemma in lemmas:
            if lemma not in s.OPEN_CLASSES and not self._inflector.forms(lemma, inflection):
                yield f"None of the endings called {inflection} fits {lemma!r}."

    def _entries(self, category: str, pairs: Iterable[s.WordPair]) -> Iterator[str]:
        for lemma, _, sense in pairs:
            if (category, lemma) not in self._lemmas:
                yield f"{lemma!r} is not among the words of the category {category}."
            elif sense and (category, lemma, sense) not in self._senses:
                yield f"{lemma!r} has no sense called {sense}."


def _shape(head: s.Symbol, parts: Sequence[s.Symbol | str]) -> tuple[str, ...]:
    names = (part.category if isinstance(part, s.Symbol) else f'"{part.lower()}"' for part in parts)
    return (head.category, *names)
