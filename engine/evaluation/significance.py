"""Whether a gain in chrF is more than chance: the paired bootstrap of Koehn (2004)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sacrebleu.metrics import CHRF
from sacrebleu.metrics.helpers import extract_all_char_ngrams

RESAMPLES = 1000
CONFIDENCE = 95  # percent


class PairedTexts(NamedTuple):
    """Two systems' translations of the same sources into one language."""

    sources: Sequence[str]
    references: Sequence[str]
    texts: Sequence[str]
    baseline: Sequence[str]


def gain_interval(languages: Sequence[PairedTexts]) -> tuple[float, float]:
    """The confidence interval of the texts' chrF less the baseline's.

    Each language counts by its segments. A source is drawn for all its languages at once, since
    its translations are no independent evidence.
    """
    sources = dict.fromkeys(source for each in languages for source in each.sources)
    columns = {source: column for column, source in enumerate(sources)}
    chances = np.full(len(columns), 1 / len(columns))
    draws = np.random.default_rng(0).multinomial(len(columns), chances, RESAMPLES)
    gains = []
    for each in languages:
        times = draws[:, [columns[source] for source in each.sources]]  # resamples x segments
        own, other = (
            chrf(np.tensordot(times, ngram_counts(texts, each.references), axes=1))
            for texts in (each.texts, each.baseline)
        )
        gains.append(own - other)
    mean = np.average(gains, axis=0, weights=[len(each.sources) for each in languages])
    low, high = np.percentile(mean, [50 - CONFIDENCE / 2, 50 + CONFIDENCE / 2])
    return float(low), float(high)


def ngram_counts(texts: Sequence[str], references: Sequence[str]) -> NDArray[np.float64]:
    """Segments x orders x 3: the character n-grams of the text, of the reference, and of both."""
    counts = np.zeros((len(texts), CHRF.CHAR_ORDER, 3))
    for segment, pair in enumerate(zip(texts, references, strict=True)):
        by_order = (extract_all_char_ngrams(each, CHRF.CHAR_ORDER) for each in pair)
        for order, (own, wanted) in enumerate(zip(*by_order, strict=True)):
            if wanted:
                counts[segment, order] = own.total(), wanted.total(), (own & wanted).total()
    return counts


def chrf(counts: NDArray[np.float64]) -> NDArray[np.float64]:
    """sacreBLEU's chrF, for any number of corpora at once: ... x orders x 3."""
    own, wanted, matched = np.moveaxis(counts, -1, 0)
    orders = np.maximum(((own > 0) & (wanted > 0)).sum(-1), 1)
    precision, recall = ((matched / np.maximum(each, 1)).sum(-1) / orders for each in (own, wanted))
    weight = CHRF.BETA**2
    return 100 * (1 + weight) * precision * recall / np.maximum(weight * precision + recall, 1e-12)
