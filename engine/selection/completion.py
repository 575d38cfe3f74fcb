"""Continuing whatever a revisor has typed so far."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.chart.graph import Chart
from engine.selection.recovery import Recovered, differences, recover_with
from engine.selection.writing import typed_gap, write
from engine.text.codes import find_codes, is_well_nested
from engine.text.tokens import Word, tokenise

# From the source text, the words before, and the first letters of a word: that word, if known.
WordGuesser = Callable[[str, Sequence[Word], str], str | None]

_EDIT = 4.0
_LAST_WORD = 1.5  # times as costly: what follows depends on it most
_SKIP = 0.8
_EXTRA = 0.7
_UNFINISHED_WORD = 2.8


def complete(chart: Chart, prefix: str, guess: WordGuesser | None = None) -> str:
    """What to append to the prefix."""
    tokens = tokenise(prefix, chart.language)
    typed = [token.word for token in tokens]
    is_open = bool(tokens) and tokens[-1].end == len(prefix) and prefix[-1].isalnum()
    reading = _recover_start(chart, typed, is_open)
    ending = ""
    if is_open:
        at_last = np.flatnonzero(reading.positions == len(typed) - 1)
        found = [reading.words[at].word.text for at in at_last]
        whole = next((word for word in found if _starts(word, typed[-1].text)), None)
        if (
            whole is None
            and guess
            and (whole := guess(chart.source.text, typed[:-1], typed[-1].text))
        ):
            reading = _recover_start(chart, [*typed[:-1], Word.of(whole)], False)
        ending = whole[len(typed[-1].text) :] if whole else ""
    return ending + _rest(chart, reading, prefix + ending, typed)


def _starts(word: str, letters: str) -> bool:
    return word.lower().startswith(letters.lower())


def _recover_start(chart: Chart, typed: list[Word], is_open: bool) -> Recovered:
    costs = np.full(len(typed), _EDIT)
    costs[-1:] *= _UNFINISHED_WORD if is_open else _LAST_WORD
    replace = differences(chart, typed)
    if is_open:
        replace[-1] = [not _starts(word.text, typed[-1].text) for word in chart.words]
    extra = np.append(np.full(len(typed), _EXTRA * _EDIT), 0)
    return recover_with(chart, typed, replace * costs[:, None], _SKIP * costs, extra)


def _rest(chart: Chart, reading: Recovered, prefix: str, typed: list[Word]) -> str:
    """The reading's words after the prefix, with those of its codes that are still wanted."""
    following = np.flatnonzero(reading.positions == ~len(typed))
    text, tokens = write(chart, reading.words)
    if not typed:
        return _unused(text, prefix).lstrip() if prefix else text
    first = int(following[0]) if len(following) else len(tokens)
    rest = _unused(text[tokens[first - 1].end :] if first else " " + text, prefix)
    if prefix[-1].isspace():
        return rest.lstrip()
    if first < len(tokens) and not (
        first and tokens[first - 1].word.identity == typed[-1].identity
    ):
        return typed_gap(typed[-1], tokens[first].word) + rest.lstrip()
    return rest


def _unused(rest: str, prefix: str) -> str:
    """Without the codes that the prefix already has, and without pairs if they would not nest."""
    codes = list(find_codes(rest))
    for code in codes:
        if code.tag in prefix:
            rest = rest.replace(code.tag, "")
    if not is_well_nested(prefix + rest):
        for code in codes:
            rest = rest if code.kind == "lone" else rest.replace(code.tag, "")
    return rest
