"""Termbases as tables: a column for each language, or a row for each term.

Rows that share an id are one concept. A column may carry a status in its heading
(`fr forbidden`), or a status column may follow it (`fr status`).
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import get_args

from engine.errors import InputError
from engine.lexicon.termbase import Concept, Status
from translation.formats.columns import HEADER_SEARCH_ROWS, cell, heading_language, named_columns
from translation.formats.files import InputFile
from translation.formats.language_labels import closest, language_of, language_tag
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.formats.tables import Table, read_tables
from translation.formats.term_status import clean, settle_statuses, status_of

_ROLES = {
    "id": r"(?:concept|entry)(?: ?id)?|id|key",
    "definition": r"d[eé]fini(?:tion|ción|ce)|def|description|meaning|sense|gloss",
    "status": r"(?:usage |term |administrative )?status",
    "language": r"lang(?:uage)?(?: code)?|locale",
    "term": r"term",
    "source": r"source(?: term| text)?|src",
    "target": r"target(?: term| text)?|tgt|translation",
}
_UNDECIDED = re.compile(r"new|draft|proposed|pending|candidate|in review|none|n/a|-", re.I)
_NOTE = "note: "
_Entry = tuple[str, str, Status | None]


@dataclass
class _TermColumn:
    column: int
    language: str
    status: Status | None = None
    status_column: int | None = None


@dataclass
class _Layout:
    first_row: int
    terms: list[_TermColumn] = field(default_factory=list)
    roles: dict[str, int] = field(default_factory=dict)
    definitions: list[tuple[str, int]] = field(default_factory=list)
    notes: list[tuple[str, int]] = field(default_factory=list)  # by heading

    def get(self, row: list[str], role: str) -> str:
        return cell(row, self.roles[role]) if role in self.roles else ""

    @property
    def has_term_rows(self) -> bool:
        return {"id", "language", "term"} <= self.roles.keys()


def read_term_tables(
    file: InputFile, options: ReadOptions, languages: Sequence[str] = ()
) -> Iterator[Concept]:
    tables = _tables(file, options, languages)
    layouts = [(table, _find_layout(table, options, languages)) for table in tables]
    if not any(layout for _, layout in layouts):
        raise AmbiguousFile(
            f"{file.name} has no header that names two languages, such as 'en' and 'French'; "
            "add one, or say which column holds each language.",
            "columns",
        )
    for table, layout in layouts:
        if layout:
            yield from _concepts(table, layout, languages)


def term_rows(concepts: Sequence[Concept], source_language: str) -> Iterator[list[str]]:
    """A header, then a row for each concept and one more for each further synonym."""
    source = language_tag(source_language) or source_language
    used = {(term.language, term.status) for concept in concepts for term in concept.terms}
    languages = sorted({source} | {code for code, _ in used}, key=lambda c: (c != source, c))
    columns = [
        (language, status)
        for language in languages
        for status in get_args(Status)
        if status == "preferred" or (language, status) in used
    ]
    headings = [_heading(language, status, concepts) for language, status in columns]
    labels = list(dict.fromkeys(label for concept in concepts for label, _ in concept.notes))
    yield ["concept", "definition", *headings, *map(_note_heading, labels)]
    for concept in concepts:
        cells = [
            [term.text for term in concept.terms if (term.language, term.status) == column]
            for column in columns
        ]
        cells += [[text for own, text in concept.notes if own == label] for label in labels]
        for definition, *terms in zip_longest([concept.definition], *cells, fillvalue=""):
            yield [concept.id, definition, *terms]


def _note_heading(label: str) -> str:
    """A label such as `source en` would be read back as a language, unless it is marked."""
    is_plain = _read_header([label], 0, {}, ()).notes == [(label, 0)]
    return label if is_plain and label.lower() not in _ROLES else _NOTE + label


def _heading(language: str, status: Status, concepts: Sequence[Concept]) -> str:
    """Under a bare language, only a concept's first term would be read back as preferred."""
    counts = (
        sum((term.language, term.status) == (language, status) for term in concept.terms)
        for concept in concepts
    )
    bare = status == "preferred" and max(counts, default=0) < 2
    return language if bare else f"{language} {status}"


def _tables(file: InputFile, options: ReadOptions, languages: Sequence[str]) -> list[Table]:
    """The header's own languages are the best hint to a legacy code page."""
    data = file.read()
    words = re.findall(rb"[A-Za-z]+", b" ".join(data[:4096].splitlines()[:1]))
    named = [language for word in words if (language := heading_language(word.decode()))]
    return read_tables(data, file.name, options, [*languages, *options.columns, *named])


