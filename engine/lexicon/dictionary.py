"""A bilingual dictionary in its stored form, which opens at once and which processes share.

One file holds a signature, the length of a JSON description, the description, the sorted 64-bit
hashes of all keys, where each key's record starts, and the records as JSON. There are four kinds
of key: a headword's, for its entries; the beginning of a longer key, with no record; a word after
`_CONTAINING`, for the keys of the idioms that have it; and a `_gender_key`, for a noun's genders.
Files may lack the last kind.
"""

import json
import mmap
import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from engine.errors import InputError
from engine.format_versions import check_format
from engine.languages import base_language
from engine.lexicon.entries import Entry, Sense
from engine.lexicon.keys import SLOTS, beginnings, headword_keys
from engine.lexicon.lemmatiser import readings
from engine.lexicon.word_classes import word_classes
from engine.schemas import conforms

FORMAT_VERSION = 1

_SIGNATURE = b"Manyways dict\n\0\0"
_HEAD = struct.Struct("<16sQ")
_CONTAINING = "\t"
_MOST_IDIOMS = 500
_LONGEST_HEADWORD = 1000  # every beginning of a key is indexed
_DESCRIPTION = {"source_language": str, "target_language": str, str: int}
_ENTRIES = [(str, [([str], str, [str])], str)]
_to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Dictionary:
    def __init__(self, data: bytes | mmap.mmap, name: str = "The dictionary") -> None:
        self._data, self._name = data, name
        if len(data) < _HEAD.size or data[: len(_SIGNATURE)] != _SIGNATURE:
            raise InputError(f"{name} is not a stored dictionary.")
        start = _HEAD.size + _HEAD.unpack_from(data)[1]
        description = self._parsed(data[_HEAD.size : start], dict)
        try:
            self._map(description, start)
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, IndexError, OverflowError) as error:
            raise self._damage() from error

    @classmethod
    def open(cls, path: Path) -> "Dictionary":
        with path.open("rb") as file:
            empty = not path.stat().st_size
            data = b"" if empty else mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        return cls(data, path.name)

    @classmethod
    def of(
        cls, entries: Iterable[Entry], source_language: str, target_language: str
    ) -> "Dictionary":
        """Index these entries, in memory."""
        by_key: defaultdict[str, list[str]] = defaultdict(list)
        size, genders = 0, defaultdict[str, list[str]](list)
        for entry in (each for each in entries if len(each.headword) <= _LONGEST_HEADWORD):
            record, keys = _to_json(entry[:3]), headword_keys(entry, source_language)
            size += bool(keys)
            for key in keys:
                by_key[key].append(record)
            for noun, gender in entry.translation_genders:
                genders[_gender_key(noun, target_language)].append(gender)
            if entry.gender:
                genders[_gender_key(entry.headword, source_language)].append(entry.gender)
        description = {
            "format_version": FORMAT_VERSION,
            "source_language": source_language,
            "target_language": target_language,
            "entries": size,
        }
        of_nouns = ((key, _to_json(list(dict.fromkeys(own)))) for key, own in genders.items())
        return cls(_packed(description, chain(_records(by_key, source_language), of_nouns)))

    def save(self, path: Path) -> None:
        path.write_bytes(self._data)

    def holds(self, key: str) -> bool:
        return self._place(key) is not None

    def entries(self, key: str) -> list[Entry]:
        """The entries under a key, which for a single word is that word in lower case."""
        return [
            Entry(headword, tuple(Sense(tuple(t), g, tuple(ls)) for t, g, ls in senses), part)
            for headword, senses, part in self._record(key, _ENTRIES)
        ]

    def genders(self, noun: str, language: str) -> list[str]:
        """Those that it states for a noun of either of its languages."""
        return self._record(_gender_key(noun, language), [str])

    def idioms_with(self, word: str) -> list[str]:
        """The keys of the idioms and compound terms that have this word, the shortest first."""
        return self._record(_CONTAINING + word, [str])

    def _map(self, description: dict[str, Any], start: int) -> None:
        check_format("This dictionary", description["format_version"], FORMAT_VERSION)
        if not conforms(description, _DESCRIPTION):
            raise self._damage()
        self.source_language: str = description["source_language"]
        self.target_language: str = description["target_language"]
        self.size: int = description["entries"]
        keys = description["keys"]
        self._hashes = np.frombuffer(self._data, "<i8", keys, start)
        self._starts = np.frombuffer(self._data, "<i8", keys + 1, start + 8 * keys)
        self._first_record = start + 16 * keys + 8
        if self._first_record + self._starts[-1] != len(self._data):
            raise self._damage()

    def _place(self, key: str) -> int | None:
        wanted = _hash(key)
        at = int(self._hashes.searchsorted(wanted))
        return at if at < len(self._hashes) and self._hashes[at] == wanted else None

    def _record(self, key: str, schema: Any) -> list[Any]:
        if (at := self._place(key)) is None:
            return []
        start, end = (self._starts[at : at + 2] + self._first_record).tolist()
        return self._parsed(self._data[start:end] or b"[]", schema)

    def _parsed(self, data: bytes, schema: Any) -> Any:
        try:
            value = json.loads(data)
        except (ValueError, RecursionError) as error:
            raise self._damage() from error
        if not conforms(value, schema):
            raise self._damage()
        return value

    def _damage(self) -> InputError:
        return InputError(f"{self._name} is damaged or cut short; import the dictionary again.")


def _gender_key(noun: str, language: str) -> str:
    return f"\n{base_language(language)} {noun.lower()}"


def _hash(key: str) -> int:
    digest = blake2b(key.encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


def _records(by_key: dict[str, list[str]], language: str) -> Iterator[tuple[str, str]]:
    for key, entries in by_key.items():
        yield key, f"[{','.join(dict.fromkeys(entries))}]"
    idioms = sorted((key for key in by_key if " " in key), key=lambda key: key.count(" "))
    for beginning in {beginning for key in idioms for beginning in beginnings(key)}:
        yield beginning, ""
    passed_over = word_classes(language).negative | set(SLOTS)
    containing: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for key in idioms:
        for word in set(key.split()) - passed_over:
            for reading in readings(word, language):
                is_word = not reading.inflected or (reading.base in by_key and not reading.weak)
                if is_word and len(containing[reading.base]) < _MOST_IDIOMS:
                    containing[reading.base][key] = None
    for word, keys in containing.items():
        yield _CONTAINING + word, _to_json(list(keys))


def _packed(description: dict[str, Any], records: Iterable[tuple[str, str]]) -> bytes:
    by_hash = {_hash(key): record.encode() for key, record in records}
    hashes = sorted(by_hash)
    ordered = [by_hash[each] for each in hashes]
    starts = np.cumsum([0, *map(len, ordered)]).astype("<i8")
    text = _to_json(description | {"keys": len(hashes)}).encode()
    text += b" " * (-len(text) % 8)  # so that the arrays are aligned
    head = _HEAD.pack(_SIGNATURE, len(text)) + text
    return b"".join([head, np.array(hashes, "<i8").tobytes(), starts.tobytes(), *ordered])
