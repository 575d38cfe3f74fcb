"""Telling a translation from a text that was left in the source language."""

import re

from engine.languages import base_language
from engine.text.codes import plain
from engine.text.lemmas import has_lemmas, is_known

_WORD = re.compile(r"(?<![\w#@/.{%$-])[^\W\d_]{2,}(?![\w/({}=]|\.\w)")
_FEWEST_WORDS = 3


def is_mostly_untranslated(source: str, text: str, source_language: str, language: str) -> bool:
    """Whether over half of a text's words are the source's. Names and program code do not count."""
    if base_language(source_language) == base_language(language):
        return False
    ordinary = {word for word in _WORD.findall(plain(source)) if word.islower()}
    words = _WORD.findall(plain(text))
    kept = [word for word in words if word in ordinary]
    if len(kept) < _FEWEST_WORDS:
        return False
    others = set(_WORD.findall(plain(source))) - ordinary
    counted = sum(word not in others for word in words)
    if 2 * len(kept) <= counted:
        return False
    if has_lemmas(source_language):
        kept = [word for word in kept if is_known(word, source_language)]
    # Related languages share many words, so some of those kept must be foreign to this one.
    foreign = [word for word in kept if not (has_lemmas(language) and is_known(word, language))]
    return len(kept) >= _FEWEST_WORDS and 2 * len(kept) > counted and 3 * len(foreign) >= len(kept)
