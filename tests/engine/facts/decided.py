"""Short ways to chart one translation and to read it under decisions."""

from engine.chart.variables import Decision
from engine.selection.selection import Selection
from tests.engine.packing.packed import packed

NAMES = {"formal": "address", "familiar": "address", "one": "readers", "many": "readers"}


def stated(*values, **genders):
    return [
        *(Decision(f"fact:{NAMES[value]}", value) for value in values),
        *(Decision(f"fact:gender:{person}", value) for person, value in genders.items()),
    ]


def under(source, language, text, *values, **genders):
    return Selection(packed(source, text, language=language), stated(*values, **genders)).text()
