"""Whether a translation uses a term, in any form or inside a compound."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from engine.languages.cldr import has_spaces
from engine.lexicon.inflection import compound_links, plural_of_word
from engine.lexicon.lemmatiser import readings
from engine.lexicon.termbase import Concept, Term, Termbase, TermPlace
from engine.lexicon.word_classes import is_hyphen, listed
from engine.text.codes import escape
from engine.text.lemmas import is_known, lemma
from engine.text.tokens import Token, Word, tokenise

Span = tuple[int, int]

_SHORTEST_PART = 3
_SHORTEST_STEM = 4
_LONGEST_COMPOUND = 80


class TermFault(NamedTuple):
    kind: Literal["missing", "forbidden"]
    source: TermPlace
    expected: tuple[Term, ...]  # any of these would do; the preferred come first
    used: Term | None = None  # the forbidden term
    span: Span | None = None  # where the translation has it


def term_faults(
    termbase: Termbase, source: str, target: str, source_language: str, target_language: str
) -> list[TermFault]:
    """For each term of the source, the forbidden terms in the target, or else a lack of any."""
    places, faults = termbase.places(source, source_language), []
    expected = [_usable(place.concepts, target_language) for place in places]
    used = [[span for term in terms for span in term_spans(term, target)] for terms in expected]
    rightful = [
        (span, len(term.text))
        for terms in expected
        for term in terms
        for span in term_spans(term, target)
    ]
    for place, terms, spans in zip(places, expected, used, strict=True):
        wrong = [
            TermFault("forbidden", place, terms, term, span)
            for concept in place.concepts
            for term in concept.terms_in(target_language)
            if term.status == "forbidden"
            for span in term_spans(term, target)
            if not any(
                a <= span[0] and span[1] <= b and n >= len(term.text) for (a, b), n in rightful
            )
        ]
        faults += wrong or ([TermFault("missing", place, terms)] if terms and not spans else [])
    return faults


def term_spans(term: Term, text: str) -> list[Span]:
    """Where coded text has the term. Hyphens may be there, be spaces, or be left out."""
    words, tokens = term.words, tokenise(text, term.language)
    wanted = [word for at, word in enumerate(words) if not is_hyphen(words, at)]
    spellings = [wanted] if wanted else []
    if len(wanted) > 1 and (len(wanted) < len(words) or compound_links(term.language)):
        spellings.append([Word.of("".join(word.text for word in wanted))])
    spans = {
        (run[0].start, run[-1].end)
        for spelling in spellings
        for run in _runs(tokens, len(spelling))
        if all(is_form_of(t.word, w, term.language) for t, w in zip(run, spelling, strict=True))
    }
    if not spans and not has_spaces(term.language):  # where a token may be several words
        found = re.finditer(re.escape(escape(term.text)), text, re.IGNORECASE)
        spans = {each.span() for each in found if term.status != "forbidden"}
    return sorted(
        s for s in spans if not any(s != o and s[0] <= o[0] and o[1] <= s[1] for o in spans)
    )


@lru_cache(maxsize=100_000)
def is_form_of(word: Word, term: Word, language: str) -> bool:
    """Whether the word is this word of a term, inflected or as a part of a compound."""
    if word.identity == term.identity:
        return True
    if not word.text.lstrip("_")[:1].isalpha() or not term.text[0].isalpha():
        return False
    forms = {term.key, lemma(term.text, language), plural_of_word(term.text, language).lower()}
    bases = {each.base for each in readings(word.text, language) if not each.weak}
    if forms & bases or lemma(word.text, language) in forms:
        return True
    return _shares_stem(word, term, language) or any(
        _is_part(form, base, language) for form in forms for base in bases
    )


def _usable(concepts: tuple[Concept, ...], language: str) -> tuple[Term, ...]:
    return tuple(dict.fromkeys(term for each in concepts for term in each.usable_in(language)))


def _runs(tokens: list[Token], length: int) -> Iterator[list[Token]]:
    """So many words in a row. Two that a hyphen joins also count as one."""
    words = [token.word for token in tokens]
    hyphens = {at for at in range(len(words)) if is_hyphen(words, at)}
    kept = [token for at, token in enumerate(tokens) if at not in hyphens]
    yield from (kept[at : at + length] for at in range(len(kept) - length + 1))
    for at in hyphens if length == 1 else ():
        joined = Word.of(words[at - 1].text + words[at + 1].key)
        yield [Token(joined, tokens[at - 1].start, tokens[at + 1].end)]


def _shares_stem(word: Word, term: Word, language: str) -> bool:
    """For a word that simplemma lacks, the language's endings are all there is to go by."""
    endings = listed(language, "inflection", "endings")
    if not endings or (is_known(word.text, language) and is_known(term.text, language)):
        return False

    def stems(key: str) -> set[str]:
        return {key.removesuffix(ending) for ending in (*endings, "")}

    return any(len(stem) >= _SHORTEST_STEM for stem in stems(word.key) & stems(term.key))


def _is_part(part: str, compound: str, language: str) -> bool:
    """What is left on either side must be words too: `Bankett` has no `Bank`."""
    links = compound_links(language)
    if not links or len(part) < _SHORTEST_PART or len(compound) > _LONGEST_COMPOUND:
        return False
    at = compound.find(part)
    if at < 0:
        # The first part of a compound may lose its last letter: Schule, Schulbus.
        shorter = part.endswith("e") and len(part) > _SHORTEST_STEM
        return (
            shorter
            and compound.startswith(part[:-1])
            and _are_words(compound[len(part) - 1 :], language)
        )
    before, after = compound[:at], compound[at + len(part) :]
    starts = not before or _are_words(before, language, is_last=False)
    ends = not after or any(_are_words(after.removeprefix(link), language) for link in links)
    return starts and ends


@lru_cache(maxsize=50_000)
def _are_words(letters: str, language: str, is_last: bool = True) -> bool:
    if len(letters) < _SHORTEST_PART:
        return False
    bases = [letters]
    if not is_last:
        bases += [
            letters + "e",
            letters + "en",
            *map(letters.removesuffix, compound_links(language)),
        ]
    if any(len(base) > _SHORTEST_PART and is_known(base, language) for base in bases):
        return True
    if len(letters) == _SHORTEST_PART:
        return is_known(letters, language) and letters not in _affixes(language)
    return any(
        _are_words(letters[cut:], language, is_last) and _are_words(letters[:cut], language, False)
        for cut in range(_SHORTEST_STEM, len(letters) - _SHORTEST_STEM + 1)
    )


def _affixes(language: str) -> frozenset[str]:
    return listed(language, "inflection", "endings") | listed(
        language, "negative", "separable_prefixes"
    )
