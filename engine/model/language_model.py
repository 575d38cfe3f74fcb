"""An n-gram model with modified Kneser-Ney smoothing (Chen and Goodman 1998), as an automaton.

A state is a history that the model knows. Reading a word either follows a transition, or backs
off to the history without its first word.
"""

from typing import NamedTuple

import numpy as np

from engine.arrays import offsets, row_of_each
from engine.compiled import Flags, Floats, Ints, Records, kernel, step
from engine.corpus.vocabulary import SENTENCE_END, SENTENCE_START

ORDER = 5
NO_HISTORY = 0
AFTER_START = 1 + SENTENCE_START

_TRANSITION = np.dtype([("key", np.int64), ("log_p", np.float32), ("next", np.int32)])
_STATE = np.dtype([("backoff", np.float32), ("shorter", np.int32), ("length", np.int32)])
_EMPTY = -1


class LanguageModel(NamedTuple):
    transitions: Records  # a hash table on (state, word)
    states: Records


class _Grams(NamedTuple):
    """The n-grams of one length. `prefix` and `suffix` number those one word shorter."""

    prefix: Ints
    word: Ints
    suffix: Ints
    counts: Ints
    starts_sentence: Flags


def estimate_language_model(words: Ints, starts: Ints, vocabulary: int) -> LanguageModel:
    levels = _count(words, starts, vocabulary)
    first_state = offsets([1, *(len(grams.word) for grams in levels[:-1])])
    states = np.zeros(first_state[-1], _STATE)
    keys, log_ps, following = [], [], []
    shorter_p: Floats = np.array([1 / (vocabulary - 1)])
    for length, grams in enumerate(levels, 1):
        counts = grams.counts
        if length < ORDER:
            continuations = np.bincount(levels[length].suffix, minlength=len(counts))
            counts = np.where(grams.starts_sentence, counts * (length > 1), continuations)
        p, backoff = _interpolated(counts, grams.prefix, shorter_p[grams.suffix], len(shorter_p))
        states["backoff"][first_state[length - 1] : first_state[length]] = np.log(backoff)
        state = grams.suffix + first_state[length - 1]
        if length < ORDER:
            own = states[first_state[length] : first_state[length + 1]]
            own["shorter"], own["length"] = state, length
            state = np.arange(first_state[length], first_state[length + 1])
        keys.append((grams.prefix + first_state[length - 1]).astype(np.int64) << 32 | grams.word)
        log_ps.append(np.log(p))
        following.append(state)
        shorter_p = p
    key = np.concatenate(keys)
    transitions = np.zeros(2 * len(key), _TRANSITION)
    transitions["key"] = _EMPTY
    slots = _place(transitions, key)
    transitions["log_p"][slots] = np.concatenate(log_ps)
    transitions["next"][slots] = np.concatenate(following)
    return LanguageModel(transitions, states)


def _count(words: Ints, starts: Ints, vocabulary: int) -> list[_Grams]:
    padded_starts = offsets(np.diff(starts) + 2)
    text = np.full(padded_starts[-1], SENTENCE_END, np.int64)
    text[padded_starts[:-1]] = SENTENCE_START
    text[np.arange(len(words)) + 2 * row_of_each(starts) + 1] = words
    every, none = np.arange(vocabulary), np.zeros(vocabulary, np.int64)
    counts = np.bincount(text, minlength=vocabulary)
    levels = [_Grams(none, every, none, counts, every == SENTENCE_START)]
    begins, gram_at = np.arange(len(text)), text.copy()
    for length in range(2, ORDER + 1):
        begins = begins[text[begins + length - 2] != SENTENCE_END]
        keys = gram_at[begins] * vocabulary + text[begins + length - 1]
        unique, gram, counts = np.unique(keys, return_inverse=True, return_counts=True)
        prefix, word = divmod(unique, vocabulary)
        suffix = np.empty_like(unique)
        suffix[gram] = gram_at[begins + 1]
        levels.append(_Grams(prefix, word, suffix, counts, levels[-1].starts_sentence[prefix]))
        gram_at[begins] = gram
    return levels


def _interpolated(
    counts: Ints, history: Ints, shorter_p: Floats, histories: int
) -> tuple[Floats, Floats]:
    discount = _discounts(counts)[np.minimum(counts, 3)]
    total = np.bincount(history, counts, histories)
    spared = np.bincount(history, discount, histories)
    backoff = np.divide(spared, total, out=np.ones(histories), where=total > 0)
    own = (counts - discount) / np.maximum(total[history], 1)
    return own + backoff[history] * shorter_p, backoff


def _discounts(counts: Ints) -> Floats:
    """For counts of 0, 1, 2 and more. The bounds keep a tiny corpus from giving nonsense."""
    seen = np.bincount(np.minimum(counts, 5), minlength=6)[1:5] + 1.0
    times = np.arange(1, 4)
    discounts = times - (times + 1) * seen[0] / (seen[0] + 2 * seen[1]) * seen[1:] / seen[:-1]
    return np.append(0, np.clip(discounts, 0.3, times - 0.05))


@step
def _slot(transitions: Records, key: int) -> int:
    """Where the key is, or the empty slot where it belongs."""
    slot = (((key * 0x2545F4914F6CDD1D) >> 33 & 0x7FFFFFFF) * len(transitions)) >> 31
    while transitions[slot]["key"] != key and transitions[slot]["key"] != _EMPTY:
        slot = slot + 1 if slot + 1 < len(transitions) else 0
    return slot


@kernel
def _place(transitions: Records, keys: Ints) -> Ints:
    slots = np.empty_like(keys)
    for index in range(len(keys)):
        slots[index] = _slot(transitions, keys[index])
        transitions[slots[index]]["key"] = keys[index]
    return slots


@step
def advance(model: LanguageModel, state: int, word: int) -> tuple[float, int, int]:
    """The word's log-probability, the next state, and the length of the n-gram that matched."""
    log_p = 0.0
    while True:
        found = model.transitions[_slot(model.transitions, state << 32 | word)]
        if found["key"] != _EMPTY:
            return log_p + found["log_p"], found["next"], model.states[state]["length"] + 1
        log_p += model.states[state]["backoff"]
        state = model.states[state]["shorter"]


@kernel
def next_word_scores(model: LanguageModel, history: Ints, words: Ints) -> Floats:
    """The log-probability of each of the words, in a sentence that begins with `history`."""
    state, scores = AFTER_START, np.empty(len(words))
    for word in history:
        state = advance(model, state, word)[1]
    for index in range(len(words)):
        scores[index] = advance(model, state, words[index])[0]
    return scores
