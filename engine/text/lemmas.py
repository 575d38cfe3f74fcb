"""Dictionary forms of words, for any language that simplemma knows."""

import threading
from functools import cache, lru_cache

import simplemma

from engine.languages import base_language

_loading = threading.Lock()


@lru_cache(maxsize=200_000)
def lemma(word: str, language: str) -> str:
    """The lower-case dictionary form; the word itself where none is known."""
    if not word[:1].isalpha() or not has_lemmas(language):
        return word.lower()
    return simplemma.lemmatize(word, base_language(language)).lower()


@cache
def has_lemmas(language: str) -> bool:
    """Loads the dictionary, which takes a second, so only one thread does."""
    try:
        with _loading:
            simplemma.lemmatize("a", base_language(language))
    except ValueError:
        return False
    return True


def is_known(word: str, language: str) -> bool:
    """Whether the dictionary of a language that `has_lemmas` lists this form."""
    return simplemma.is_known(word, base_language(language))
