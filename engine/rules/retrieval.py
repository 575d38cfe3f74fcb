"""Finding the training sentences from which to translate a new one.

Each of its n-grams brings a bounded sample of the sentences that hold it, so the work does not
grow with the corpus. The most similar of them count first and most.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import row_of_each
from engine.compiled import Flags, Floats, Ints, Records, kernel
from engine.corpus.aligned_corpus import AlignedCorpus, concatenate

LONGEST_QUERY = 60  # tokens, so that a set of positions fits one integer
_DEPTH, _BITS = 4, 15
_SAMPLE = 40


class Concordance(NamedTuple):
    """A suffix array, sorted to a depth of four words. Words that share low bits share a place."""

    keys: Ints
    sentences: Ints

    @classmethod
    def of(cls, corpus: AlignedCorpus) -> "Concordance":
        keys = _keys(corpus.source["word"])
        order = np.argsort(keys, kind="stable")
        return cls(keys[order], row_of_each(corpus.source_starts)[order])

    def ranges(self, words: Ints) -> Ints:
        """[2, length - 1, position]: where the n-gram's occurrences start and end."""
        free_bits = _BITS * np.arange(_DEPTH - 1, -1, -1)[:, None]
        prefixes = _keys(words) >> free_bits
        return np.searchsorted(self.keys, np.stack([prefixes, prefixes + 1]) << free_bits)


class Indexed(NamedTuple):
    corpus: AlignedCorpus
    concordance: Concordance

    @classmethod
    def of(cls, corpus: AlignedCorpus) -> "Indexed":
        return cls(corpus, Concordance.of(corpus))


class Examples(NamedTuple):
    corpus: AlignedCorpus
    similarity: Floats  # [sentence], from 0 to 1
    recent: Flags  # [sentence], confirmed since the model was trained
    order: Ints  # the recent ones first, then by similarity


def find_examples(words: Ints, trained: Indexed, recent: Indexed | None = None) -> Examples:
    samples = [trained] if recent is None else [trained, recent]
    ranges = [each.concordance.ranges(words) for each in samples]
    parts = [
        each.corpus.subset(np.unique(_sample(each.concordance.sentences, found)))
        for each, found in zip(samples, ranges, strict=True)
    ]
    corpus = concatenate(parts)
    occurrences = ranges[0][1, 0] - ranges[0][0, 0]
    weights = np.log(1 + len(trained.concordance.keys) / (1 + occurrences))
    similarity = _similarity(corpus.source, corpus.source_starts, words, weights)
    is_recent = np.arange(corpus.size) >= parts[0].size
    return Examples(
        corpus, similarity, is_recent, np.argsort(-similarity - is_recent, kind="stable")
    )


def _keys(words: Ints) -> Ints:
    padded = np.append(words & ((1 << _BITS) - 1), np.zeros(_DEPTH, np.int64))
    shifted = [padded[n : n + len(words)] << _BITS * (_DEPTH - 1 - n) for n in range(_DEPTH)]
    return np.sum(shifted, axis=0)


@kernel
def _sample(sentences: Ints, ranges: Ints) -> Ints:
    sample, size = np.empty(ranges[0].size * _SAMPLE, np.int32), 0
    for length in range(_DEPTH):
        for position in range(ranges.shape[2] - length):
            first, last = ranges[0, length, position], ranges[1, length, position]
            wanted = min(last - first, _SAMPLE)
            for index in range(wanted):
                sample[size] = sentences[first + index * (last - first) // wanted]
                size += 1
    return sample[:size]


@kernel
def positions_by_word(words: Ints) -> Ints:
    """[word]: a bit for each place in the query that has it. The last entry is for all others."""
    positions = np.zeros(words.max() + 2, np.int64)
    for position in range(len(words)):
        positions[words[position]] |= 1 << position
    return positions


@kernel
def _similarity(source: Records, starts: Ints, words: Ints, weights: Floats) -> Floats:
    """The weighted share of the query's words and bigrams in each sentence, less if longer."""
    positions = positions_by_word(words)
    similarity, whole = np.zeros(len(starts) - 1, np.float32), 2 * weights.sum()
    for sentence in range(len(similarity)):
        unigrams = bigrams = 0
        expected = 1
        for token in range(starts[sentence], starts[sentence + 1]):
            here = positions[min(source[token]["word"], len(positions) - 1)]
            unigrams, bigrams, expected = unigrams | here, bigrams | here & expected, here << 1
        shared = 0.0
        for position in range(len(words)):
            shared += weights[position] * ((unigrams >> position & 1) + (bigrams >> position & 1))
        length = max(len(words), starts[sentence + 1] - starts[sentence])
        similarity[sentence] = shared / whole * 2 * len(words) / (len(words) + length)
    return similarity
