"""Words that revisors keep translating otherwise than the model would."""

from typing import NamedTuple

import numpy as np

from engine.arrays import row_of_each
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.link_counts import LinkCounts, total
from engine.corpus.vocabulary import COPY

_LEAST_TIMES = 2
_LEAST_SHARE = 0.75  # of the word's confirmed uses
_MOST_LIKELY = 0.3  # for the model, or it needs no correcting


class Correction(NamedTuple):
    word: int
    times: int
    trained_share: float  # of the source word's translations in the model's corpus


def find_corrections(confirmed: AlignedCorpus, trained: LinkCounts) -> dict[int, Correction]:
    """By source word."""
    source = confirmed.source
    tokens = np.flatnonzero((source["high"] >= 0) & (source["word"] > COPY))
    starts = confirmed.target_starts[row_of_each(confirmed.source_starts)[tokens]]
    links = LinkCounts.of(
        source["word"][tokens], confirmed.target["word"][starts + source["high"][tokens]]
    )
    ours, theirs = links.pairs >> 32, links.pairs & 0xFFFFFFFF
    is_habit = links.counts >= np.maximum(
        _LEAST_TIMES, _LEAST_SHARE * np.bincount(source["word"])[ours]
    )
    together, uses = trained.between(ours, theirs), total(trained.of_source, ours)
    kept = is_habit & (together < _MOST_LIKELY * uses)
    columns = ours[kept], theirs[kept], links.counts[kept], together[kept] / uses[kept]
    found = zip(*(column.tolist() for column in columns), strict=True)
    return {original: Correction(word, int(times), share) for original, word, times, share in found}