def _find_layout(table: Table, options: ReadOptions, languages: Sequence[str]) -> _Layout | None:
    first_row, named = named_columns(table, options.columns)
    for number, row in enumerate(table.rows[:HEADER_SEARCH_ROWS], 1):
        layout = _read_header(row, number, named, languages)
        if len(named) > 1 and number != first_row:
            continue
        lone_language = layout.terms and layout.definitions
        if len(layout.terms) > 1 or lone_language or layout.has_term_rows:
            return layout
    return _read_header([], first_row, named, languages) if len(named) > 1 else None


def _read_header(
    row: list[str], first_row: int, named: dict[str, int], languages: Sequence[str]
) -> _Layout:
    layout = _Layout(first_row)
    given = {column: language for language, column in named.items()}
    sides = dict(zip(("source", "target"), languages, strict=False)) if len(languages) < 3 else {}
    for column in sorted({*range(len(row)), *given}):
        heading = cell(row, column)
        language, label = _split_heading(heading)
        role = next((r for r, words in _ROLES.items() if re.fullmatch(words, label, re.I)), None)
        # A second "id" is Indonesian.
        language = "id" if label == "id" and "id" in layout.roles else language
        if column in given or role in sides:
            layout.terms.append(_TermColumn(column, given.get(column) or sides[str(role)]))
        elif heading.startswith(_NOTE):
            layout.notes.append((clean(heading.removeprefix(_NOTE)), column))
        elif role == "definition":
            layout.definitions.append((language, column))
        elif role == "status" and (
            owners := [t for t in layout.terms if language in ("", t.language)]
        ):
            owners[-1].status_column = column
        elif language and (label in ("", "id") or status_of(label)):
            layout.terms.append(_TermColumn(column, language, status_of(label)))
        elif role:
            layout.roles.setdefault(role, column)
        elif heading:
            layout.notes.append((clean(heading), column))
    unused = (
        ("source", "target") if layout.has_term_rows else ("source", "target", "language", "term")
    )
    layout.notes += [(cell(row, c), c) for role, c in layout.roles.items() if role in unused]
    return layout


def _split_heading(heading: str) -> tuple[str, str]:
    """The language that a heading names, if any, and the rest of it."""
    words = re.findall(r"[^\s_:()\[\]]+", heading[:80])
    if len(words) > 1:
        for label, rest in ((words[-1], words[:-1]), (words[0], words[1:])):
            known = status_of(label) or re.fullmatch(f"status|{_ROLES['definition']}", label, re.I)
            if known and (language := language_of(" ".join(rest))):
                return language, label
    language = heading_language(heading)
    return (language, "") if language else ("", " ".join(words))


def _concepts(table: Table, layout: _Layout, languages: Sequence[str]) -> Iterator[Concept]:
    source = next(iter([*languages, *(term.language for term in layout.terms)]), "")
    wanted = closest(source, [code for code, _ in layout.definitions])
    definitions = sorted(layout.definitions, key=lambda pair: pair[0] not in ("", wanted))
    groups: dict[str | int, list[tuple[int, list[str]]]] = {}
    for number, row in enumerate(table.rows[layout.first_row :], layout.first_row + 1):
        groups.setdefault(layout.get(row, "id") or number, []).append((number, row))
    for key, rows in groups.items():
        texts = (cell(row, column) for _, column in definitions for _, row in rows)
        entries = [
            entry
            for number, row in rows
            for entry in _entries(row, layout, f"Row {number} of {table.name}")
        ]
        name = clean(key) if isinstance(key, str) else ""
        definition = clean(next(filter(None, texts), ""))
        further = [(f"definition {code}".strip(), column) for code, column in definitions]
        fields = (
            (label, clean(cell(row, c))) for label, c in layout.notes + further for _, row in rows
        )
        notes = dict.fromkeys(each for each in fields if each[1] not in ("", definition))
        yield Concept(name, definition, settle_statuses(entries), tuple(notes))


def _entries(row: list[str], layout: _Layout, place: str) -> Iterator[_Entry]:
    if layout.has_term_rows and (text := layout.get(row, "term")):
        label = layout.get(row, "language")
        if not (language := language_of(label) or language_tag(label)):
            raise InputError(f"{place} has {label!r} where a language should be.")
        yield text, language, _status(layout.get(row, "status"), place)
    for term in layout.terms:
        label = layout.get(row, "status") if term is layout.terms[-1] else ""
        label = label if term.status_column is None else cell(row, term.status_column)
        yield cell(row, term.column), term.language, term.status or _status(label, place)


def _status(label: str, place: str) -> Status | None:
    status = status_of(label)
    if label and status is None and not _UNDECIDED.fullmatch(label):
        raise InputError(f"{place} has the status {label!r}; use preferred, allowed or forbidden.")
    return status
