"""Finding the words with which a translation renders each term of the source."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.alignment.source_links import SourceLinks
from engine.lexicon.termbase import Term, TermMatch
from engine.lexicon.word_classes import is_hyphen
from engine.text.lemmas import lemma
from engine.text.tokens import Word

_ENOUGH_EVIDENCE = 0.35
_SHORTEST_CONTENT_WORD = 4
_GUESSES = 2


class TermPlace(NamedTuple):
    words: range
    match: TermMatch
    is_sure: bool  # if not, terms are only offered here, and never put in unasked


def terms_of(match: TermMatch, language: str) -> list[Term]:
    return [term for each in match.concepts for term in each.terms_in(language) if term.words]


def is_form_of(words: Sequence[Word], term: Term, language: str) -> bool:
    return len(words) == len(term.words) and all(
        _forms(word, language) & _forms(wanted, language)
        for word, wanted in zip(words, term.words, strict=True)
    )


def find_terms(
    matches: Sequence[TermMatch], words: Sequence[Word], links: SourceLinks, language: str
) -> list[TermPlace]:
    """A listed term of any status shows the place; failing that, words linked to the source's."""
    listed = [(m, span) for m in matches for span in _listed(m, words, language)]
    listed.sort(key=lambda pair: (-len(pair[1]), _distance(pair[0], pair[1], links)))
    linked = [(m, span) for m in matches if (span := _linked(m, words, links))]
    places: dict[range, TermPlace] = {}
    taken: set[int] = set()
    for match, span in [*listed, *linked]:
        if match.tokens not in places and taken.isdisjoint(span) and _is_whole(span, words):
            places[match.tokens] = TermPlace(span, match, True)
            taken.update(span)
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
            and _is_whole(range(at, at + 1), words)
            and links.evidence[at] < _ENOUGH_EVIDENCE
            and (at == 0 or word.text[0].isupper() == capital)
        ]
        for span in sorted(free, key=lambda span: _distance(match, span, links))[:_GUESSES]:
            taken.update(span)
            yield TermPlace(span, match, False)


def _listed(match: TermMatch, words: Sequence[Word], language: str) -> Iterator[range]:
    for term in terms_of(match, language):
        size, first = len(term.words), _forms(term.words[0], language)
        for start, word in enumerate(words):
            if first & _forms(word, language) and is_form_of(
                words[start : start + size], term, language
            ):
                yield range(start, start + size)


def _linked(match: TermMatch, words: Sequence[Word], links: SourceLinks) -> range | None:
    """The words linked to the match, if they stand together and account for all of it."""
    own = [
        at
        for at, word in enumerate(words)
        if int(links.token[at]) in match.tokens
        and links.evidence[at] >= _ENOUGH_EVIDENCE
        and _is_content(word)
    ]
    if len({links.token[at] for at in own}) < len(match.tokens):
        return None
    span = range(own[0], own[-1] + 1)
    is_whole = all(words[at].text.isalpha() for at in span)
    return span if is_whole and len(span) < 2 * len(match.tokens) else None


def _is_whole(span: range, words: Sequence[Word]) -> bool:
    """A term must not take the place of half a word, such as the `plug` of `plug-in`."""
    return not (is_hyphen(words, span.start - 1) or is_hyphen(words, span.stop))


def _distance(match: TermMatch, span: range, links: SourceLinks) -> float:
    return abs(links.expected[span[-1]] - match.tokens[-1])


def _is_content(word: Word) -> bool:
    return word.text.isalpha() and len(word.text) >= _SHORTEST_CONTENT_WORD


def _forms(word: Word, language: str) -> set[str]:
    return {word.identity, lemma(word.text, language)}
