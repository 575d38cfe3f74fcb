"""What differs between a memory's source and the open segment, word by word."""

import re
from typing import Literal, NamedTuple

from rapidfuzz.distance import Indel

from engine.memory.words import WORD
from engine.text.codes import CODE, ENTITY

_PIECE = re.compile(rf"{CODE.pattern}|{ENTITY.pattern}|{WORD.pattern}|\s+|.", re.DOTALL)


class Change(NamedTuple):
    kind: Literal["same", "removed", "added"]
    text: str


def difference(old: str, new: str) -> list[Change]:
    """Stretches of coded text. Those not added spell `old`, and those not removed spell `new`."""
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    changes: list[Change] = []
    removed = added = ""
    steps = Indel.opcodes(before, after)
    for number, step in enumerate(steps, 1):
        text = "".join(before[step.src_start : step.src_end])
        # A space alone between two changes would chop one changed phrase into several.
        bridges = text.isspace() and (removed or added) and number < len(steps)
        if step.tag == "equal" and not bridges:
            changes += [Change("removed", removed), Change("added", added), Change("same", text)]
            removed = added = ""
        else:
            removed += text
            added += "".join(after[step.dest_start : step.dest_end])
    changes += [Change("removed", removed), Change("added", added)]
    return [change for change in changes if change.text]
