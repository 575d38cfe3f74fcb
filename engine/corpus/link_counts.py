"""How often each source word is linked to each target word."""

from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints

UNLINKED = 0  # counts as the partner of a token that has none; no token is the sentence start


class LinkCounts(NamedTuple):
    pairs: Ints  # source word << 32 | target word, in order
    counts: Floats
    of_source: Floats  # [word], its links in all
    of_target: Floats

    @classmethod
    def of(cls, source: Ints, target: Ints) -> "LinkCounts":
        pairs, counts = np.unique(source.astype(np.int64) << 32 | target, return_counts=True)
        totals = (np.bincount(words, minlength=1).astype(np.float32) for words in (source, target))
        return cls(pairs, counts.astype(np.float32), *totals)

    def between(self, source: Ints, target: Ints) -> Floats:
        wanted = source.astype(np.int64) << 32 | target
        found = np.minimum(np.searchsorted(self.pairs, wanted), len(self.pairs) - 1)
        return self.counts[found] * (self.pairs[found] == wanted)

    def translations(self, word: int, most: int) -> list[tuple[int, float]]:
        """The likeliest target words for a source word, with their probabilities."""
        first, last = np.searchsorted(self.pairs, [word << 32 | UNLINKED + 1, (word + 1) << 32])
        best = first + np.argsort(-self.counts[first:last], kind="stable")[:most]
        shares = self.counts[best] / total(self.of_source, np.array([word]))
        return list(zip((self.pairs[best] & 0xFFFFFFFF).tolist(), shares.tolist(), strict=True))


def total(totals: Floats, words: Ints) -> Floats:
    """Each word's entry, and nothing for a word that came later than the counts."""
    return totals.take(words, mode="clip") * (words < len(totals))
