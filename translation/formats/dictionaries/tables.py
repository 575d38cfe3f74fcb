"""A dictionary as a table: a row for each sense, with or without a header."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.lexicon.entries import Entry
from translation.formats.columns import (
    HEADER_SEARCH_ROWS,
    cell,
    find_columns,
    language_columns,
    role_columns,
)
from translation.formats.dictionaries.freedict import headword_of
from translation.formats.dictionaries.notation import (
    parse_sense,
    part_in,
    part_of_speech,
    with_gloss,
)
from translation.formats.files import InputFile
from translation.formats.language_labels import closest
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.formats.tables import Table, read_tables

_HEADINGS = {
    "source": re.compile(r"head ?words?|lemma|word|term|entry", re.I),
    "target": re.compile(r"translations?|equivalents?", re.I),
    "part": re.compile(r"pos|part[ _-]?of[ _-]?speech|word[ _-]?class|grammar", re.I),
    "gloss": re.compile(r"gloss|definition|sense|meaning|notes?|comments?", re.I),
}
_ABSENT = 10**9


class _Layout(NamedTuple):
    first_row: int
    source: int
    target: int
    part: int = _ABSENT
    gloss: int = _ABSENT


def read_table_entries(
    file: InputFile, options: ReadOptions, languages: Sequence[str]
) -> Iterator[Entry]:
    tables = read_tables(file.read(), file.name, options, languages)
    layouts, problems = [], []
    for table in tables:
        try:
            layouts.append((table, _layout(table, languages, options, len(tables) == 1)))
        except AmbiguousFile as problem:
            problems.append(problem)
    if problems and not layouts:
        raise problems[0]
    for table, layout in layouts:
        for row in table.rows[layout.first_row :]:
            yield from _entries(row, layout)


def _entries(row: list[str], layout: _Layout) -> Iterator[Entry]:
    head = " ".join(cell(row, layout.source).split())
    headword = headword_of(head)
    sense = parse_sense(cell(row, layout.target).replace("\n", ";"), headword)
    if sense.translations:
        part = part_of_speech(cell(row, layout.part)) or part_in(head)
        yield Entry(headword, (with_gloss(sense, cell(row, layout.gloss)),), part)


def _layout(table: Table, languages: Sequence[str], options: ReadOptions, alone: bool) -> _Layout:
    try:
        columns = find_columns(table, languages[0], languages[1], options)
    except AmbiguousFile:
        if options.columns or not (
            layout := _by_roles(table) or (alone and _unheaded(table, languages))
        ):
            raise
        return layout
    roles = role_columns(table.rows[columns.first_row - 1], _HEADINGS) if columns.first_row else {}
    part, gloss = roles.get("part", _ABSENT), roles.get("gloss", _ABSENT)
    return _Layout(columns.first_row, columns.source, columns.target, part, gloss)


def _by_roles(table: Table) -> _Layout | None:
    for number, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        if {"source", "target"} <= (roles := role_columns(row, _HEADINGS)).keys():
            return _Layout(number + 1, **roles)
    return None


def _unheaded(table: Table, languages: Sequence[str]) -> _Layout | None:
    """Headword and translations, with perhaps a part of speech in the second or third column."""
    rows = [row for row in table.rows if sum(bool(each.strip()) for each in row) > 1]
    named = language_columns(rows[0]) if rows else {}
    if not rows or len(named) > 1 or any(closest(language, named) for language in languages):
        return None
    used = sorted({column for row in rows for column, text in enumerate(row) if text.strip()})
    parts = [column for column in used[1:] if len(used) > 2 and _holds_parts(rows, column)][:1]
    others = [column for column in used if column not in parts]
    return _Layout(0, others[0], others[1], *parts) if len(others) == 2 else None


def _holds_parts(rows: list[list[str]], column: int) -> bool:
    tags = [tag for row in rows if (tag := cell(row, column))]
    return 2 * sum(map(bool, map(part_of_speech, tags))) > len(tags)
