"""Memories and corpora of any supported kind, as a stream of pairs in coded text."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

from engine.errors import InputError
from translation.formats.aligned import pair_files, read_aligned, split_name
from translation.formats.archives import unpack
from translation.formats.bilingual_documents import is_bilingual_document, read_document_units
from translation.formats.bilingual_tables import read_table_units
from translation.formats.decoding import detect_encoding
from translation.formats.files import InputFile
from translation.formats.language_labels import closest_pair
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import root_name
from translation.formats.tables import TABLE_SUFFIXES
from translation.formats.tmx import read_tmx
from translation.formats.units import NoPairs, Unit


def read_corpus(
    paths: Sequence[Path],
    source_language: str,
    target_language: str,
    *,
    options: ReadOptions | None = None,
) -> Iterator[tuple[str, str]]:
    """The source and target of each unit."""
    for unit in read_units(paths, source_language, target_language, options=options):
        yield unit.source, unit.target


def read_units(
    paths: Sequence[Path],
    source_language: str,
    target_language: str,
    *,
    options: ReadOptions | None = None,
) -> Iterator[Unit]:
    """The units of all the files, and of those inside archives.

    Files for other languages are passed over; `NoPairs` is raised if that leaves nothing.
    """
    absent: list[NoPairs] = []
    with ExitStack() as stack:
        files = [f for path in paths for f in stack.enter_context(unpack(_named(path, paths)))]
        readers = _readers(files, source_language, target_language, options or ReadOptions())
        if not readers:
            raise _nothing_to_read(files, source_language, target_language)
        for reader in readers:
            try:
                yield from reader
            except NoPairs as error:
                absent.append(error)
    if len(absent) == len(readers):
        raise absent[0]


def corpus_paths(prefix_or_file: str, source_language: str, target_language: str) -> list[Path]:
    """The file of that name, or else the two line-aligned files with that prefix."""
    path, languages = Path(prefix_or_file), [source_language, target_language]
    found = {}
    for sibling in sorted(path.parent.iterdir(), reverse=True) if path.parent.is_dir() else []:
        split = split_name(sibling.name, languages)
        if split and path.name in (split[0], split[0][:-1]) and sibling.is_file():
            found[split[1]] = sibling
    if pair := closest_pair(source_language, target_language, found):
        return [found[language] for language in pair]
    if path.is_file():
        return [path]
    if not found:
        raise InputError(
            f"There is no file {path}, nor {path}.{source_language} and {path}.{target_language}."
        )
    present = next(iter(found.values()))
    missing = target_language if split_name(present.name, [source_language]) else source_language
    raise InputError(f"There is no file {path}.{missing} to go with {present}.")


def _named(path: Path, paths: Sequence[Path]) -> InputFile:
    """Files of one name are told apart by their folders."""
    file = InputFile.at(path)
    if sum(other.name == path.name for other in paths) > 1:
        return InputFile(f"{path.parent.name}/{path.name}", file.open)
    return file


def _readers(
    files: list[InputFile], source: str, target: str, options: ReadOptions
) -> list[Iterator[Unit]]:
    readers, others = [], []
    for file in files:
        if file.suffix == ".tmx" or root_name(file) == "tmx":
            readers.append(read_tmx(file, source, target, options.encoding))
        elif is_bilingual_document(file):
            readers.append(read_document_units(file, source, target, options))
        elif file.suffix in TABLE_SUFFIXES or (len(files) == 1 and _has_tabs(file)):
            readers.append(read_table_units(file, source, target, options))
        else:
            others.append(file)
    pairs = pair_files(others, source, target)
    return readers + [read_aligned(*pair, source, target, options.encoding) for pair in pairs]


def _has_tabs(file: InputFile) -> bool:
    """Excel's "Unicode text" and many corpora are tab-separated under the suffix `.txt`."""
    return file.suffix == ".txt" and b"\t" in file.head()


def _nothing_to_read(files: list[InputFile], source: str, target: str) -> InputError:
    if not files:
        return InputError("No corpus file was given.")
    for file in files[:2]:
        detect_encoding(file, "utf-8")  # An empty or binary file is better called that.
    if alone := next((file for file in files if split_name(file.name, [source])), None):
        return NoPairs(f"{alone.name} has no {target} file to be aligned with.")
    return NoPairs(
        f"{files[0].name} is not a TMX, XLIFF, PO or table file, nor one of two line-aligned "
        f"files whose names end in .{source} and .{target}."
    )
