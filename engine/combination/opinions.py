"""What one source of knowledge thinks the translation is: some sentences, each with its odds."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein
from rapidfuzz.process import cdist

from engine.chart.graph import Chart
from engine.chart.readings import ranked
from engine.combination.spelling import letters, ngrams
from engine.compiled import Floats
from engine.selection.writing import write
from engine.text.tokens import Word

_READINGS = 12
_ORDERS = (1, 2)


class Opinion:
    def __init__(self, sentences: Sequence[Sequence[Word]], odds: Sequence[float]) -> None:
        self.sentences, self._shares = sentences, np.array(odds) / sum(odds)
        self._spelt = list(map(letters, sentences))
        self._grams = defaultdict[str, float](float)
        for spelt, share in zip(self._spelt, self._shares.tolist(), strict=True):
            for gram in {gram for order in _ORDERS for gram in _grams(spelt, order)}:
                self._grams[gram] += share

    @classmethod
    def of_chart(cls, chart: Chart) -> "Opinion":
        readings = list(islice(ranked(chart), _READINGS))
        sentences = [[token.word for token in write(chart, r.words).tokens] for r in readings]
        return cls(sentences, [np.exp(each.score - readings[0].score) for each in readings])

    def likeness(self, spelt: str) -> float:
        """From 0 to 1. An engine that is far from the neural draft is mostly out of its depth."""
        return Indel.normalized_similarity(spelt, self._spelt[0])

    def distances(self, spelt: Sequence[str]) -> Floats:
        """The word edits that each text can expect, if this opinion is right."""
        return cdist(spelt, self._spelt, scorer=Levenshtein.distance) @ self._shares

    def support(self, spelt: str, order: int) -> float:
        """How many more of a text's n-grams it expects than not."""
        return sum(2 * self._grams.get(gram, 0.0) - 1 for gram in _grams(spelt, order))


def _grams(spelt: str, order: int) -> list[str]:
    return ngrams("^" * (order - 1) + spelt + "$" * (order - 1), order)
