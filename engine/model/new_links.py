"""Aligning a few new sentence pairs with the help of what a model has seen."""

from collections.abc import Sequence

import numpy as np

from engine.alignment.aligner import Earlier, Links, align
from engine.alignment.bitext import Bitext
from engine.compiled import Floats, Ints
from engine.corpus.link_counts import UNLINKED, total
from engine.corpus.vocabulary import Vocabulary
from engine.model.trained import Model

_MOST_EARLIER_LINKS = 100  # so that a new pair can still show a new use of a common word
_LEAST_UNLINKED = 0.002


def align_with(model: Model, bitext: Bitext) -> Links:
    source, target = (
        _known(model.words.source, bitext.source_words),
        _known(model.words.target, bitext.target_words),
    )
    counts, ours, none = model.link_counts, source[bitext.pair_source], np.array([UNLINKED])
    scale = _MOST_EARLIER_LINKS / np.maximum(total(counts.of_source, ours), _MOST_EARLIER_LINKS)
    earlier = Earlier(
        counts.between(ours, target[bitext.pair_target]) * scale,
        _share(counts.between(source, none), counts.of_target[UNLINKED]),
        _share(counts.between(none, target), counts.of_source[UNLINKED]),
    )
    return align(bitext, earlier)


def _share(counts: Floats, in_all: float) -> Floats:
    return (counts / (in_all + 1) + _LEAST_UNLINKED).astype(np.float32)


def _known(vocabulary: Vocabulary, keys: Sequence[str]) -> Ints:
    """Each word's number; an unknown word gets one that has no links."""
    return np.where([key in vocabulary for key in keys], vocabulary.numbers(keys), len(vocabulary))
