"""Aligning a few new sentence pairs with the help of what a model has seen."""

from collections.abc import Sequence

import numpy as np

from engine.compiled import Ints
from engine.learning.alignment.aligner import Links, align
from engine.learning.alignment.bitext import Bitext
from engine.learning.link_counts import total
from engine.learning.model import Model
from engine.learning.vocabulary import Vocabulary

_MOST_EARLIER_LINKS = 100  # so that a new pair can still show a new use of a common word


def align_with(model: Model, bitext: Bitext) -> Links:
    ours = _known(model.words.source, bitext.source_words)[bitext.pair_source]
    theirs = _known(model.words.target, bitext.target_words)[bitext.pair_target]
    counts = model.link_counts
    scale = _MOST_EARLIER_LINKS / np.maximum(total(counts.of_source, ours), _MOST_EARLIER_LINKS)
    return align(bitext, counts.between(ours, theirs) * scale)


def _known(vocabulary: Vocabulary, keys: Sequence[str]) -> Ints:
    """Each word's number; an unknown word gets one that has no links."""
    return np.where([key in vocabulary for key in keys], vocabulary.numbers(keys), len(vocabulary))
