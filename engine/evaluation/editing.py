"""The cheapest way to turn one text into another by typing, deleting words and jumping."""

import re
from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints, kernel

_WORD = re.compile(r"\w+|\S")
_KEEP, _TYPE, _DELETE = range(3)


class Plan(NamedTuple):
    jumps: int
    deletions: int
    typed: list[range]  # runs of characters of the goal

    @property
    def actions(self) -> int:
        return self.jumps + self.deletions + sum(map(len, self.typed))


def plan_edits(text: str, goal: str, character_cost: float = 1.0) -> Plan:
    """The cursor starts at the beginning. A deleted word may take a space next to it along."""
    steps = _cheapest(_characters(text), _characters(goal), _deletable(text), character_cost)
    jumps, deletions, typed, position, editing = 0, 0, list[range](), 0, True
    for kind in steps.tolist():
        jumps += kind != _KEEP and not editing
        deletions += kind == _DELETE
        if kind == _TYPE:
            start = typed.pop().start if typed and typed[-1].stop == position else position
            typed.append(range(start, position + 1))
        position, editing = position + (kind != _DELETE), kind != _KEEP
    return Plan(jumps, deletions, typed)


def _characters(text: str) -> Ints:
    return np.array(list(map(ord, text)), np.int32)


def _deletable(text: str) -> Ints:
    """[end, way]: where a deletion that ends here may start, or -1."""
    starts = np.full((len(text) + 1, 3), -1, np.int32)
    for start, end in (word.span() for word in _WORD.finditer(text)):
        starts[end, 0] = start
        if text[start - 1 : start].isspace():
            starts[end, 1] = start - 1
        if text[end : end + 1].isspace():
            starts[end + 1, 2] = start
    for space in re.finditer(r"\s", text):
        starts[space.end(), 0] = space.start()
    return starts


@kernel
def _cheapest(text: Ints, goal: Ints, deletable: Ints, character_cost: float) -> Ints:
    # [characters of the text used, characters of the goal made, whether the cursor is there]
    cost: Floats = np.full((len(text) + 1, len(goal) + 1, 2), np.inf, np.float32)
    came_from = np.full((len(text) + 1, len(goal) + 1), -1, np.int32)  # for an edit; -1 is typing
    cost[0, 0, 1] = 0
    for i in range(len(text) + 1):
        for j in range(len(goal) + 1):
            if i and j and text[i - 1] == goal[j - 1]:
                cost[i, j, 0] = min(cost[i - 1, j - 1, 0], cost[i - 1, j - 1, 1])
            if j:
                cost[i, j, 1] = min(cost[i, j - 1, 0] + 1, cost[i, j - 1, 1]) + character_cost
            for start in deletable[i]:
                if start >= 0 and min(cost[start, j, 0] + 1, cost[start, j, 1]) + 1 < cost[i, j, 1]:
                    cost[i, j, 1] = min(cost[start, j, 0] + 1, cost[start, j, 1]) + 1
                    came_from[i, j] = start
    steps, count = np.empty(len(text) + len(goal), np.int32), 0
    i, j, jump = len(text), len(goal), 0
    while i or j:
        if cost[i, j, 0] + jump <= cost[i, j, 1]:
            steps[count], i, j, jump = _KEEP, i - 1, j - 1, 0
        elif came_from[i, j] < 0:
            steps[count], j, jump = _TYPE, j - 1, 1
        else:
            steps[count], i, jump = _DELETE, came_from[i, j], 1
        count += 1
    return steps[:count][::-1]
