"""Placing a translation's words in its source, by the common words that the two share.

Spanish `usted` has the verbs of the third person, so only a word's place tells whose it is. An
outside engine gives no links, and spelling alone finds too few.
"""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from engine.languages import language_data
from engine.text.lemmas import lemma

_COGNATE_LETTERS = 4
_MARKS = {"!": ".", "?": ".", "…": ".", "...": ".", ";": ",", "–": ",", "«": '"', "»": '"'}
_PULL_OF_THE_DIAGONAL = 0.02  # for each token


def has_landmarks(language: str) -> bool:
    return bool(_glossary(language))


def source_positions(
    source: Sequence[str], source_language: str, words: Sequence[str], language: str
) -> list[float]:
    """For each word, the position of the source token that it most likely translates."""
    if not (source and words):
        return [0.0] * len(words)
    places: dict[str, list[int]] = {}
    for position, token in enumerate(source):
        for gloss in _glosses(token, source_language):
            places.setdefault(gloss, []).append(position)
    weights = np.zeros((len(words), len(source)), np.float32)
    for at, word in enumerate(words):
        for gloss in _glosses(word, language) & places.keys():
            weights[at, places[gloss]] = 1
    diagonal = np.linspace(0, len(source) - 1, len(words))[:, None]
    weights /= 1 + _PULL_OF_THE_DIAGONAL * np.abs(diagonal - np.arange(len(source)))
    ats, positions = zip((-1, -1), *_best_chain(weights), weights.shape, strict=True)
    return np.interp(np.arange(len(words)), ats, positions).clip(0, len(source) - 1).tolist()


def _best_chain(weights: np.ndarray) -> list[tuple[int, int]]:
    """The pairs of row and column, both rising, that weigh most together."""
    row, column = weights.shape
    best = np.zeros((row + 1, column + 1), weights.dtype)
    for at, gains in enumerate(weights):
        best[at + 1, 1:] = np.maximum.accumulate(np.maximum(best[at, 1:], best[at, :-1] + gains))
    chain = []
    while row and column:
        if best[row, column] == best[row - 1, column]:
            row -= 1
        elif best[row, column] == best[row, column - 1]:
            column -= 1
        else:
            row, column = row - 1, column - 1
            chain.append((row, column))
    return chain[::-1]


@lru_cache(maxsize=1 << 16)
def _glosses(word: str, language: str) -> frozenset[str]:
    """The English words that a word stands for, and what it shares with its cognates."""
    key, glossary = word.lower(), _glossary(language)
    if not key[:1].isalpha() and key not in glossary:
        return frozenset([_MARKS.get(key, key)])
    headword = lemma(key, language)
    letters = unicodedata.normalize("NFD", key).encode("ascii", "ignore").decode()
    spelling = ["~" + letters[:_COGNATE_LETTERS]] if len(letters) >= _COGNATE_LETTERS else []
    own = [key, headword] if language_data(language, "facts-landmarks").get("english") else []
    return frozenset([*(glossary.get(key) or glossary.get(headword, [])), *spelling, *own])


@cache
def _glossary(language: str) -> dict[str, list[str]]:
    glossary: dict[str, list[str]] = {}
    for english, words in language_data(language, "facts-landmarks").get("words", {}).items():
        for word in words.split():
            glossary.setdefault(word, []).append(english)
    return glossary
