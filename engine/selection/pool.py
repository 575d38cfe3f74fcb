"""The readings from which the options of a draft are taken."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets
from engine.chart.building import Anchored
from engine.chart.detours import Detours, words_at
from engine.chart.graph import Chart
from engine.compiled import Floats, Ints
from engine.selection.deciding import settled_by
from engine.selection.variants import Line
from engine.text.tokens import SPACE, Word


class Group(NamedTuple):
    """Readings of one restriction of a chart. All groups of a pool share their rules."""

    chart: Chart
    readings: Detours
    weights: Floats


class Pool:
    def __init__(self, groups: Sequence[Group]) -> None:
        self._groups, self.chart = groups, groups[0].chart
        self._first = offsets([len(group.weights) for group in groups]).tolist()
        self.weights = np.concatenate([group.weights for group in groups], dtype=np.float32)
        self.first_word = offsets(np.concatenate([np.diff(g.readings.first_word) for g in groups]))
        self._places = np.concatenate([group.readings.places for group in groups])
        rule_lengths = np.diff(self.chart.graph.first_symbol)
        self._origins_by_place = np.repeat(self.chart.rule_origins, rule_lengths)

    @property
    def first_featured(self) -> int:
        """From here on, readings show another answer to a shared question, and must be offered."""
        return self._first[1]

    def line(self, numbers: dict[str, int]) -> Line:
        words, graph = self.chart.words, self.chart.graph
        symbols = graph.symbols[self._places]
        touches = np.array([word.before != SPACE for word in words], np.bool_)[symbols]
        touches[1:] |= np.array([word.after != SPACE for word in words], np.bool_)[symbols[:-1]]
        return Line(identities(words, numbers)[symbols], graph.anchors[self._places], touches)

    def words(self, reading: int, first: int, last: int) -> list[Anchored]:
        return words_at(self.chart, self._places_of(reading)[first:last])

    def values(self, reading: int) -> Mapping[str, str]:
        number = bisect_right(self._first, reading) - 1
        chart, readings, _ = self._groups[number]
        return settled_by(chart, readings.edges_of(reading - self._first[number]))

    def origins(self, reading: int, first: int, last: int) -> tuple[str, ...]:
        places = self._places_of(reading)[first:last]
        numbers = dict.fromkeys(self._origins_by_place[places].tolist())
        origins = [self.chart.origins[each] for each in numbers]
        names = dict.fromkeys(name for each in origins for name in each)
        common = [name for name in names if all(name in each for each in origins)]
        return tuple(common or names)

    def _places_of(self, reading: int) -> Ints:
        return self._places[self.first_word[reading] : self.first_word[reading + 1]]


def identities(words: Sequence[Word], numbers: dict[str, int]) -> Ints:
    numbered = (numbers.setdefault(word.identity, len(numbers)) for word in words)
    signed = [
        ~number if word.is_code else number for word, number in zip(words, numbered, strict=True)
    ]
    return np.array(signed, np.int32)
