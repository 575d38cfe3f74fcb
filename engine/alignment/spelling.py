"""Aligners that need no model of their own."""

from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from engine.analysis.source import Source
from engine.compiled import Floats
from engine.interfaces import Aligner
from engine.text.tokens import Word


class SpellingAligner:
    """Links the words that are spelt alike: names, numbers, codes and cognates."""

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        ours, theirs = [word.key for word in source.words], [word.key for word in words]
        return cdist(ours, theirs, scorer=Indel.normalized_similarity, score_cutoff=0.6) ** 2


class CombinedAligner:
    """Gives each link the greatest strength that any of its aligners finds for it."""

    def __init__(self, *aligners: Aligner) -> None:
        self._aligners = aligners

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        return np.max([each.links(source, words) for each in self._aligners], axis=0)


BY_SPELLING: Aligner = SpellingAligner()
