"""IBM Model 1 by expectation maximisation (Brown et al. 1993, as in Xia's slides)."""

from collections.abc import Callable

import numpy as np

from engine.alignment.bitext import Bitext, Grids
from engine.compiled import Floats, kernel
from engine.parallel import in_parallel

# Tables of word pairs have a column for each direction.
TARGET_GIVEN_SOURCE, SOURCE_GIVEN_TARGET = 0, 1


def model1(
    bitext: Bitext, iterations: int, maximise: Callable[[Floats], Floats] | None = None
) -> Floats:
    """[pair, direction]: translation probabilities, from a uniform start, with no empty word.

    `maximise` turns counts into probabilities; by default they are relative frequencies.
    """
    table = np.ones((len(bitext.pair_source), 2), np.float32)
    for _ in range(iterations):
        counts = _expected_counts(bitext, table)
        table = maximise(counts) if maximise else _relative_frequencies(bitext, counts)
    return table


def _expected_counts(bitext: Bitext, table: Floats) -> Floats:
    shares = in_parallel(lambda share: _count(bitext.grids, table, *share), bitext.shares())
    return np.add.reduce(list(shares))


def _relative_frequencies(bitext: Bitext, counts: Floats) -> Floats:
    givens = enumerate([bitext.pair_source, bitext.pair_target])
    totals = [np.bincount(given, counts[:, direction])[given] for direction, given in givens]
    return (counts / np.stack(totals, axis=1)).astype(np.float32)


@kernel
def _count(grids: Grids, table: Floats, first: int, last: int) -> Floats:
    """Each token spreads a count of one over the other sentence, with no need to enumerate."""
    counts = np.zeros_like(table)
    for sentence in range(first, last):
        rows = grids.source.starts[sentence + 1] - grids.source.starts[sentence]
        columns = grids.target.starts[sentence + 1] - grids.target.starts[sentence]
        pairs = grids.pairs[grids.first_cell[sentence] :]
        of_row, of_column = np.zeros(rows, np.float32), np.zeros(columns, np.float32)
        for i in range(rows):
            for j in range(columns):
                of_column[j] += table[pairs[i * columns + j], TARGET_GIVEN_SOURCE]
                of_row[i] += table[pairs[i * columns + j], SOURCE_GIVEN_TARGET]
        for i in range(rows):
            for j in range(columns):
                pair = pairs[i * columns + j]
                counts[pair, TARGET_GIVEN_SOURCE] += table[pair, TARGET_GIVEN_SOURCE] / of_column[j]
                counts[pair, SOURCE_GIVEN_TARGET] += table[pair, SOURCE_GIVEN_TARGET] / of_row[i]
    return counts
