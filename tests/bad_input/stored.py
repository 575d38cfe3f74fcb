"""What Manyways stored itself, and a disk or a person has changed since. Kernels then run on it."""

import struct
import tempfile
import zlib
from contextlib import suppress
from itertools import islice
from pathlib import Path

import numpy as np

from engine.chart.graph import NoReading
from engine.chart.storage import dump_chart, load_chart
from engine.chart.variables import Decision
from engine.lexicon.dictionary import Dictionary
from engine.model.trained import Model
from engine.selection.selection import Selection
from tests.bad_input.harness import SAMPLES, Parser, written
from tests.bad_input.resources import look_up
from tests.engine.grammar.helpers import builtin
from tests.engine.toy_language import select, toy_model
from translation.formats.dictionaries import read_dictionary

SOURCE = "You see the <g1>window</g1> in the room.<x2/> Teachers like the English book."


def chart_parts():
    """The inside of the zlib stream, whose checksum would refuse any change to the outside."""
    stored = dump_chart(builtin(SOURCE, "fr"))
    body = zlib.decompress(stored[4:])
    end = 4 + struct.unpack_from("<I", body)[0]
    planes = np.frombuffer(body[end:], np.uint8).reshape(4, -1)
    return {"header": body[4:end], "numbers": " ".join(map(str, _numbers(planes))).encode()}


def _numbers(planes):
    return planes.T.copy().view("<i4").ravel()


def stored_chart(parts):
    words = parts["numbers"].split()
    numbers = [int(word[:12]) if word.removeprefix(b"-").isdigit() else -1 for word in words]
    planes = np.array(numbers, np.int64).astype("<i4").view(np.uint8).reshape(-1, 4).T.tobytes()
    body = struct.pack("<I", len(parts["header"])) + parts["header"] + planes
    return b"MWC\1" + zlib.compress(body, 1)


def revise(parts, folder):
    chart = load_chart(stored_chart(parts))
    selection = Selection(chart)
    draft = selection.draft()
    for choice in draft.choices[:1]:
        with suppress(NoReading):
            selection.pick(draft, choice, choice.options[-1])
    for variable in chart.variables[:1]:
        with suppress(NoReading):
            Selection(chart, [Decision(variable.name, variable.values[-1])]).text()
    selection.complete("Vous voyez le g")
    return list(islice(selection.translations(), 3))


def _saved(save):
    with tempfile.TemporaryDirectory() as folder:
        save(Path(folder, "saved"))
        files = sorted(path for path in Path(folder).rglob("*") if path.is_file())
        return {path.name: path.read_bytes() for path in files}


def translate(parts, folder):
    (folder / "qab").mkdir(exist_ok=True)
    written(parts, folder / "qab")
    return select("The red cat sees the queen 7 times.", Model.load(folder, "qab")).draft()


PARSERS = {
    "stored chart": Parser(chart_parts, revise),
    "stored model": Parser(lambda: _saved(toy_model().save), translate),
    "stored dictionary": Parser(
        lambda: _saved(read_dictionary([SAMPLES / "words.tsv"], "en", "fr").save),
        lambda parts, folder: look_up(Dictionary(parts["saved"])),
    ),
}
