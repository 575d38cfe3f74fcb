"""Proposes a translation that a person has confirmed for the very same segment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from engine.analysis.source import Source
from engine.chart.building import Anchored
from engine.learning.link_counts import total
from engine.learning.model import Model
from engine.proposers.forest import Forest
from engine.text.tokens import Word, words_of

ORIGIN = "memory"
_LEAD = 4.0


class ExactProposer(NamedTuple):
    translation: str
    model: Model | None = None

    def propose(self, forest: Forest) -> None:
        propose_exact(forest, self.translation, self.model)


def propose_exact(forest: Forest, translation: str, model: Model | None = None) -> None:
    """It leads every other reading; only a stated decision that it contradicts removes it."""
    words = words_of(translation, forest.language)
    node = forest.rival(_LEAD, ORIGIN, [translation])
    forest.add(node, anchor_words(forest.source, words, model), {}, ORIGIN)


def anchor_words(source: Source, words: Sequence[Word], model: Model | None) -> list[Anchored]:
    """Tie each word to the source token that it most likely translates."""
    if not source.tokens or not words:
        return [Anchored(word) for word in words]
    ours, theirs = [word.key for word in source.words], [word.key for word in words]
    alike = cdist(ours, theirs, scorer=Indel.normalized_similarity, score_cutoff=0.6)
    drift = np.abs(np.linspace(0, 1, len(ours))[:, None] - np.linspace(0, 1, len(theirs)))
    likelihood = 0.5 * alike**2 + 0.001
    if model is not None:
        rows, columns = (
            model.words.source.numbers(ours)[:, None],
            model.words.target.numbers(theirs),
        )
        counts = model.link_counts
        likelihood += counts.between(rows, columns) / (total(counts.of_source, rows) + 1)
    best = (likelihood * np.exp(-2 * drift)).argmax(axis=0)
    return [Anchored(word, source.tokens[at].start) for word, at in zip(words, best, strict=True)]
