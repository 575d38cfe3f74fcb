"""The source side of a grammar, arranged for parsing. Grammars that agree on it share one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from graphlib import TopologicalSorter

from engine.grammar import statements as s
from engine.grammar.features import Features, Pattern, atoms, overlaid, resolve
from engine.grammar.inflection import Form, Inflector
from engine.grammar.spelling import terminals
from engine.grammar.statements import of_kind


@dataclass(frozen=True, eq=False)
class Production:
    category: str
    features: Pattern
    parts: tuple[s.Symbol, ...]  # a word is a part whose category is its `terminal`
    score: float = 0.0
    says: str = ""
    lemma: str = ""  # of an entry of the lexicon


class Analysis:
    def __init__(self, language: str, statements: Sequence[s.Statement]) -> None:
        self.language, self._inflector = language, Inflector(statements)
        starts = (each for start in of_kind(statements, s.Start) for each in start.categories)
        self.starts = tuple(dict.fromkeys(starts))
        self.senses = {
            (each.category, each.lemma.lower()): dict(each.glosses)
            for each in of_kind(statements, s.Senses)
        }
        self._labels = of_kind(statements, s.Label)
        self._lists = of_kind(statements, s.Words)
        productions = [*map(self._production, of_kind(statements, s.Rule)), *self._entries()]
        self.by_first: dict[str, list[Production]] = {}
        for production in (each for each in productions if each.parts):
            self.by_first.setdefault(production.parts[0].category, []).append(production)
        self.vocabulary = {part.category for each in productions for part in each.parts}
        self.lemmas = {(each.category, each.lemma) for each in productions if each.lemma}
        self.heights = _heights(productions)

    def outside_entries(self, kind: str, lemma: str, written: str) -> Iterator[Production]:
        """What a word of an open class can be, unless the lexicon has it already."""
        for words in (each for each in self._lists if kind in each.lemmas):
            if (words.symbol.category, lemma.lower()) not in self.lemmas:
                forms = self._inflector.forms(lemma, words.inflection)
                fitting = [form for form in forms if form.text.lower() == written.lower()]
                # A term that was matched in a form that the endings miss is an irregular plural.
                for form in fitting or (forms[-1:] if kind == "<term>" else ()):
                    yield self._entry(words.symbol, lemma, form)

    def label(self, category: str, found: Features) -> str:
        """The most specific thing that the grammar calls such a word."""
        fitting = [
            label
            for label in self._labels
            if label.symbol.category == category
            and all(value & atoms(found, name) for name, value in resolve(label.symbol.features))
        ]
        best = max(fitting, key=lambda label: len(label.symbol.features), default=None)
        return best.text if best else f"= {category}"

    def _production(self, rule: s.Rule) -> Production:
        parts = tuple(source_parts(rule.source, self.language))
        return Production(*rule.head[:2], parts, math.log(rule.weight), rule.says)

    def _entries(self) -> Iterator[Production]:
        for words in self._lists:
            for lemma in (each for each in words.lemmas if each not in s.OPEN_CLASSES):
                for form in self._inflector.forms(lemma, words.inflection):
                    yield self._entry(words.symbol, lemma, form)

    def _entry(self, symbol: s.Symbol, lemma: str, form: Form) -> Production:
        own = overlaid(resolve(symbol.features), (("lemma", frozenset([lemma.lower()])),))
        parts = tuple(map(s.Symbol, terminals(form.text, self.language)))
        return Production(symbol.category, overlaid(form.features, own), parts, lemma=lemma.lower())


def source_parts(source: Sequence[s.Symbol | str], language: str) -> Iterator[s.Symbol]:
    for part in source:
        if isinstance(part, str):
            yield from map(s.Symbol, terminals(part, language))
        else:
            yield part._replace(parts=tuple(source_parts(part.parts, language)))


def analysis_of(language: str, statements: Sequence[s.Statement]) -> Analysis:
    return _shared_analysis(language, tuple(dict.fromkeys(_source_side(statements))))


_shared_analysis = lru_cache(maxsize=16)(Analysis)


def _source_side(statements: Sequence[s.Statement]) -> Iterator[s.Statement]:
    inflections = {each.inflection for each in of_kind(statements, s.Words)}
    tables = {
        each.table for each in of_kind(statements, s.Endings) if each.inflection in inflections
    }
    for statement in statements:
        match statement:
            case s.Rule(analyses=True, target=None):
                yield statement
            case s.Rule(analyses=True):
                yield replace(statement, target=None, weight=1.0, example="")
            case s.Start() | s.Words() | s.Senses() | s.Label():
                yield statement
            case s.Table(table) | s.Prefixes(table) | s.Endings(_, table) if table in tables:
                yield statement


def _heights(productions: Sequence[Production]) -> dict[str, int]:
    """Over the same words, a phrase is higher than any that it can consist of."""
    order = TopologicalSorter[str]()
    for each in productions:
        order.add(each.category, *[part.category for part in each.parts if len(each.parts) == 1])
    return {category: height for height, category in enumerate(order.static_order())}
