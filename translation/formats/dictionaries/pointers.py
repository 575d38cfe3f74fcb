"""Entries that only point at another headword, as abbreviations and variant spellings do."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.lexicon.entries import Entry


class Pointer(NamedTuple):
    headword: str
    target: str


Item = Entry | Pointer


def resolved(items: Iterable[Item]) -> Iterator[Entry]:
    """A pointer takes the senses of its target, and names the target in their glosses."""
    entries: defaultdict[str, list[Entry]] = defaultdict(list)
    pointers: dict[Pointer, None] = {}
    for item in items:
        if isinstance(item, Pointer):
            pointers[item] = None
        elif item.headword and item.senses:
            entries[item.headword].append(item)
            yield item
    for headword, target in pointers:
        for entry in entries.get(target, ()) if headword and headword != target else ():
            senses = (s._replace(gloss=f"{target}; {s.gloss}".strip("; ")) for s in entry.senses)
            yield Entry(headword, tuple(senses), entry.part_of_speech)
