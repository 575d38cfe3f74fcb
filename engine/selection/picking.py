"""Making the rest of a text follow a pick."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.chart.graph import Chart
from engine.compiled import Flags
from engine.selection.draft import Span
from engine.selection.recovery import FIRM, LOOSE, Recovered, recover
from engine.selection.writing import cased, spell, typed_gap
from engine.text.tokens import Token, tokenise


class Splice(NamedTuple):
    start: int
    end: int
    text: str


def typed_spans(chart: Chart, text: str, pins: Sequence[Span]) -> list[Span]:
    """The words that the chart would not have chosen, given the pins: a person put them there."""
    tokens = tokenise(text, chart.language)
    kept = _follow(chart, tokens, _held(tokens, pins)).kept
    return [(token.start, token.end) for token, same in zip(tokens, kept, strict=True) if not same]


def follow_ups(chart: Chart, text: str, held_spans: Sequence[Span]) -> list[Splice]:
    """The changes, from last to first, that the best reading with the held words makes elsewhere."""
    tokens = tokenise(text, chart.language)
    held = _held(tokens, held_spans)
    reading = _follow(chart, tokens, held)
    words, splices = cased(chart.source, reading.words), []
    for ours, theirs in _differences(reading, len(tokens)):
        start = tokens[ours.start - 1].end if ours.start else tokens[0].start
        end = tokens[ours.stop].start if ours.stop < len(tokens) else tokens[-1].end
        inside_held = any(first < start and end < last for first, last in held_spans)
        new = words[theirs.start : theirs.stop]
        if held[ours].any() or inside_held or any(word.is_code for word in new):
            continue
        # Codes and line breaks round the changed words stay; among them, they stop the change.
        inner = (tokens[ours.start].start, tokens[ours.stop - 1].end) if ours else (start, start)
        if not _is_layout(text[start:end]):
            before = (
                typed_gap(*words[theirs.start - 1 : theirs.start + 1])
                if 0 < theirs.start < len(words)
                else ""
            )
            after = (
                typed_gap(*words[theirs.stop - 1 : theirs.stop + 1])
                if new and theirs.stop < len(words)
                else ""
            )
            splices.append(Splice(start, end, before + spell(new) + after))
        elif ours and new and not _is_layout(text[inner[0] : inner[1]]):
            splices.append(Splice(*inner, spell(new)))
    return splices[::-1]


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


def _follow(chart: Chart, tokens: Sequence[Token], held: Flags) -> Recovered:
    return recover(chart, [token.word for token in tokens], np.where(held, FIRM, LOOSE))


def _differences(reading: Recovered, size: int) -> Iterator[tuple[range, range]]:
    """Each stretch of the text that the reading lacks, with the reading's words in its place."""
    positions = enumerate(reading.positions.tolist())
    shared = [(ours, theirs) for theirs, ours in positions if ours >= 0 and reading.kept[ours]]
    for before, after in pairwise([(-1, -1), *shared, (size, len(reading.words))]):
        ours, theirs = range(before[0] + 1, after[0]), range(before[1] + 1, after[1])
        if ours or theirs:
            yield ours, theirs
