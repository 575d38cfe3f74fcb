"""Other languages' translations of a sentence, as further inputs to the joint model.

For each source token the network is told the word that translates it there, those that translate
its neighbours, and that word's own neighbours. It is trained with and without them, so that they
move a draft only by what the source alone could not tell.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.compiled import Ints
from engine.joint_model.network import ABSENT, HINT_SLOTS

UNLINKED, UNCHANGED = "<unlinked>", "<unchanged>"
ENDING = 2  # letters

# For a language, the network's row for each word and for each ending, which has a hyphen before it.
HintRows = dict[str, int]


class Witness(NamedTuple):
    """An approved translation into another language."""

    language: str
    keys: Sequence[str]  # its words; one that is the same as its source word is UNCHANGED
    linked: Ints  # [source token], the position of the word that translates it, or -1


def hints_of(witness: Witness, rows: HintRows) -> Ints:
    """[source token, slot]."""
    own = [rows.get(key) or rows.get(f"-{key[-ENDING:]}", ABSENT) for key in witness.keys]
    return in_slots(np.array(own, np.int32), witness.linked, rows[UNLINKED])


def in_slots(rows: Ints, linked: Ints, unlinked_row: int) -> Ints:
    """Sentences may follow one another in both arrays."""
    padded = np.append(rows, [unlinked_row] * 2)
    own = padded[linked]
    beside = [padded[np.where(linked < 0, -1, linked + step)] for step in (-1, 1)]
    around = np.concatenate([[unlinked_row], own, [unlinked_row]])
    slots = np.stack([own, around[:-2], around[2:], *beside], axis=1, dtype=np.int32)
    assert slots.shape[1] == HINT_SLOTS
    return slots
