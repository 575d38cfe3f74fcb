"""Bilingual dictionaries as an aligner."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.analysis.source import Source
from engine.compiled import Floats
from engine.lexicon.word_classes import word_classes
from engine.text.lemmas import lemma
from engine.text.tokens import Word

_LISTED, _IN_A_COMPOUND = 0.7, 0.5
_SHORTEST_PART = 4

# From a word, its language and another, the lemmas of its translations.
Translations = Callable[[str, str, str], frozenset[str]]


class DictionaryAligner:
    """Links a word to its listed translations, and more weakly to compounds of them."""

    def __init__(self, translations: Translations, language: str) -> None:
        self._translations, self._language = translations, language

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        links = np.zeros((len(source.words), len(words)), np.float32)
        theirs = [
            (at, forms) for at, w in enumerate(words) if (forms := forms_of(w, self._language))
        ]
        for position, word in enumerate(source.words):
            listed = {
                each
                for form in forms_of(word, source.language)
                for each in self._translations(form, source.language, self._language)
            }
            parts = tuple(each for each in listed if len(each) >= _SHORTEST_PART)
            for at, forms in theirs if listed else ():
                if forms & listed:
                    links[position, at] = _LISTED
                elif any(form.startswith(parts) or form.endswith(parts) for form in forms):
                    links[position, at] = _IN_A_COMPOUND
        return links


def forms_of(word: Word, language: str) -> set[str]:
    """The forms under which to look a content word up; none for any other word."""
    is_content = (
        len(word.key) > 1 and word.key.isalpha() and word.key not in word_classes(language).negative
    )
    return {word.key, lemma(word.text, language)} if is_content else set()
