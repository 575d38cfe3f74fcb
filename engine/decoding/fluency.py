"""Scoring target words while the words before them are still unknown.

A fragment remembers its first words, which are scored again once it has a left neighbour, and
its last. For the language model it keeps only what a longer n-gram could still reach, so that
many fragments share one node (Heafield et al. 2011).
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import Floats, Ints, kernel, step
from engine.corpus.vocabulary import SENTENCE_END, SENTENCE_START
from engine.hashing import mix
from engine.joint_model.network import HISTORY, NOTHING, START, judge
from engine.model.language_model import AFTER_START, NO_HISTORY, ORDER, LanguageModel, advance

FRAGMENT = np.dtype(
    [
        ("score", np.float64),  # of its best subtree
        ("estimate", np.float32),  # the part of that which its first words have for now
        ("first", np.int32, ORDER - 1),  # their places among the symbols
        ("for_ngrams", np.int8),  # how many of them the language model must read again
        ("for_network", np.int8),
        ("ngrams_closed", np.int8),  # whether later words have all the context they can use
        ("network_closed", np.int8),
        ("state", np.int32),
        ("last", np.int32, HISTORY),  # the network's rows, the last word first
    ],
    align=True,
)


class Fluency(NamedTuple):
    language_model: LanguageModel
    history: Floats  # the joint model's
    output: Floats
    source: Floats  # [source token, hidden]
    symbols: Ints  # [place, 3]: the word's number, its row in the network, and its source token
    fluency: float  # weights
    context: float
    word: float


@step
def begin(fragment: np.void) -> None:
    fragment["estimate"], fragment["for_ngrams"], fragment["for_network"] = 0, 0, 0
    _restart(fragment, NO_HISTORY, NOTHING, 0)


@step
def add_word(scorer: Fluency, fragment: np.void, place: int) -> float:
    """Append a word; give what that adds to the score."""
    if scorer.symbols[place, 0] == SENTENCE_START:
        _restart(fragment, AFTER_START, START, 1)
        return 0.0
    gain = _read_ngram(scorer, fragment, place)
    if scorer.symbols[place, 0] == SENTENCE_END:
        _restart(fragment, NO_HISTORY, NOTHING, 1)
        return gain
    return gain + _read_network(scorer, fragment, place) + scorer.word


@step
def add_fragment(scorer: Fluency, fragment: np.void, child: np.void) -> float:
    """Append a scored fragment; give the correction to its score now that it has a context."""
    gain = -float(child["estimate"])
    for index in range(child["for_ngrams"]):
        gain += _read_ngram(scorer, fragment, child["first"][index])
    if child["ngrams_closed"]:
        # The next word matched no longer n-gram, so it backs off from every longer history.
        states, state = scorer.language_model.states, fragment["state"]
        while states[state]["length"] > child["for_ngrams"]:
            gain += scorer.fluency * states[state]["backoff"]
            state = states[state]["shorter"]
        fragment["state"], fragment["ngrams_closed"] = child["state"], 1
    for index in range(child["for_network"]):
        gain += _read_network(scorer, fragment, child["first"][index])
    if child["network_closed"]:
        fragment["network_closed"] = 1
        for index in range(HISTORY):
            fragment["last"][index] = child["last"][index]
    return gain


@step
def signature(scorer: Fluency, fragment: np.void) -> int:
    """Fragments with one signature score the same in every context."""
    digest = mix(1, fragment["state"] << 8 | fragment["ngrams_closed"])
    for index in range(fragment["for_ngrams"]):
        digest = mix(digest, scorer.symbols[fragment["first"][index], 0])
    for index in range(fragment["for_network"]):
        symbol = scorer.symbols[fragment["first"][index]]
        digest = mix(digest, ~(symbol[1] << 32 | symbol[2]))
    for index in range(HISTORY):
        digest = mix(digest, fragment["last"][index])
    return digest


@kernel
def score_runs(scorer: Fluency, places: Ints, starts: Ints) -> Floats:
    """What each run of symbols scores on its own. After a gap the context is unknown again."""
    scores, fragment = np.zeros(len(starts) - 1), np.empty(1, FRAGMENT)[0]
    for run in range(len(scores)):
        begin(fragment)
        for place in places[starts[run] : starts[run + 1]]:
            if scorer.symbols[place, 0] < 0:
                begin(fragment)
            else:
                scores[run] += add_word(scorer, fragment, place)
    return scores


@step
def _restart(fragment: np.void, state: int, row: int, closed: int) -> None:
    fragment["state"], fragment["ngrams_closed"], fragment["network_closed"] = state, closed, closed
    for index in range(HISTORY):
        fragment["last"][index] = row


@step
def _read_ngram(scorer: Fluency, fragment: np.void, place: int) -> float:
    log_p, fragment["state"], matched = advance(
        scorer.language_model, fragment["state"], scorer.symbols[place, 0]
    )
    if not fragment["ngrams_closed"] and fragment["for_ngrams"] < matched < ORDER:
        fragment["first"][fragment["for_ngrams"]] = place
        fragment["for_ngrams"] += 1
        fragment["estimate"] += scorer.fluency * log_p
    else:
        fragment["ngrams_closed"] = 1
    return scorer.fluency * log_p


@step
def _read_network(scorer: Fluency, fragment: np.void, place: int) -> float:
    if scorer.context == 0:
        return 0.0
    row, source, last = scorer.symbols[place, 1], scorer.symbols[place, 2], fragment["last"]
    gain = scorer.context * judge(scorer.history, scorer.output, scorer.source[source], last, row)
    for index in range(HISTORY - 1, 0, -1):
        last[index] = last[index - 1]
    last[0] = row
    if not fragment["network_closed"]:
        fragment["first"][fragment["for_network"]] = place
        fragment["for_network"] += 1
        fragment["estimate"] += gain
        fragment["network_closed"] = fragment["for_network"] == HISTORY
    return gain
