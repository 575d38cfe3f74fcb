"""A grammar as data: what the reader gives and the writer takes. See docs/grammars.md."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from engine.errors import InputError
from engine.grammar.features import Pattern

FORMAT_VERSION = 1
# Entries that stand for words from outside the grammar.
OPEN_CLASSES = (
    *("<term>", "<noun>", "<verb>", "<adjective>", "<adverb>"),
    *("<name>", "<number>", "<unknown>"),
)


class Symbol(NamedTuple):
    """A category. In a transfer rule, `parts` says what the phrase must be made of."""

    category: str
    features: Pattern = ()
    parts: tuple[Symbol | str, ...] = ()


class Slot(NamedTuple):
    """The translation of a phrase of the source side. Phrases count from 1, words do not."""

    number: int
    category: str = ""  # if it is not the phrase's own
    features: Pattern = ()
    is_head: bool = False  # the result inherits its features


class Inflected(NamedTuple):
    """Any form of a target word that has these features."""

    lemma: str
    inflection: str
    features: Pattern = ()
    is_head: bool = False


class Target(NamedTuple):
    items: tuple[Slot | Inflected | str, ...]
    category: str = ""  # if it is not the source side's own
    features: Pattern = ()


class WordPair(NamedTuple):
    source: str
    target: str
    sense: str = ""


@dataclass(frozen=True)
class Statement:
    line: int = field(default=0, compare=False, kw_only=True)


@dataclass(frozen=True)
class Rule(Statement):
    """With a target it translates; unless `analyses` is off, it also parses."""

    head: Symbol
    source: tuple[Symbol | str, ...]
    target: Target | None = None
    weight: float = 1.0
    says: str = ""
    example: str = ""
    analyses: bool = True


@dataclass(frozen=True)
class Use(Statement):
    name: str


@dataclass(frozen=True)
class Start(Statement):
    """What a sentence may be. The first category that covers it wins."""

    categories: tuple[str, ...]


@dataclass(frozen=True)
class Fragments(Statement):
    """The target phrases that are offered where no sentence is found."""

    symbols: tuple[Symbol, ...]


@dataclass(frozen=True)
class Words(Statement):
    symbol: Symbol
    inflection: str
    lemmas: tuple[str, ...]


@dataclass(frozen=True)
class Translations(Statement):
    source: Symbol
    target: Symbol
    inflection: str
    pairs: tuple[WordPair, ...]


@dataclass(frozen=True)
class Senses(Statement):
    category: str
    lemma: str
    glosses: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Label(Statement):
    """What to tell a source expert about a word of this kind."""

    symbol: Symbol
    text: str


@dataclass(frozen=True)
class Table(Statement):
    name: str
    cells: tuple[Pattern, ...]
    inflects_first: bool = False  # of several words; otherwise the last
    modifiers: str = ""  # the endings with which the other of two words agrees


@dataclass(frozen=True)
class Endings(Statement):
    """A form for each cell of a table, for words that end like the first. `-` is the stem."""

    inflection: str
    table: str
    features: Pattern
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Prefixes(Statement):
    table: str
    prefixes: tuple[tuple[Pattern, str], ...]


@dataclass(frozen=True)
class Agreement(Statement):
    """Each target phrase of the category has a variable `@feature` of its own."""

    feature: str
    values: tuple[str, ...]
    category: str


@dataclass(frozen=True)
class Contractions(Statement):
    pairs: tuple[WordPair, ...]


@dataclass(frozen=True)
class Elisions(Statement):
    """Words that change before a word with one of these beginnings."""

    beginnings: tuple[str, ...]
    exceptions: tuple[str, ...]
    pairs: tuple[WordPair, ...]


@dataclass(frozen=True)
class Grammar:
    source_language: str
    target_language: str  # empty for an analysis that several grammars share
    statements: tuple[Statement, ...]


class Problem(NamedTuple):
    line: int
    message: str


class GrammarError(InputError):
    """The message names the first problem; `problems` has them all, by line."""

    def __init__(self, name: str, problems: Iterable[Problem]) -> None:
        self.problems = sorted(set(problems))
        line, message = self.problems[0]
        more = f" (and {len(self.problems) - 1} more)" if self.problems[1:] else ""
        super().__init__(f"{name}, line {line}: {message.rstrip('.')}{more}.")


Kind = TypeVar("Kind", bound=Statement)


def of_kind(statements: Iterable[Statement], kind: type[Kind]) -> list[Kind]:
    return [each for each in statements if isinstance(each, kind)]


def leaves(source: Iterable[Symbol | str]) -> Iterator[Symbol]:
    """The phrases that a target side can name, in the order of their numbers."""
    for part in source:
        if isinstance(part, Symbol):
            yield from leaves(part.parts) if part.parts else [part]
