"""A trained model as an aligner."""

from collections.abc import Sequence

import numpy as np

from engine.alignment.spelling import BY_SPELLING, CombinedAligner
from engine.analysis.source import Source
from engine.compiled import Floats
from engine.corpus.link_counts import total
from engine.interfaces import Aligner
from engine.model.trained import Model
from engine.text.tokens import Word


class TrainedAligner:
    """Links two words by how often the model's corpus links them."""

    def __init__(self, model: Model) -> None:
        self._words, self._counts = model.words, model.link_counts

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        rows = self._words.source.numbers(word.key for word in source.words)[:, None]
        columns = self._words.target.numbers(word.key for word in words)
        counts = self._counts
        return np.sqrt(counts.between(rows, columns) / (total(counts.of_source, rows) + 1))


def aligner_for(model: Model | None) -> Aligner:
    """Spelling, joined by the model if there is one."""
    return CombinedAligner(BY_SPELLING, TrainedAligner(model)) if model else BY_SPELLING
