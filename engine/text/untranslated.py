"""Telling a translation from a text that was left in the source language."""

import re
from itertools import pairwise

from engine.languages import base_language
from engine.text.codes import plain
from engine.text.lemmas import has_lemmas, is_known

_ENGLISH = "en"
_FEWEST_WORDS = 3
_WORD = re.compile(r"[^\W\d_]{2,}")
# Addresses, tags, paths, identifiers and placeholders are meant to stay.
_NO_PROSE = re.compile(r"(?<!\S)(?=\S*?(?:[#@_/\\%{=\d]|\w\.\w))\S+")
_SENTENCE_START = re.compile(r"(?:^|[.!?:]\s)\W*(\w+)")


def is_mostly_untranslated(source: str, text: str, source_language: str, language: str) -> bool:
    """Whether more than half of the source's ordinary words stand in the text unchanged.

    Names do not count. Languages share words, so there must be more to show: beside English, two
    of them in the source's order; between closer relatives, many that the target language lacks.
    """
    if base_language(source_language) == base_language(language):
        return False
    words = _ordinary_words(source, source_language)
    written = _WORD.findall(plain(text).lower())
    copied = [word for word in words if word in written]
    if len(words) < _FEWEST_WORDS or 2 * len(copied) <= len(words):
        return False
    if _ENGLISH in (base_language(source_language), base_language(language)):
        return not set(pairwise(words)).isdisjoint(pairwise(written))
    if not has_lemmas(language):
        return len(copied) > 0.8 * len(words)
    return 3 * sum(not is_known(word, language) for word in copied) > len(words)


def _ordinary_words(source: str, language: str) -> list[str]:
    """In lower case. A capital marks a name, unless it starts a sentence."""
    prose = _NO_PROSE.sub(" ", plain(source))
    starts = {start.start(1) for start in _SENTENCE_START.finditer(prose)}
    words = [
        word[0].lower()
        for word in _WORD.finditer(prose)
        if word[0].islower() or (word[0].istitle() and word.start() in starts)
    ]
    return [word for word in words if is_known(word, language)] if has_lemmas(language) else words
