"""Making the rest of a text follow a pick."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.chart.graph import Chart
from engine.compiled import Flags
from engine.selection.draft import Span
from engine.selection.recovery import FIRM, LOOSE, Recovered, recover
from engine.selection.typed_words import Typing
from engine.selection.writing import cased, spell
from engine.text.tokens import Token, Word, tokenise


class Splice(NamedTuple):
    start: int
    end: int
    text: str


def put_in(
    before: Chart,
    after: Chart,
    text: str,
    picked: Splice,
    pins: Sequence[Span],
    typing: Typing | None,
) -> tuple[str, list[Span]]:
    """The text with a pick and what follows from it, and where its pins now lie.

    The charts are those before and after the pick's decisions. Where the text already departed
    from the chart, a person chose so, and the pick changes nothing.
    """
    typed, added = (typing.spans, typing.added) if typing else ((), [])
    tokens = tokenise(text, before.language)
    reading = _follow(before, tokens, _held(tokens, [*pins, *typed]), _held(tokens, added))
    departed = [(t.start, t.end) for t, same in zip(tokens, reading.kept, strict=True) if not same]
    left_out = {reading.words[at].word.identity for at in np.flatnonzero(reading.positions < 0)}
    own, added = (spliced(text, spans, picked)[1] for spans in ([*departed, *typed], added))
    text, pins = spliced(text, pins, picked)
    pins.append((picked.start, picked.start + len(picked.text)))
    for change in _follow_ups(after, text, pins + own, added, left_out):
        text, pins = spliced(text, pins, change)
    return text, sorted(pins)


def _follow_ups(
    chart: Chart, text: str, held_spans: Sequence[Span], added: Sequence[Span], left_out: set[str]
) -> list[Splice]:
    """What the best reading with the held words changes elsewhere, from last to first."""
    tokens = tokenise(text, chart.language)
    held = _held(tokens, held_spans)
    reading = _follow(chart, tokens, held, _held(tokens, added))
    words, splices = cased(chart.source, reading.words), []
    for ours, theirs in _differences(reading, words, tokens, held):
        new = [
            words[at]
            for at in theirs
            if reading.positions[at] >= 0 or words[at].identity not in left_out
        ]
        is_void = not (ours or new) or any(word.is_code for word in new)
        splice = None if is_void else _splice(text, tokens, ours, new)
        if splice and not any(a < splice.start and splice.end < b for a, b in held_spans):
            splices.append(splice)
    return splices[::-1]


def _splice(text: str, tokens: Sequence[Token], old: range, new: list[Word]) -> Splice | None:
    """Codes and line breaks round the old words stay; among them, they stop the change."""
    before, after = tokens[max(0, old.start - 1) : old.start], tokens[old.stop : old.stop + 1]
    start, end = (
        before[0].end if before else tokens[0].start,
        after[0].start if after else tokens[-1].end,
    )
    if not _is_layout(text[start:end]):
        left, right = ([token.word._replace(text="") for token in side] for side in (before, after))
        return Splice(start, end, spell([*left, *new, *right]))
    if old and new and not _is_layout(text[tokens[old[0]].start : tokens[old[-1]].end]):
        return Splice(tokens[old[0]].start, tokens[old[-1]].end, spell(new))
    return None


def spliced(text: str, spans: Sequence[Span], splice: Splice) -> tuple[str, list[Span]]:
    """The new text, and where those of the spans that it leaves whole now lie."""
    growth = len(splice.text) - (splice.end - splice.start)
    moved = [
        (start, end) if end <= splice.start else (start + growth, end + growth)
        for start, end in spans
        if end <= splice.start or start >= splice.end
    ]
    return text[: splice.start] + splice.text + text[splice.end :], moved


def _is_layout(text: str) -> bool:
    return any(mark in text for mark in "<\n\t")


def _held(tokens: Sequence[Token], spans: Sequence[Span]) -> Flags:
    return np.array([any(a < t.end and t.start < b for a, b in spans) for t in tokens], np.bool_)


def _follow(chart: Chart, tokens: Sequence[Token], held: Flags, added: Flags) -> Recovered:
    return recover(chart, [token.word for token in tokens], np.where(held, FIRM, LOOSE), added)


def _differences(
    reading: Recovered, words: Sequence[Word], tokens: Sequence[Token], held: Flags
) -> Iterator[tuple[range, list[int]]]:
    """Each stretch of the text that may and must change, with the reading's words for it."""
    positions = reading.positions
    # The case counts too: a word that no longer starts the sentence loses its capital.
    same = [
        at
        for at, word in zip(positions, words, strict=True)
        if at >= 0 and tokens[at].word.text == word.text
    ]
    for before, after in pairwise(
        [-1, *np.union1d(same, np.flatnonzero(held)).astype(int), len(tokens)]
    ):
        inside = (before < positions) & (positions < after)
        extra = (positions < 0) & (before < ~positions) & (~positions <= after)
        # Next to a held word, an extra one is most likely what that word replaced.
        beside_held = held[max(before, 0) : after + 1].any()
        theirs = np.flatnonzero(inside if beside_held else inside | extra).tolist()
        if theirs or after > before + 1:
            yield range(before + 1, after), theirs
