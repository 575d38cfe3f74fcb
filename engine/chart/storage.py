"""The stored form of a chart.

`MWC`, a byte for the version, then a zlib stream: the length of a JSON header, the header,
and the arrays. Arrays are stored as differences, a byte plane at a time, which packs well.
Version 2 added the header's `doubts`.
"""

import json
import struct
import zlib
from dataclasses import astuple
from typing import Any

import numpy as np

from engine.arrays import offsets
from engine.chart.contexts import ALWAYS, NEVER, Context
from engine.chart.graph import SECOND_GAP, Chart, Graph, SourceText
from engine.chart.soundness import is_sound
from engine.chart.variables import Variable
from engine.compiled import Ints
from engine.errors import InputError
from engine.format_versions import check_format
from engine.schemas import conforms
from engine.text.tokens import SPACE, Word

FORMAT_VERSION = 2
_MAGIC = b"MWC"
_MOST_BYTES = 1 << 28
_DAMAGE = (
    zlib.error,
    struct.error,
    ValueError,
    LookupError,
    TypeError,
    OverflowError,
    RecursionError,
)
_HEADER = {
    "source": (str, [int], [str]),
    "doubts": [(str, float)],
    "language": str,
    "words": list,
    "variables": [(str, str, [str], int, int)],
    "contexts": list,
    "origins": [[str]],
    "lengths": [int],
}


def dump_chart(chart: Chart) -> bytes:
    graph, variables = chart.graph, chart.variables
    columns = [
        np.diff(graph.first_edge),
        _differences(graph.rule),
        _differences(graph.children[:, 0]),
        _differences(graph.children[:, 1]),
        graph.score.view(np.int32),
        np.diff(graph.first_symbol),
        graph.symbols - SECOND_GAP,
        _differences(graph.anchors[graph.symbols >= 0]),
        chart.rule_context,
        chart.rule_origins,
    ]
    header = {
        "source": chart.source[:3],
        "doubts": chart.source.doubts,
        "language": chart.language,
        "words": [_dump_word(word) for word in chart.words],
        "variables": [astuple(variable) for variable in variables],
        "contexts": [_dump_context(context, variables) for context in chart.contexts],
        "origins": chart.origins,
        "lengths": [len(column) for column in columns],
    }
    text = json.dumps(header, ensure_ascii=False, separators=(",", ":")).encode()
    planes = np.concatenate(columns).astype("<i4").view(np.uint8).reshape(-1, 4).T.tobytes()
    body = zlib.compress(struct.pack("<I", len(text)) + text + planes)
    return _MAGIC + bytes([FORMAT_VERSION]) + body


def load_chart(data: bytes | memoryview) -> Chart:
    if len(data) < 4 or bytes(data[:3]) != _MAGIC:
        raise InputError("This is not a stored chart.")
    check_chart_format(data)
    try:
        stream = zlib.decompressobj()
        body = stream.decompress(data[4:], _MOST_BYTES)
        chart = _parse(body)
        if stream.eof and is_sound(chart):
            return chart
    except (*_DAMAGE, RecursionError):
        pass
    raise InputError("This stored chart is damaged.")


def check_chart_format(data: bytes | memoryview) -> None:
    """Refuses a newer chart without unpacking it."""
    if len(data) > 3 and bytes(data[:3]) == _MAGIC:
        check_format("This chart", data[3], FORMAT_VERSION)


def _parse(body: bytes) -> Chart:
    (size,) = struct.unpack_from("<I", body)
    header = json.loads(body[4 : 4 + size])
    if not conforms(header, _HEADER):
        raise ValueError("The header has the wrong form.")
    planes = np.frombuffer(body, np.uint8, offset=4 + size).reshape(4, -1)
    numbers = planes.T.copy().view("<i4").ravel().astype(np.int32)
    columns = np.split(numbers, np.cumsum(header["lengths"])[:-1])
    degrees, rule, left, right, score, lengths, symbols, anchored, contexts, origins = columns
    symbols = symbols + np.int32(SECOND_GAP)
    anchors = np.full(len(symbols), -1, np.int32)
    anchors[symbols >= 0] = _sums(anchored)
    children = np.stack([_sums(left), _sums(right)], axis=1)
    variables = [
        Variable(name, kind, tuple(values), start, end)
        for name, kind, values, start, end in header["variables"]
    ]
    graph = Graph(
        offsets(degrees),
        _sums(rule),
        children,
        score.view(np.float32),
        offsets(lengths),
        symbols,
        anchors,
    )
    text, sentence_starts, wordings = header["source"]
    doubts = tuple((word, doubt) for word, doubt in header.get("doubts", ()))
    return Chart(
        SourceText(text, tuple(sentence_starts), tuple(wordings), doubts),
        header["language"],
        graph,
        tuple(map(_load_word, header["words"])),
        tuple(_load_context(context, variables) for context in header["contexts"]),
        contexts,
        tuple(map(tuple, header["origins"])),
        origins,
    )


def _differences(numbers: Ints) -> Ints:
    """Each number less the one before, with the sign in the lowest bit."""
    steps = np.diff(numbers, prepend=np.int32(0))
    return (steps << 1) ^ (steps >> 31)


def _sums(differences: Ints) -> Ints:
    return np.cumsum((differences >> 1) ^ -(differences & 1), dtype=np.int32)


def _dump_word(word: Word) -> str | list[str]:
    spaced = word.before == word.after == SPACE
    return word.text if spaced else [word.text, word.before, word.after]


def _load_word(stored: Any) -> Word:
    if isinstance(stored, str):
        return Word.of(stored)
    text, before, after = map(str, stored)
    return Word.of(text, before, after)


def _dump_context(context: Context, variables: tuple[Variable, ...]) -> Any:
    if context.variable is None:
        return context.truth
    branches = (_dump_context(branch, variables) for branch in context.branches)
    return [variables.index(context.variable), *branches]


def _load_context(stored: Any, variables: list[Variable]) -> Context:
    if isinstance(stored, bool):
        return ALWAYS if stored else NEVER
    variable = variables[stored[0]]
    branches = tuple(_load_context(branch, variables) for branch in stored[1:])
    is_ordered = all(not each.variable or each.variable.name > variable.name for each in branches)
    if not is_ordered or len(branches) != len(variable.values) or len(set(branches)) < 2:
        raise ValueError("A context is a reduced, ordered diagram.")
    return Context(variable, branches)
