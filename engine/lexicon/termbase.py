"""Concepts, the terms that name them in each language, and where those occur in a source."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.languages import base_language
from engine.lexicon.inflection import may_be_verb
from engine.lexicon.keys import beginnings, term_keys
from engine.lexicon.occurrences import Occurrence, Walk
from engine.lexicon.word_classes import is_capitals, is_hyphen, word_classes
from engine.text.codes import escape
from engine.text.lemmas import lemma
from engine.text.tokens import Word, tokenise, words_of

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
    notes: tuple[tuple[str, str], ...] = ()  # a file's further fields, each with its label

    def terms_in(self, language: str) -> list[Term]:
        """The terms of this regional variety if it has any, else those of the whole language."""
        exact = [term for term in self.terms if term.language.lower() == language.lower()]
        base = base_language(language)
        return exact or [term for term in self.terms if base_language(term.language) == base]

    def usable_in(self, language: str) -> list[Term]:
        """The preferred terms, then the allowed ones."""
        terms = (term for term in self.terms_in(language) if term.status != "forbidden")
        return sorted(terms, key=lambda term: term.status != "preferred")


class TermMatch(NamedTuple):
    tokens: range
    concepts: tuple[Concept, ...]
    plural: bool = False  # whether the source has the term in the plural


class TermPlace(NamedTuple):
    """A source term by its offsets in coded text."""

    start: int
    end: int
    concepts: tuple[Concept, ...]


# From a key to its terms, each with its concept. The beginning of a key has none.
_Index = dict[str, tuple[tuple[Concept, Term], ...]]


class Termbase:
    def __init__(self, concepts: Iterable[Concept] = ()) -> None:
        self.concepts = tuple(concepts)
        self._numbers = {id(concept): number for number, concept in enumerate(self.concepts)}
        self._indexes: dict[str, _Index] = {}

    def changed_to(self, concepts: Iterable[Concept]) -> "Termbase":
        """A termbase of these concepts. Those that this one has need not be indexed again."""
        own = {concept.id: concept for concept in self.concepts}
        new = Termbase(
            each if (old := own.get(each.id)) is each or old != each else own[each.id]
            for each in concepts
        )
        gone = [each for each in self.concepts if id(each) not in new._numbers]
        added = [each for each in new.concepts if id(each) not in self._numbers]
        if len(gone) + len(added) < len(new.concepts):
            for language, index in list(self._indexes.items()):
                new._indexes[language] = _reindexed(index, language, gone, added)
        return new

    def matches(self, words: Sequence[Word], language: str) -> list[TermMatch]:
        """Every term in the text, in any form and of any status. Longer ones come first."""
        if not self.concepts:
            return []
        index = self._index(language)
        numbers: dict[range, set[int]] = {}
        plural: dict[range, bool] = {}
        for found in Walk(words, language, index.__contains__).occurrences():
            for concept, term in index[found.key]:
                if _is_meant(found, words, term, concept):
                    numbers.setdefault(found.tokens, set()).add(self._numbers[id(concept)])
                    plural.setdefault(found.tokens, found.reading.plural)
        return [
            TermMatch(place, tuple(self.concepts[n] for n in sorted(numbers[place])), plural[place])
            for place in sorted(numbers, key=lambda place: (-len(place), place.start))
        ]

    def places(self, text: str, language: str) -> list[TermPlace]:
        """The terms to highlight in coded text, in order. Of two that overlap, the longer."""
        tokens, taken, places = tokenise(text, language), set[int](), []
        for match in self.matches([token.word for token in tokens], language):
            if taken.isdisjoint(match.tokens):
                taken.update(match.tokens)
                start, end = tokens[match.tokens[0]].start, tokens[match.tokens[-1]].end
                places.append(TermPlace(start, end, match.concepts))
        return sorted(places, key=lambda place: place.start)

    def _index(self, language: str) -> _Index:
        if language not in self._indexes:
            self._indexes[language] = _reindexed({}, language, (), self.concepts)
        return self._indexes[language]


def _reindexed(
    index: _Index, language: str, gone: Iterable[Concept], added: Iterable[Concept]
) -> _Index:
    """A copy of the index, with some concepts taken out and others put in."""
    index = dict(index)
    for concept in gone:
        for key, _ in _keys(concept, language):
            index[key] = tuple(entry for entry in index[key] if entry[0] is not concept)
    for concept in added:
        for key, term in _keys(concept, language):
            index[key] = (*index.get(key, ()), (concept, term))
            index.update(dict.fromkeys(beginnings(key), ()))
    return index


def _keys(concept: Concept, language: str) -> Iterator[tuple[str, Term]]:
    for term in concept.terms_in(language):
        yield from ((key, term) for key in term_keys(term.words, language))


def _is_part_of_a_word(tokens: range, words: Sequence[Word], language: str) -> bool:
    """A `plug-in` is no plug, though a `plug-holder` holds one."""
    after = words[tokens.stop + 1].key if is_hyphen(words, tokens.stop) else ""
    return after in word_classes(language).modifiers


def _is_meant(found: Occurrence, words: Sequence[Word], term: Term, concept: Concept) -> bool:
    """A term has no part of speech to rule a reading out, so other signs must do."""
    written = [words[at].text for at in found.tokens]
    if is_capitals(term.text) and len(term.text) < 6 and not written[0][:2].isupper():
        return False  # `it` is not `IT`
    if _is_part_of_a_word(found.tokens, words, term.language):
        return False
    if found.reading.weak:  # `printer` is not the comparative of `print`
        return found.reading.base in (lemma(text, term.language) for text in written)
    if found.reading.is_verbal:  # `banking` is not a `bank` that is `banque`
        languages = {each.language for each in concept.terms}
        return all(
            any(may_be_verb(each.text, language) for each in concept.terms_in(language))
            for language in languages
        )
    return True
