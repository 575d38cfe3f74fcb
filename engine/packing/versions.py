"""Candidates made ready for packing: cut into units, each of which is tied to the source."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from engine.alignment.source_links import SourceLinks, link
from engine.analysis.source import Source
from engine.chart.building import Anchored
from engine.chart.graph import NO_ANCHOR, Chart
from engine.interfaces import Aligner, Candidate
from engine.lexicon.termbase import Termbase, TermMatch
from engine.packing.term_places import TermPlace, find_terms, guess_terms, terms_of
from engine.selection.writing import filled_anchors, write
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


class Linked(NamedTuple):
    """A candidate's words, and the source token that each translates."""

    candidate: Candidate
    words: list[Word]
    links: SourceLinks


# The places in a candidate at which other words are to be offered.
FindPlaces = Callable[[Linked], Iterable[TermPlace]]


def linked_candidate(
    source: Source, candidate: Candidate, language: str, aligner: Aligner
) -> Linked:
    tokens = tokenise(candidate.text, language)
    links = link(source, candidate.text, tokens, aligner)
    return Linked(candidate, [token.word for token in tokens], links)


def linked_reading(
    source: Source, chart: Chart, reading: Sequence[Anchored], origin: str, trust: float
) -> Linked:
    """A chart's reading needs no aligner: its words have their anchors."""
    text, tokens = write(chart, reading)
    starts, anchors = [token.start for token in source.tokens], [each.anchor for each in reading]
    at = np.searchsorted(starts[1:], filled_anchors(anchors), side="right")
    links = SourceLinks(at, np.not_equal(anchors, NO_ANCHOR).astype(float), at.astype(float))
    return Linked(Candidate(text, origin, trust), [token.word for token in tokens], links)


def prepare(
    source: Source,
    members: Sequence[Linked],
    language: str,
    termbase: Termbase | None,
    senses: FindPlaces | None = None,
) -> list[Version]:
    matches = _longest_matches(source, termbase, language) if termbase else []
    places = [find_terms(source, matches, each.words, each.links, language) for each in members]
    found = {place.match.tokens for each in places for place in each}
    lost = [match for match in matches if match.tokens not in found]
    versions = []
    for member, terms in zip(members, places, strict=True):
        candidate, words, links = member
        anchors = [source.tokens[at].start for at in links.token.tolist()]
        guesses = guess_terms(lost, words, links, terms, language)
        own = [*terms, *guesses]
        for place in senses(member) if senses else ():
            is_term = any(place.match.tokens[0] in match.tokens for match in matches)
            if not is_term and all(set(place.words).isdisjoint(each.words) for each in own):
                own.append(place)
        units = _units(source, list(map(Anchored, words, anchors)), own)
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
