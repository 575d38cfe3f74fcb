"""Translation probabilities from counts, with priors for the words that are seen too seldom.

A word backs off to its stem, and words that are spelt alike probably translate each other.
"""

import unicodedata
from collections.abc import Callable, Sequence

import numpy as np

from engine.alignment.bitext import Bitext
from engine.compiled import Floats, Ints, kernel
from engine.parallel import in_parallel

_STEM_LETTERS = 4
_MOST_LETTERS = 24
# Strengths are in counts: how much evidence it takes to outweigh the prior.
_STEM_STRENGTH = 20.0
_SPELLING_STRENGTH = 4.0
_UNSEEN_STRENGTH = 0.5
_LEAST_PROBABILITY = 1e-5


class Priors:
    def __init__(self, bitext: Bitext, known: Floats | float = 0.0) -> None:
        """`known` holds counts for each pair of words from an earlier corpus."""
        self._map: Callable = map if bitext.is_small else in_parallel
        self._pairs = bitext.pair_source, bitext.pair_target
        spellings = [
            list(map(_bare, words)) for words in (bitext.source_words, bitext.target_words)
        ]
        stems = [_stems(words) for words in spellings]
        sides = bitext.grids.source, bitext.grids.target
        self._share_of_stem = [
            _share_of_stem(side.words, stem) for side, stem in zip(sides, stems, strict=True)
        ]
        width = int(stems[1].max(initial=0)) + 1
        stem_pairs = stems[0][bitext.pair_source].astype(np.int64) * width
        stem_pairs += stems[1][bitext.pair_target]
        stem_pairs, self._stem_pair = np.unique(stem_pairs, return_inverse=True)
        self._stem_pairs = divmod(stem_pairs, width)
        likeness = _likeness(*self._pairs, _letters(spellings[0]), _letters(spellings[1]))
        self._prior_counts = _SPELLING_STRENGTH * likeness + known

    def probabilities(self, counts: Floats) -> Floats:
        """[pair, direction], from counts of the same shape."""
        columns = self._map(lambda side: self._column(counts[:, side], side), range(2))
        return np.stack(list(columns), axis=1)

    def _column(self, counts: Floats, direction: int) -> Floats:
        given, produced = self._pairs[direction], self._pairs[1 - direction]
        counts = counts + self._prior_counts
        given_stem = self._stem_pairs[direction]
        stem_counts = np.bincount(self._stem_pair, counts)
        of_stems = (
            stem_counts / (np.bincount(given_stem, stem_counts) + _UNSEEN_STRENGTH)[given_stem]
        )
        backed_off = of_stems[self._stem_pair] + _LEAST_PROBABILITY
        backed_off *= _STEM_STRENGTH * self._share_of_stem[1 - direction][produced]
        totals = np.bincount(given, counts) + _STEM_STRENGTH
        return ((counts + backed_off) / totals[given]).astype(np.float32)


def _bare(word: str) -> str:
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFD", word.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _stems(words: Sequence[str]) -> Ints:
    numbers: dict[str, int] = {}
    stems = (word[:_STEM_LETTERS] if word.isalpha() else word for word in words)
    return np.array([numbers.setdefault(stem, len(numbers)) for stem in stems], np.int32)


def _share_of_stem(tokens: Ints, stem: Ints) -> Floats:
    counts = np.bincount(tokens, minlength=len(stem)) + 0.5
    return counts / np.bincount(stem, counts)[stem]


def _letters(words: Sequence[str]) -> Ints:
    """[word, letter], padded with zeros."""
    padded = np.array(words, f"U{_MOST_LETTERS}").astype(f"U{_MOST_LETTERS + 1}")
    return padded.view(np.int32).reshape(len(words), _MOST_LETTERS + 1)


@kernel
def _likeness(pair_source: Ints, pair_target: Ints, source: Ints, target: Ints) -> Floats:
    """From 0 to 1 by the longest common subsequence, found a bit a letter (Hyyrö 2004)."""
    likeness = np.zeros(len(pair_source), np.float32)
    positions = np.zeros(1024, np.int64)
    word, length = -1, 0
    for pair in range(len(pair_source)):
        if pair_source[pair] != word:
            word, length = pair_source[pair], 0
            positions[:] = 0
            while source[word, length]:
                positions[source[word, length] % 1024] |= 1 << length
                length += 1
        unmatched, other_length = -1, 0
        while target[pair_target[pair], other_length]:
            matched = unmatched & positions[target[pair_target[pair], other_length] % 1024]
            unmatched = (unmatched + matched) | (unmatched - matched)
            other_length += 1
        common = 0
        for letter in range(length):
            common += 1 - ((unmatched >> letter) & 1)
        ratio = common / max(length, other_length, 1)
        if ratio == 1 or (ratio > 0.5 and common >= 3):
            likeness[pair] = (2 * ratio - 1) * min(1, 0.4 + common / 8)
    return likeness
