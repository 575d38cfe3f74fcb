"""Tables with a column for each language, as a corpus."""

import re
from collections.abc import Iterator

from engine.languages import base_language
from translation.formats.columns import (
    HEADER_SEARCH_ROWS,
    Columns,
    cell,
    find_columns,
    language_columns,
)
from translation.formats.files import InputFile
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.formats.tables import Table, read_tables
from translation.formats.units import NoPairs, Unit


def read_table_units(
    file: InputFile, source_language: str, target_language: str, options: ReadOptions
) -> Iterator[Unit]:
    """Sheets without both languages, such as a cover sheet, are passed over."""
    problems: list[Exception] = []
    found = False
    for table in read_tables(file.read(), file.name, options, [source_language, target_language]):
        try:
            columns = _columns(table, source_language, target_language, options)
        except (AmbiguousFile, NoPairs) as problem:
            problems.append(problem)
            continue
        for row in table.rows[columns.first_row :]:
            source, target = cell(row, columns.source), cell(row, columns.target)
            if source and target:
                found = True
                yield Unit.of_text(source, target)
    if not found:
        languages = f"{source_language} and {target_language}"
        raise problems[0] if problems else NoPairs(f"{file.name} has no row in both {languages}.")


def _columns(table: Table, source: str, target: str, options: ReadOptions) -> Columns:
    try:
        return find_columns(table, source, target, options)
    except AmbiguousFile:
        if options.columns:
            raise
        if columns := _columns_by_file_name(table, source, target):
            return columns
        for row in table.rows[:HEADER_SEARCH_ROWS]:
            if len(languages := language_columns(row)) > 1:
                raise NoPairs(
                    f"{table.name} has columns for {', '.join(sorted(languages))}, "
                    f"but not for both {source} and {target}."
                ) from None
        raise


def _columns_by_file_name(table: Table, source: str, target: str) -> Columns | None:
    """Two columns without a header, in the order that a name such as `news.en-fr.tsv` gives."""
    if max(map(len, table.rows), default=0) != 2:
        return None
    codes = [base_language(source), base_language(target)]
    for first in (0, 1):
        if re.search(rf"(?i)(?<![a-z]){codes[first]}[-_.]{codes[1 - first]}(?![a-z])", table.name):
            return Columns(0, first, 1 - first)
    return None
