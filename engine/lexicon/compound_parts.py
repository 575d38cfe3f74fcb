"""Splitting a compound into its parts, and writing a term as one of them."""

import re
from functools import lru_cache

from engine.languages import language_data
from engine.lexicon.inflection import compound_links
from engine.lexicon.word_classes import listed
from engine.text.lemmas import is_known

_SHORTEST_PART = 4
_LONGEST_COMPOUND = 60


@lru_cache(maxsize=20_000)
def parts_of(word: str, language: str) -> tuple[str, ...]:
    """As many known nouns as the word can be cut into. A linking letter goes with its front."""
    best: tuple[str, ...] = (word,)
    if not compound_links(language) or len(word) > _LONGEST_COMPOUND:
        return best
    for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
        if _is_front(word[:cut], language):
            rest = parts_of(word[cut:], language)
            is_word = len(rest) > 1 or _is_noun(rest[0], language)
            if is_word and len(rest) + 1 > len(best):
                best = (word[:cut], *rest)
    return best


def as_front(noun: str, language: str) -> str:
    """The form that a noun has before another part: Rechnung, Rechnungs."""
    for row in language_data(language, "inflection").get("compound_fronts", ()):
        form, applied = re.subn(row["from"] + "$", row["to"], noun, count=1)
        if applied:
            return form
    return noun


def _is_front(letters: str, language: str) -> bool:
    bases = {letters + "e", letters + "en", *map(letters.removesuffix, compound_links(language))}
    return any(len(base) >= _SHORTEST_PART and _is_noun(base, language) for base in bases)


def _is_noun(letters: str, language: str) -> bool:
    suffixes = listed(language, "inflection", "suffixes")
    return is_known(letters.capitalize(), language) and letters.lower() not in suffixes
