"""Recovering a reading from text that a person typed or picked."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein
from rapidfuzz.process import cdist

from engine.chart.building import Anchored
from engine.chart.detours import detours, word_identities, words_at
from engine.chart.graph import Chart
from engine.chart.viterbi import viterbi
from engine.compiled import Flags, Floats, Ints
from engine.selection.nearest import EditCosts, Nearest, nearest
from engine.text.tokens import Word

# Costs of one edit, on the scale of the chart's scores.
FIRM = 40.0
LOOSE = 0.4
# A small chart is searched in full; a large one only near where its words are expected.
_LEAST_REACH, _EFFORT = 4, 160
_LEAST_LEAD = 0.3  # in edits, of the nearest value over the next


class Recovered(NamedTuple):
    words: list[Anchored]
    places: Ints
    positions: Ints  # [word]: that of its word in the text, or ~position if it is extra there
    edges: Ints
    kept: Flags  # [position]: whether the reading has that very word there
    cost: float  # of the edits


def recover(
    chart: Chart, text: Sequence[Word], firmness: Floats, added: Flags | None = None
) -> Recovered:
    """The best reading, less `firmness[position]` for each edit that the text needs there.

    The words flagged as `added` translate nothing, and the reading passes them by.
    """
    replace = differences(chart, text) * firmness[:, None]
    if added is not None:
        replace[added], firmness = FIRM, np.where(added, 0, firmness)
    edge_costs = np.append(firmness, 0), np.append(0, firmness)
    extra = np.maximum(np.maximum(*edge_costs), LOOSE) if len(text) else np.ones(1)
    return recover_with(chart, text, replace, firmness, extra)


def differences(chart: Chart, text: Sequence[Word]) -> Floats:
    """[position, chart word]: 0 for the same word, and up to 1 the less alike they look."""
    ours, theirs = ([word.identity for word in words] for words in (text, chart.words))
    distance = cdist(ours, theirs, scorer=Indel.normalized_distance, dtype=np.float32)
    return np.where(distance > 0, np.minimum(1, 0.4 + 1.2 * distance), 0)


def recover_with(
    chart: Chart, text: Sequence[Word], replace: Floats, skip: Floats, extra: Floats
) -> Recovered:
    """If extra words at the end cost nothing, the text is only the start of the reading."""
    best = detours(chart.graph, word_identities(chart), 1)
    guide = [word.identity for word, _ in words_at(chart, best.places)]
    keys = [word.identity for word in text]
    costs = EditCosts(
        np.ascontiguousarray(replace, np.float32),
        np.append(0, np.cumsum(skip)).astype(np.float32),
        extra.astype(np.float32),
        _expected(_start_like(keys, guide) if extra[-1] == 0 else guide, keys),
        max(_LEAST_REACH, int(_EFFORT / len(chart.graph.rule) ** 0.5)),
    )
    found = nearest(chart.graph, viterbi(chart.graph), costs)
    if not len(found.edges):
        # The text is too unlike every reading for the bands to meet.
        found = Nearest(-skip.sum(), best.places, np.full(len(guide), ~len(keys)), best.edges)
    words, kept = words_at(chart, found.places), np.zeros(len(keys), np.bool_)
    for (word, _), position in zip(words, found.positions.tolist(), strict=True):
        if position >= 0:
            kept[position] = word.identity == keys[position]
    cost = float(chart.graph.score[found.edges].sum() - found.score)
    return Recovered(words, found.places, found.positions, found.edges, kept, cost)


def _start_like(text: list[str], guide: list[str]) -> list[str]:
    lengths = sorted(
        range(max(0, len(text) - 12), len(text) + 12), key=lambda n: abs(n - len(text))
    )
    return min((guide[:n] for n in lengths), key=lambda start: Levenshtein.distance(start, text))


def _expected(guide: list[str], text: list[str]) -> Ints:
    """For each position in the best reading, the matching one in the text."""
    blocks = Levenshtein.opcodes(guide, text)
    known = [(block.src_start, block.dest_start) for block in blocks if block.tag == "equal"]
    ours, theirs = zip((0, 0), *known, (len(guide), len(text)), strict=True)
    between = np.interp(np.arange(1, len(guide)), ours, theirs)
    return np.concatenate([[0], between, [len(text)]]).astype(np.int64)


def nearest_value(charts: Mapping[str, Chart], words: Sequence[Word]) -> tuple[str, float] | None:
    """The value whose chart comes clearly nearest to the words, and its lead in edits."""
    firmness = np.full(len(words), FIRM)
    edits = {value: recover(chart, words, firmness).cost / FIRM for value, chart in charts.items()}
    nearest = sorted(edits, key=edits.__getitem__)
    lead = edits[nearest[1]] - edits[nearest[0]] if len(nearest) > 1 else 0
    return (nearest[0], lead) if lead >= _LEAST_LEAD else None
