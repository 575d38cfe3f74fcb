"""Concepts and the terms that name them in each language."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from engine.languages import base_language

Status = Literal["preferred", "allowed", "forbidden"]


@dataclass(frozen=True)
class Term:
    text: str
    language: str
    status: Status = "preferred"


@dataclass(frozen=True)
class Concept:
    id: str
    definition: str
    terms: tuple[Term, ...]

    def terms_in(self, language: str) -> list[Term]:
        """The terms of this regional variety if it has any, else those of the whole language."""
        exact = [term for term in self.terms if term.language.lower() == language.lower()]
        base = base_language(language)
        return exact or [term for term in self.terms if base_language(term.language) == base]


class Termbase:
    def __init__(self, concepts: Iterable[Concept] = ()) -> None:
        self.concepts = tuple(concepts)
