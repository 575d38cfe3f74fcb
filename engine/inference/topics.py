"""Telling when two places ask the same thing, so that one decision can hold for both."""

from engine.chart.variables import Variable
from engine.text.lemmas import lemma
from engine.text.tokens import words_of

_LONGEST = 150  # characters, so that a database can index it


def topic(source: str, language: str, variable: Variable) -> str:
    """A variable's name, with the source's words in place of their offsets."""
    place = f"@{variable.start}-{variable.end}"
    words = words_of(source[variable.start : variable.end], language)
    keys = (lemma(word.key, language) if variable.kind == "sense" else word.key for word in words)
    return variable.name.replace(place, f":{' '.join(keys)[:_LONGEST]}")
