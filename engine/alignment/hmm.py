"""A hidden Markov model of word order (Vogel et al. 1996), one for each direction.

Both count only the links that they agree on (Liang et al. 2006), which stops rare words from
collecting their neighbours' translations.
"""

from typing import NamedTuple

import numpy as np

from engine.alignment.bitext import Grids
from engine.alignment.model1 import SOURCE_GIVEN_TARGET, TARGET_GIVEN_SOURCE
from engine.compiled import Floats, kernel, step

LONGEST_JUMP = 8  # longer ones share one probability
_UNLINKED = 0.2
_SENTENCES_FOR_JUMPS = 3000


class Parameters(NamedTuple):
    translation: Floats  # [pair, direction]
    unlinked_source: Floats  # [word], its probability of coming from the empty word
    unlinked_target: Floats
    jumps: Floats  # [direction, LONGEST_JUMP + distance]


class Counts(NamedTuple):
    links: Floats  # [pair]
    unlinked_source: Floats
    unlinked_target: Floats
    jumps: Floats


@kernel
def expect(grids: Grids, model: Parameters, first: int, last: int, beliefs: Floats) -> Counts:
    """Expected counts over a range of sentences. `beliefs` gets each cell's chance of a link."""
    counts = Counts(
        np.zeros(len(model.translation), np.float32),
        np.zeros_like(model.unlinked_source),
        np.zeros_like(model.unlinked_target),
        np.zeros_like(model.jumps),
    )
    for sentence in range(first, last):
        source = grids.source.words[
            grids.source.starts[sentence] : grids.source.starts[sentence + 1]
        ]
        target = grids.target.words[
            grids.target.starts[sentence] : grids.target.starts[sentence + 1]
        ]
        rows, columns, start = len(source), len(target), grids.first_cell[sentence]
        if rows == 0 or columns == 0:
            continue
        # The last column is the empty word's.
        forth = np.empty((columns, rows + 1), np.float32)
        back = np.empty((rows, columns + 1), np.float32)
        for i in range(rows):
            back[i, columns] = model.unlinked_source[source[i]]
            for j in range(columns):
                pair = grids.pairs[start + i * columns + j]
                forth[j, i] = model.translation[pair, TARGET_GIVEN_SOURCE]
                back[i, j] = model.translation[pair, SOURCE_GIVEN_TARGET]
        for j in range(columns):
            forth[j, rows] = model.unlinked_target[target[j]]
        counting = sentence - first < _SENTENCES_FOR_JUMPS
        _to_posteriors(forth, model.jumps[0], counts.jumps[0], counting)
        _to_posteriors(back, model.jumps[1], counts.jumps[1], counting)

        for i in range(rows):
            counts.unlinked_source[source[i]] += back[i, columns]
            for j in range(columns):
                counts.links[grids.pairs[start + i * columns + j]] += forth[j, i] * back[i, j]
                if len(beliefs):
                    beliefs[start + i * columns + j] = (forth[j, i] + back[i, j]) / 2
        for j in range(columns):
            counts.unlinked_target[target[j]] += forth[j, rows]
    return counts


@kernel
def _to_posteriors(emission: Floats, jumps: Floats, jump_counts: Floats, counting: bool) -> None:
    """Forward-backward, in place: [token, place] goes in as a likelihood, out as a posterior.

    An unlinked token keeps the place of the one before it. Place p is row p + 1 of `move`.
    """
    tokens, places = emission.shape[0], emission.shape[1] - 1
    move = np.empty((places + 1, places + 1), np.float32)  # the last column ends the sentence
    _fill_moves(move, jumps)
    linked = np.zeros((tokens, places), np.float32)
    at = np.zeros((tokens + 1, places + 1), np.float32)  # linked or not, before each token
    at[0, 0] = 1
    scale = np.empty(tokens, np.float32)
    for token in range(tokens):
        stay = np.float32(_UNLINKED) * emission[token, places]
        total = stay
        for origin in range(places + 1):
            for place in range(places):
                linked[token, place] += at[token, origin] * move[origin, place]
        for place in range(places):
            total += linked[token, place] * emission[token, place]
        scale[token] = 1 / total
        at[token + 1, 0] = at[token, 0] * stay * scale[token]
        for place in range(places):
            linked[token, place] *= emission[token, place] * scale[token]
            at[token + 1, place + 1] = linked[token, place] + at[token, place + 1] * stay / total

    ending = np.float32(0)
    for origin in range(places + 1):
        ending += at[tokens, origin] * move[origin, places]
    rest, ahead = np.empty(places + 1, np.float32), np.empty(places, np.float32)
    for origin in range(places + 1):
        rest[origin] = move[origin, places] / ending
    for token in range(tokens - 1, -1, -1):
        stay = np.float32(_UNLINKED) * emission[token, places] * scale[token]
        emission[token, places] = 0
        for place in range(places):
            ahead[place] = emission[token, place] * rest[place + 1] * scale[token]
            emission[token, place] = linked[token, place] * rest[place + 1]
        for origin in range(places + 1):
            onward = stay * rest[origin]
            emission[token, places] += at[token, origin] * onward
            for place in range(places):
                onward += move[origin, place] * ahead[place]
            rest[origin] = onward
            for place in range(places if counting else 0):
                taken = at[token, origin] * move[origin, place] * ahead[place]
                jump_counts[_jump(origin, place)] += taken


@step
def _fill_moves(move: Floats, jumps: Floats) -> None:
    for origin in range(len(move)):
        total = np.float32(0)
        for place in range(len(move)):
            beyond = abs(place + 1 - origin) - LONGEST_JUMP
            move[origin, place] = jumps[_jump(origin, place)] * (
                1 if beyond < 0 else 1 / (beyond + 4)
            )
            total += move[origin, place]
        for place in range(len(move)):
            move[origin, place] *= np.float32(1 - _UNLINKED) / total


@step
def _jump(origin: int, place: int) -> int:
    return LONGEST_JUMP + max(-LONGEST_JUMP, min(LONGEST_JUMP, place + 1 - origin))
