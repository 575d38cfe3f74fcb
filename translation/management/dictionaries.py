"""The option `--dictionary fr-de=PATH`, for the commands that need no database."""

import hashlib
import tempfile
from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from engine.cache_folder import cache_folder
from engine.errors import InputError
from engine.languages import base_language
from engine.lexicon.dictionary import FORMAT_VERSION, Dictionary
from engine.lexicon.lookup import Lexicon
from translation.formats.dictionaries import read_dictionary
from translation.formats.dictionaries.dictd import with_companions
from translation.formats.language_labels import language_tag

_CACHED_FROM_BYTES = 200_000


class DictionaryArgument(NamedTuple):
    source_language: str
    target_language: str
    path: Path

    @classmethod
    def parse(cls, text: str) -> "DictionaryArgument":
        pair, _, path = text.partition("=")
        # In `en-pt-BR`, a language is in lower case and a region is not.
        parts = pair.split("-")
        cuts = sorted(range(1, len(parts)), key=lambda cut: not parts[cut].islower())
        for cut in cuts if path else ():
            source, target = (language_tag("-".join(tag)) for tag in (parts[:cut], parts[cut:]))
            if source and target:
                return cls(
                    source, target, Path(path).expanduser() if path[:2] == "~/" else Path(path)
                )
        raise InputError(
            f"--dictionary takes two languages and a file, as fr-de=PATH, not {text!r}."
        )

    def translates(self, source_language: str, target_language: str) -> bool:
        own, wanted = self[:2], (source_language, target_language)
        return list(map(base_language, own)) == list(map(base_language, wanted))

    def load(self) -> Dictionary:
        """A large dictionary is indexed once, and its stored form kept in the user's cache."""
        files = with_companions([self.path])
        if sum(file.stat().st_size for file in files) < _CACHED_FROM_BYTES:
            return self._read()
        cached = cache_folder("manyways", "dictionaries") / f"{self._digest(files)}.dictionary"
        with suppress(OSError, InputError):
            return Dictionary.open(cached)
        dictionary = self._read()
        with suppress(OSError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=cached.parent) as folder:
                dictionary.save(new := Path(folder) / cached.name)
                new.replace(cached)
        return dictionary

    def _read(self) -> Dictionary:
        return read_dictionary([self.path], self.source_language, self.target_language)

    def _digest(self, files: Sequence[Path]) -> str:
        digest = hashlib.sha256(
            f"{FORMAT_VERSION} with genders {self[:2]} {self.path.name}".encode()
        )
        for file in files:
            with file.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
        return digest.hexdigest()[:32]


def add_dictionary_argument(parser: ArgumentParser, *, required: bool = False) -> None:
    parser.add_argument(
        "--dictionary",
        action="append",
        default=[],
        required=required,
        metavar="FROM-TO=PATH",
        help="a dictionary: dictd (its .index file), TEI, TBX or a table; may repeat",
    )


def lexicon_for(
    arguments: Iterable[str], source_language: str, target_language: str
) -> Lexicon | None:
    """The dictionaries of this pair among the values of `--dictionary`, if there are any."""
    given = map(DictionaryArgument.parse, arguments)
    dictionaries = [
        each.load() for each in given if each.translates(source_language, target_language)
    ]
    return Lexicon(dictionaries) if dictionaries else None
