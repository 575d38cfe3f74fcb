"""From a bitext to symmetric word links."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.alignment.bitext import Bitext
from engine.alignment.hmm import LONGEST_JUMP, Counts, Parameters, expect
from engine.alignment.model1 import model1
from engine.alignment.priors import Priors
from engine.arrays import row_of_each
from engine.compiled import Floats, Ints
from engine.parallel import in_parallel

MOST_WORDS = 400  # the time for a pair grows with the cube of its length
_MODEL1_ITERATIONS = 5
_HMM_ITERATIONS = 2
_LEAST_BELIEF = 0.4


class Links(NamedTuple):
    """Links between tokens, by their positions in the whole bitext, in source order."""

    source: Ints
    target: Ints
    belief: Floats


class Earlier(NamedTuple):
    """What a larger corpus says about a bitext's words."""

    links: Floats  # [pair], a count
    unlinked_source: Floats  # [word], its share of the unlinked tokens
    unlinked_target: Floats


def align(bitext: Bitext, earlier: Earlier | None = None) -> Links:
    priors = Priors(bitext, earlier.links if earlier else 0.0)

    def unlinked(source: Floats | Ints, target: Floats | Ints) -> tuple[Floats, Floats]:
        return earlier[1:] if earlier else (_distribution(source), _distribution(target))

    source, target = bitext.grids.source.words, bitext.grids.target.words
    model = Parameters(
        model1(bitext, _MODEL1_ITERATIONS, priors.probabilities),
        *unlinked(
            np.bincount(source, minlength=len(bitext.source_words)),
            np.bincount(target, minlength=len(bitext.target_words)),
        ),
        _usual_jumps(),
    )
    for _ in range(_HMM_ITERATIONS):
        found = _expect(bitext, model, np.empty(0, np.float32))
        model = Parameters(
            priors.probabilities(np.stack([found.links, found.links], axis=1)),
            *unlinked(found.unlinked_source, found.unlinked_target),
            _distribution(found.jumps + 20 * _usual_jumps()),
        )
    return _links_under(bitext, model)


def align_sentences(
    source: Sequence[Sequence[str]], target: Sequence[Sequence[str]]
) -> Iterator[list[tuple[int, int]]]:
    """For each pair, the positions of its linked words. Words past `MOST_WORDS` get no link."""
    bitext = Bitext.from_words(
        *([words[:MOST_WORDS] for words in side] for side in (source, target))
    )
    links, (source_side, target_side) = align(bitext), bitext.grids[:2]
    sentence = row_of_each(source_side.starts)[links.source]
    ours, theirs = (
        links.source - source_side.starts[sentence],
        links.target - target_side.starts[sentence],
    )
    pairs = list(zip(ours.tolist(), theirs.tolist(), strict=True))
    for first, last in pairwise(np.searchsorted(sentence, np.arange(len(source) + 1)).tolist()):
        yield pairs[first:last]


def _links_under(bitext: Bitext, model: Parameters) -> Links:
    """The links in which the two directions, on average, believe."""
    grids = bitext.grids
    beliefs = np.zeros(len(grids.pairs), np.float32)
    _expect(bitext, model, beliefs)
    cells = np.flatnonzero(beliefs > _LEAST_BELIEF)
    sentence = np.searchsorted(grids.first_cell, cells, side="right") - 1
    row, column = divmod(cells - grids.first_cell[sentence], np.diff(grids.target.starts)[sentence])
    source, target = grids.source.starts[sentence] + row, grids.target.starts[sentence] + column
    return Links(source, target, beliefs[cells])


def _usual_jumps() -> Floats:
    """Before anything is learnt, the next word most likely translates the next word."""
    distance = np.abs(np.arange(-LONGEST_JUMP, LONGEST_JUMP + 1) - 1)
    return _distribution(np.tile(100 / (1 + distance) ** 1.5, (2, 1)))


def _expect(bitext: Bitext, model: Parameters, beliefs: Floats) -> Counts:
    shares = in_parallel(lambda each: expect(bitext.grids, model, *each, beliefs), bitext.shares())
    return Counts(*(np.add.reduce(counts) for counts in zip(*shares, strict=True)))


def _distribution(counts: Floats | Ints) -> Floats:
    smoothed = counts + 0.01
    return (smoothed / smoothed.sum(axis=-1, keepdims=True)).astype(np.float32)
