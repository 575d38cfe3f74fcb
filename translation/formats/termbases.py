"""Termbases of any supported kind, in and out."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError
from engine.lexicon.termbase import Concept
from translation.formats.archives import unpack
from translation.formats.files import InputFile
from translation.formats.options import ReadOptions
from translation.formats.safe_xml import root_name
from translation.formats.tables import TABLE_SUFFIXES, write_csv, write_xlsx
from translation.formats.tbx import read_tbx, write_tbx
from translation.formats.term_tables import read_term_tables, term_rows

# Each kind of export, with its file suffix.
KINDS = {"tbx": ".tbx", "tbx-martif": ".tbx", "csv": ".csv", "xlsx": ".xlsx"}


def read_termbase(
    path: Path, *, options: ReadOptions | None = None, languages: Sequence[str] = ()
) -> list[Concept]:
    """The concepts that have a term, each with an id of its own.

    `languages`, source first, choose among definitions, explain columns headed "source" and
    "target", and help with legacy code pages. Terms of all languages are read regardless.
    """
    with unpack(InputFile.at(path)) as files:
        concepts = [
            concept
            for file in files
            if len(files) == 1 or _is_tbx(file) or file.suffix in TABLE_SUFFIXES
            for concept in _read(file, options or ReadOptions(), languages)
            if concept.terms
        ]
    if not concepts:
        raise InputError(f"{path.name} holds no terms.")
    return list(_with_ids(dict.fromkeys(concepts)))


def write_termbase(concepts: Iterable[Concept], kind: str, source_language: str) -> bytes:
    if kind not in KINDS:
        raise InputError(f"A termbase is written as one of {', '.join(KINDS)}, not as {kind!r}.")
    if kind.startswith("tbx"):
        return write_tbx(concepts, source_language, martif=kind == "tbx-martif")
    rows = term_rows(list(concepts), source_language)
    return write_csv(rows) if kind == "csv" else write_xlsx(rows, "Terms")


def _is_tbx(file: InputFile) -> bool:
    return file.suffix == ".tbx" or root_name(file) in ("tbx", "martif")


def _read(file: InputFile, options: ReadOptions, languages: Sequence[str]) -> Iterator[Concept]:
    if _is_tbx(file) or file.suffix == ".xml":
        return read_tbx(file, options.encoding, languages)
    return read_term_tables(file, options, languages)


def _with_ids(concepts: Iterable[Concept]) -> Iterator[Concept]:
    """Decisions name a concept by its id, so a made-up one must not depend on the row's place."""
    used: Counter[str] = Counter()
    for concept in concepts:
        name = concept.id or _digest(concept)
        while used[name]:
            used[name] += 1
            name = f"{name}-{used[name]}"
        used[name] = 1
        yield replace(concept, id=name)


def _digest(concept: Concept) -> str:
    terms = sorted(f"{term.language}:{term.text}" for term in concept.terms)
    return "c" + hashlib.sha256("\n".join(terms).encode()).hexdigest()[:12]
