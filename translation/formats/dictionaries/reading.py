"""Telling what kind of dictionary some files are, and indexing their entries."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

from engine.errors import InputError
from engine.lexicon.dictionary import Dictionary
from translation.formats.archives import unpack
from translation.formats.dictionaries import dictd
from translation.formats.dictionaries.pointers import Item, resolved
from translation.formats.dictionaries.tables import read_table_entries
from translation.formats.dictionaries.tbx import read_tbx_entries
from translation.formats.dictionaries.tei import read_tei
from translation.formats.files import InputFile
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import root_name
from translation.formats.tables import TABLE_SUFFIXES

_XML_SUFFIXES = (".tei", ".tbx", ".xml")
SUFFIXES = (".index", ".dict", ".dz", *_XML_SUFFIXES, *TABLE_SUFFIXES, ".txt", ".zip", ".gz")


def read_dictionary(
    paths: Sequence[Path],
    source_language: str,
    target_language: str,
    *,
    options: ReadOptions | None = None,
) -> Dictionary:
    """One dictionary from these files or archives. A dictd file's other half may lie beside it."""
    with ExitStack() as stack:
        files = [
            file
            for path in dictd.with_companions(paths)
            for file in _content(stack.enter_context(unpack(InputFile.at(path))))
        ]
        items = _items(files, (source_language, target_language), options or ReadOptions())
        dictionary = Dictionary.of(resolved(items), source_language, target_language)
    if not dictionary.size:
        raise InputError(
            f"{paths[0].name} holds no entries from {source_language} into {target_language}."
        )
    return dictionary


def _content(files: list[InputFile]) -> list[InputFile]:
    """An archive also holds licences and notes."""
    kinds = (".index", ".dict", ".dz", ".tei", ".tbx", *TABLE_SUFFIXES)
    return [file for file in files if file.suffix in kinds] or files


def _items(
    files: list[InputFile], languages: tuple[str, str], options: ReadOptions
) -> Iterator[Item]:
    for file in files:
        if not file.head(1):
            raise InputError(f"{file.name} is empty.")
        if dictd.is_half(file):
            other = dictd.other_half(file, files)
            if file.suffix == ".index":
                yield from dictd.read_dictd(file, other, options.encoding, languages)
        elif (root := root_name(file)) in ("tbx", "martif") or file.suffix == ".tbx":
            yield from read_tbx_entries(file, options.encoding, languages)
        elif root in ("tei", "tei.2", "teicorpus"):
            yield from read_tei(file, options.encoding, languages)
        elif file.suffix in _XML_SUFFIXES or (root and file.suffix not in TABLE_SUFFIXES):
            raise InputError(f"{file.name} is neither a TEI dictionary nor TBX.")
        else:
            yield from read_table_entries(file, options, languages)
