"""Finding a table's header, and the column of each language."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from openpyxl.utils import column_index_from_string

from translation.formats.language_labels import closest_pair, language_of, language_tag
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.formats.tables import Table

HEADER_SEARCH_ROWS = 30
_UNIT = "(?:[ _](?:text|term|segment|string))?"
SIDES = {
    "source": re.compile(f"(?:source|src|original){_UNIT}|msgid", re.I),
    "target": re.compile(f"(?:target|tgt|translation){_UNIT}|msgstr", re.I),
}


@dataclass(frozen=True)
class Columns:
    """Indexes from 0. The rows before `first_row` are titles and the header."""

    first_row: int
    source: int
    target: int


def cell(row: list[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def heading_language(heading: str) -> str | None:
    """As `language_of`, but "ID" and "No" head numbers far more often than languages."""
    return None if heading.strip(" .").lower() == "id" or heading == "No." else language_of(heading)


def language_columns(row: list[str]) -> dict[str, int]:
    found = [(heading_language(heading), column) for column, heading in enumerate(row)]
    return {language: column for language, column in reversed(found) if language}


def role_columns(row: list[str], roles: Mapping[str, re.Pattern[str]]) -> dict[str, int]:
    """The first column whose heading fits each role."""
    return {
        role: column
        for column, heading in reversed(list(enumerate(row)))
        for role, pattern in roles.items()
        if pattern.fullmatch(heading.strip())
    }


def find_columns(
    table: Table, source_language: str, target_language: str, options: ReadOptions | None = None
) -> Columns:
    """By the user's word, else by headings that name the languages or say source and target."""
    first_row, named = named_columns(table, options.columns if options else {})
    if pair := closest_pair(source_language, target_language, named):
        return Columns(first_row, named[pair[0]], named[pair[1]])
    for number, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        columns = _sides(row, source_language, target_language) | language_columns(row) | named
        if pair := closest_pair(source_language, target_language, columns):
            return Columns(number + 1, columns[pair[0]], columns[pair[1]])
    widest = max(table.rows[:HEADER_SEARCH_ROWS] or [[]], key=len)
    raise AmbiguousFile(
        f"{table.name} has no header that names {source_language} and {target_language}; "
        "add one, or say which column holds each language.",
        "columns",
        tuple(widest),
    )


def named_columns(table: Table, given: Mapping[str, str]) -> tuple[int, dict[str, int]]:
    """The first row of data, and the column of each language that the user placed."""
    places = {language_tag(code) or code: _locate(table, label) for code, label in given.items()}
    first_row = max((row for row, _ in places.values()), default=0)
    columns = {language: column for language, (_, column) in places.items()}
    for number, row in enumerate(table.rows[:HEADER_SEARCH_ROWS] if columns else []):
        if not first_row and all(_is_heading(cell(row, column)) for column in columns.values()):
            first_row = number + 1
    return first_row, columns


def _is_heading(text: str) -> bool:
    return bool(language_of(text) or role_columns([text], SIDES))


def _locate(table: Table, label: str) -> tuple[int, int]:
    label = label.strip()
    width = max(map(len, table.rows), default=0)
    if re.fullmatch(r"[1-9]\d{0,3}", label) and int(label) <= width:
        return 0, int(label) - 1
    if re.fullmatch("[A-Za-z]{1,2}", label) and column_index_from_string(label) <= width:
        return 0, column_index_from_string(label) - 1
    for number, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        for column, heading in enumerate(row):
            if heading.strip().casefold() == label.casefold():
                return number + 1, column
    raise AmbiguousFile(f"{table.name} has no column {label!r}.", "columns")


def _sides(row: list[str], source_language: str, target_language: str) -> dict[str, int]:
    languages = {"source": source_language, "target": target_language}
    return {
        language_tag(languages[side]) or languages[side]: column
        for side, column in role_columns(row, SIDES).items()
    }
