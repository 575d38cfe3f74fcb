"""simplemma's dictionaries in a form that opens at once, and that processes share.

simplemma unpacks each into a `dict`, which takes up to two seconds and 200 MB in every process.
Here that happens once for a machine. The result is a hash table in the user's cache folder: the
offsets of its buckets, then the buckets, in which each form and its lemma follow a marker byte.
"""

import mmap
import os
import tempfile
import threading
import zlib
from array import array
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib.metadata import version
from itertools import accumulate
from pathlib import Path

from simplemma.strategies import DefaultDictionaryFactory

_BUCKETS = 1 << 17
_HEAD = 4 * (_BUCKETS + 1)
_FORM, _LEMMA = b"\xfe", b"\xff"  # never part of UTF-8


class WordList(Mapping[str, str]):
    """From a word's form to its lemma."""

    def __init__(self, data: bytes | mmap.mmap) -> None:
        self._data, self._starts = data, memoryview(data)[:_HEAD].cast("I")

    @classmethod
    def of(cls, lemmas: Mapping[str, str]) -> "WordList":
        buckets = [bytearray() for _ in range(_BUCKETS)]
        for form, lemma in lemmas.items():
            key = form.encode()
            buckets[zlib.crc32(key) % _BUCKETS] += _FORM + key + _LEMMA + lemma.encode()
        starts = array("I", accumulate(map(len, buckets), initial=_HEAD))
        return cls(b"".join([starts.tobytes(), *buckets, _FORM]))

    @classmethod
    def open(cls, path: Path) -> "WordList":
        """Raises `ValueError` if the file was cut short."""
        with path.open("rb") as file:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        if len(data) <= _HEAD or len(data) != (opened := cls(data))._starts[-1] + 1:
            raise ValueError(f"{path} is incomplete.")
        return opened

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
            with Path(scratch, path.name).open("wb") as file:
                file.write(self._data)
                os.fsync(file)
            Path(scratch, path.name).replace(path)

    def get(self, form: str, default: None = None) -> str | None:  # type: ignore[override]
        key = form.encode(errors="surrogatepass")
        bucket, wanted = zlib.crc32(key) % _BUCKETS, _FORM + key + _LEMMA
        at = self._data.find(wanted, self._starts[bucket], self._starts[bucket + 1])
        if at < 0:
            return default
        return self._data[at + len(wanted) : self._data.find(_FORM, at + 1)].decode()

    def __getitem__(self, form: str) -> str:
        if (lemma := self.get(form)) is None:
            raise KeyError(form)
        return lemma

    def __iter__(self) -> Iterator[str]:
        entries = self._data[_HEAD + 1 : -1].split(_FORM)
        return (entry.partition(_LEMMA)[0].decode() for entry in entries if entry)

    def __len__(self) -> int:
        return self._data[_HEAD:].count(_LEMMA)


class WordLists:
    """A dictionary factory for simplemma. A language that it lacks raises `ValueError`."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._loading = folder, threading.Lock()
        self._loaded: dict[str, WordList] = {}

    def get_dictionary(self, lang: str) -> WordList:
        if lang not in self._loaded:
            with self._loading:
                if lang not in self._loaded:
                    self._loaded[lang] = self._load(lang)
        return self._loaded[lang]

    def _load(self, language: str) -> WordList:
        path = self._folder / f"{language}-{version('simplemma')}.words"
        with suppress(OSError, ValueError):
            return WordList.open(path)
        words = WordList.of(DefaultDictionaryFactory(cache_max_size=0).get_dictionary(language))
        with suppress(OSError):  # without a cache, each process keeps its own
            words.save(path)
            return WordList.open(path)
        return words
