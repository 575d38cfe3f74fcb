"""Scoring target words with the language model while their left context is still unknown.

A fragment keeps only as many of its first words as a longer n-gram could still reach, and only
the automaton's state for its last words, so that many fragments share one node (Heafield 2011).
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import Ints, step
from engine.hashing import mix
from engine.learning.language_model import AFTER_START, NO_HISTORY, ORDER, LanguageModel, advance
from engine.learning.vocabulary import SENTENCE_END, SENTENCE_START

FRAGMENT = np.dtype(
    [
        ("score", np.float64),  # of its best subtree
        ("estimate", np.float32),  # the part of that which its first words have for now
        ("first", np.int32, ORDER - 1),
        ("length", np.int32),  # of `first`
        ("closed", np.int32),  # whether it has more words than those
        ("state", np.int32),
    ],
    align=True,
)


class Scorer(NamedTuple):
    language_model: LanguageModel
    words: Ints  # [chart word], its number in the model
    weight: float
    word_bonus: float


@step
def begin(fragment: np.void) -> None:
    fragment["estimate"], fragment["length"], fragment["closed"] = 0, 0, 0
    fragment["state"] = NO_HISTORY


@step
def add_word(scorer: Scorer, fragment: np.void, symbol: int) -> float:
    """Append a word; give what that adds to the score."""
    word = np.int64(scorer.words[symbol])
    if word == SENTENCE_START:
        fragment["state"], fragment["closed"] = AFTER_START, 1
        return 0.0
    gain = _read(scorer, fragment, word)
    if word == SENTENCE_END:
        fragment["state"], fragment["closed"] = NO_HISTORY, 1
        return gain
    return gain + scorer.word_bonus


@step
def add_fragment(scorer: Scorer, fragment: np.void, child: np.void) -> float:
    """Append a scored fragment; give the correction to its score now that it has a context."""
    states = scorer.language_model.states
    if fragment["length"] == 0 and not fragment["closed"]:
        fragment["estimate"], fragment["length"] = child["estimate"], child["length"]
        fragment["closed"], fragment["state"] = child["closed"], child["state"]
        for index in range(ORDER - 1):
            fragment["first"][index] = child["first"][index]
        return 0.0
    gain = -np.float64(child["estimate"])
    for index in range(child["length"]):
        gain += _read(scorer, fragment, np.int64(child["first"][index]))
    if child["closed"]:
        # The next word matched no longer n-gram, so it backs off from every longer history.
        state = fragment["state"]
        while states[state]["length"] > child["length"]:
            gain += scorer.weight * states[state]["backoff"]
            state = states[state]["shorter"]
        fragment["state"], fragment["closed"] = child["state"], 1
    return gain


@step
def signature(fragment: np.void) -> int:
    """Fragments with one signature score the same in every context."""
    digest = mix(1, np.int64(fragment["state"]) << 1 | fragment["closed"])
    for index in range(fragment["length"]):
        digest = mix(digest, np.int64(fragment["first"][index]))
    return digest


@step
def _read(scorer: Scorer, fragment: np.void, word: int) -> float:
    log_p, fragment["state"], matched = advance(
        scorer.language_model, np.int64(fragment["state"]), word
    )
    if not fragment["closed"] and fragment["length"] < matched < ORDER:
        fragment["first"][fragment["length"]] = word
        fragment["length"] += 1
        fragment["estimate"] += scorer.weight * log_p
    else:
        fragment["closed"] = 1
    return scorer.weight * log_p
