"""Dictionary forms of words, for any language that simplemma knows."""

import unicodedata
from functools import cache, lru_cache

from simplemma import Lemmatizer
from simplemma.strategies import DefaultStrategy, DictionaryLookupStrategy

from engine.cache_folder import cache_folder
from engine.languages import base_language
from engine.text.word_lists import WordLists

_word_lists = WordLists(cache_folder("manyways"))
_lemmatiser = Lemmatizer(0, lemmatization_strategy=DefaultStrategy(dictionary_factory=_word_lists))
_look_up = DictionaryLookupStrategy(_word_lists)


@lru_cache(maxsize=200_000)
def lemma(word: str, language: str) -> str:
    """The lower-case dictionary form; the word itself where none is known."""
    if not word[:1].isalpha() or not has_lemmas(language):
        return word.lower()
    return _lemmatiser.lemmatize(word, base_language(language)).lower()


@cache
def has_lemmas(language: str) -> bool:
    """The first call on a machine unpacks the language's word list, which takes seconds."""
    try:
        _word_lists.get_dictionary(base_language(language))
    except ValueError:
        return False
    return True


def is_known(word: str, language: str) -> bool:
    """Whether the dictionary of a language that `has_lemmas` lists this form."""
    composed = unicodedata.normalize("NFC", word)
    return _look_up.get_lemma(composed, base_language(language)) is not None
