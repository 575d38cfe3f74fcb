"""Finding the words with which a translation renders each term of the source."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from engine.alignment.phrases import place_of
from engine.alignment.source_links import SoftLinks, SourceLinks
from engine.analysis.source import Source
from engine.lexicon import term_usage
from engine.lexicon.compound_parts import parts_of
from engine.lexicon.inflection import compound_links
from engine.lexicon.termbase import Term, TermMatch
from engine.lexicon.word_classes import is_hyphen
from engine.text.tokens import Word

_ENOUGH_EVIDENCE = 0.35
_ENOUGH_STRENGTH = 0.2
_SHORTEST_CONTENT_WORD = 4
_GUESSES = 2


class TermPlace(NamedTuple):
    words: range
    match: TermMatch
    is_sure: bool  # if not, terms are only offered here, and never put in unasked
    front: str = ""  # the parts of a compound before and after the term
    end: str = ""
    sense_words: tuple[tuple[str, float], ...] = ()  # to offer in a term's stead, with scores


def terms_of(match: TermMatch, language: str) -> list[Term]:
    return [term for each in match.concepts for term in each.terms_in(language) if term.words]


def is_form_of(words: Sequence[Word], term: Term, language: str) -> bool:
    return len(words) == len(term.words) and all(
        term_usage.is_form_of(word, wanted, language)
        for word, wanted in zip(words, term.words, strict=True)
    )


def find_terms(
    source: Source,
    matches: Sequence[TermMatch],
    words: Sequence[Word],
    links: SourceLinks,
    language: str,
) -> list[TermPlace]:
    """A listed term of any status shows the place; failing that, words linked to the source's."""
    listed = [place for match in matches for place in _listed(match, words, language)]
    listed.sort(key=lambda each: (-len(each.words), _distance(each.match, each.words, links)))
    linked = [place for m in matches if (place := linked_place(source, m, words, links, language))]
    places: dict[range, TermPlace] = {}
    taken: set[int] = set()
    for place in [*listed, *linked]:
        is_free = place.match.tokens not in places and taken.isdisjoint(place.words)
        if is_free and _is_whole(place, words, links):
            places[place.match.tokens] = place
            taken.update(place.words)
    return list(places.values())


def guess_terms(
    matches: Sequence[TermMatch],
    words: Sequence[Word],
    links: SourceLinks,
    found: Sequence[TermPlace],
    language: str,
) -> Iterator[TermPlace]:
    """The unexplained words nearest to where each term should be, and cased as it is."""
    taken = {at for place in found for at in place.words}
    for match in matches:
        capital = terms_of(match, language)[0].text[0].isupper()
        free = [
            range(at, at + 1)
            for at, word in enumerate(words)
            if at not in taken
            and _is_content(word)
            and _is_whole(TermPlace(range(at, at + 1), match, False), words, links)
            and links.evidence[at] < _ENOUGH_EVIDENCE
            and (at == 0 or word.text[0].isupper() == capital)
        ]
        for span in sorted(free, key=lambda span: _distance(match, span, links))[:_GUESSES]:
            taken.update(span)
            yield TermPlace(span, match, False)


def _listed(match: TermMatch, words: Sequence[Word], language: str) -> Iterator[TermPlace]:
    for term in terms_of(match, language):
        size = len(term.words)
        for start in range(len(words) - size + 1):
            if is_form_of(words[start : start + size], term, language):
                around = _around(term, words[start], language) if size == 1 else ("", "")
                yield TermPlace(range(start, start + size), match, True, *around)


def _around(term: Term, word: Word, language: str) -> tuple[str, str]:
    """The other parts of a compound that holds the term."""
    at = word.key.find(term.text.lower())
    if at < 0 or not compound_links(language):
        return "", ""
    parts = parts_of(word.text, language)
    ends = accumulate(map(len, parts))
    cut = next(end for end in ends if end >= min(at + len(term.text), len(word.text)))
    return word.text[:at], word.text[cut:]


def linked_place(
    source: Source, match: TermMatch, words: Sequence[Word], links: SourceLinks, language: str
) -> TermPlace | None:
    """The words linked to the match, if they stand together and account for all of it."""
    place = place_of(source, match.tokens, words, language, links.soft or _as_soft(source, links))
    most_words = 2 * len(match.tokens) + 1
    if not place or place.strength < _ENOUGH_STRENGTH or len(place.words) > most_words:
        return None
    return TermPlace(place.words, match, True, place.front, place.end)


def _as_soft(source: Source, links: SourceLinks) -> SoftLinks:
    evidence = (np.arange(len(source.tokens))[:, None] == links.token) * links.evidence
    return SoftLinks(evidence, evidence + 1e-3, links.expected)


def _is_whole(place: TermPlace, words: Sequence[Word], links: SourceLinks) -> bool:
    """A term must not take the place of half a word, such as the `plug` of `plug-in`.

    It may be one part of a compound whose next part translates another word.
    """
    span = place.words
    joined = [span.start - 2] * is_hyphen(words, span.start - 1)
    joined += [span.stop + 1] * is_hyphen(words, span.stop)
    return all(
        int(links.token[at]) not in place.match.tokens
        and links.evidence[at] >= _ENOUGH_EVIDENCE
        and not words[at].text.islower()
        for at in joined
    )


def _distance(match: TermMatch, span: range, links: SourceLinks) -> float:
    return abs(links.expected[span[-1]] - match.tokens[-1])


def _is_content(word: Word) -> bool:
    return word.text.isalpha() and len(word.text) >= _SHORTEST_CONTENT_WORD
