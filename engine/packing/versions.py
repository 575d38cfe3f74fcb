"""Candidates made ready for packing: cut into units, each of which is tied to the source."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis.source import Source
from engine.chart.building import Anchored
from engine.learning.model import Model
from engine.lexicon.termbase import Termbase, TermMatch
from engine.packing.candidate import Candidate
from engine.packing.source_alignment import link
from engine.packing.term_places import TermPlace, find_terms, guess_terms, terms_of
from engine.text.tokens import Word, tokenise


class Unit(NamedTuple):
    """A word, or the words of one term, which no difference may cut."""

    words: tuple[Anchored, ...]
    term: TermPlace | None = None

    @property
    def key(self) -> tuple[str, ...]:
        """Equal for units that can stand in for each other. A quotation mark has any shape."""
        return tuple(
            word.before + (word.text if word.text[0].isalnum() else word.key) + word.after
            for word, _ in self.words
        )


class Version(NamedTuple):
    text: str
    origin: str
    units: list[Unit]


def words_in(units: Sequence[Unit]) -> list[Word]:
    return [word for unit in units for word, _ in unit.words]


def prepare(
    source: Source,
    candidates: Sequence[Candidate],
    language: str,
    model: Model | None,
    termbase: Termbase | None,
) -> list[Version]:
    matches = _longest_matches(source, termbase, language) if termbase else []
    tokens = [tokenise(each.text, language) for each in candidates]
    words = [[token.word for token in each] for each in tokens]
    links = [link(source, c.text, t, model) for c, t in zip(candidates, tokens, strict=True)]
    places = [find_terms(matches, *each, language) for each in zip(words, links, strict=True)]
    found = {place.match.tokens for each in places for place in each}
    lost = [match for match in matches if match.tokens not in found]
    versions = []
    for candidate, own, linked, terms in zip(candidates, words, links, places, strict=True):
        anchors = [source.tokens[at].start for at in linked.token.tolist()]
        guesses = guess_terms(lost, own, linked, terms, language)
        units = _units(source, list(map(Anchored, own, anchors)), [*terms, *guesses])
        versions.append(Version(candidate.text, candidate.origin, units))
    return versions


def _longest_matches(source: Source, termbase: Termbase, language: str) -> list[TermMatch]:
    matches, taken = [], set[int]()
    for match in termbase.matches(source.words, source.language):
        if taken.isdisjoint(match.tokens) and terms_of(match, language):
            matches.append(match)
            taken.update(match.tokens)
    return matches


def _units(source: Source, words: list[Anchored], places: list[TermPlace]) -> list[Unit]:
    units = [Unit((word,)) for word in words]
    for place in sorted(places, key=lambda place: -place.words.start):
        anchor = source.tokens[place.match.tokens[-1]].start
        term = tuple(Anchored(words[at].word, anchor) for at in place.words)
        units[place.words.start : place.words.stop] = [Unit(term, place)]
    return units
