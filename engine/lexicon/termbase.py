"""Concepts and the terms that name them in each language."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import contains
from typing import Literal, NamedTuple

from engine.languages import base_language
from engine.text.codes import escape
from engine.text.lemmas import lemma
from engine.text.tokens import Word, words_of

Status = Literal["preferred", "allowed", "forbidden"]


@dataclass(frozen=True)
class Term:
    text: str
    language: str
    status: Status = "preferred"

    @property
    def words(self) -> list[Word]:
        return words_of(escape(self.text), self.language)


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


class TermMatch(NamedTuple):
    tokens: range
    concepts: tuple[Concept, ...]


class Termbase:
    def __init__(self, concepts: Iterable[Concept] = ()) -> None:
        self.concepts = tuple(concepts)
        self._indexes: dict[str, _Index] = {}

    def matches(self, words: Sequence[Word], language: str) -> list[TermMatch]:
        """Every term in the text, inflected or not. Longer ones come first, and may overlap."""
        if not self.concepts:
            return []
        forms = [{word.identity, lemma(word.text, language)} for word in words]
        found: dict[range, list[Concept]] = {}
        for start, first_forms in enumerate(forms):
            entries = (
                entry for form in first_forms for entry in self._index(language).get(form, ())
            )
            for number, keys in sorted(entries):
                there = forms[start : start + len(keys)]
                if len(there) == len(keys) and all(map(contains, there, keys)):
                    concepts = found.setdefault(range(start, start + len(keys)), [])
                    if self.concepts[number] not in concepts:
                        concepts.append(self.concepts[number])
        places = sorted(found, key=lambda place: (-len(place), place.start))
        return [TermMatch(place, tuple(found[place])) for place in places]

    def _index(self, language: str) -> "_Index":
        if language not in self._indexes:
            index: _Index = {}
            for number, concept in enumerate(self.concepts):
                for term in concept.terms_in(language):
                    if keys := tuple(word.identity for word in term.words):
                        index.setdefault(keys[0], []).append((number, keys))
            self._indexes[language] = index
        return self._indexes[language]


# From the first word of a term to its concept's number and all of its words.
_Index = dict[str, list[tuple[int, tuple[str, ...]]]]
