"""Which columns of a table hold the source, the target, and what is known about each row."""

import re
from dataclasses import dataclass

from translation.formats.columns import (
    HEADER_SEARCH_ROWS,
    SIDES,
    language_columns,
    named_columns,
    role_columns,
)
from translation.formats.documents.segments import ReadSpec
from translation.formats.language_labels import closest
from translation.formats.options import AmbiguousFile
from translation.formats.tables import Table

_ROLES = {
    **SIDES,
    "key": re.compile(r"(?:string[ _])?(?:key|id)|identifier|context|msgctxt|location", re.I),
    "note": re.compile(r"(?:\w+[ _])?(?:notes?|comments?)|description", re.I),
    "limit": re.compile(r"max(?:imum)?\.?[ _-]?(?:length|len|chars|characters)|limit", re.I),
}


@dataclass(frozen=True)
class Layout:
    """Indexes from 0. The rows before `first_row` are titles and the header."""

    first_row: int
    source: int
    target: int
    roles: dict[str, int]
    new_heading: str = ""  # of a target column that the export adds


def find_layout(table: Table, spec: ReadSpec) -> Layout | None:
    """The layout of a bilingual table, or None for one that is all in the source language."""
    first_row, named = named_columns(table, spec.options.columns)
    if closest(spec.source_language, named):
        return _named_layout(table, first_row, named, spec)
    for number, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        roles, languages = role_columns(row, _ROLES), language_columns(row) | named
        has_source = closest(spec.source_language, languages) is not None
        is_first = not any(sum(map(bool, above)) > 1 for above in table.rows[:number])
        # "Source" and "English" are ordinary words too, so they need company to make a header.
        if len(languages) + len(roles) > 1 and (is_first or len(languages) > 1):
            if has_source or (
                "source" in roles and (len(roles.keys() - {"note"}) > 1 or languages)
            ):
                return _layout(table, number + 1, languages, spec)
            is_header = is_first and (len(languages) > 1 or "key" in roles)
            if is_header and closest(spec.target_language, languages):
                raise AmbiguousFile(
                    f"{table.name} has no column for {spec.source_language}; "
                    "say which column holds the source.",
                    "columns",
                    tuple(row),
                )
    return None


def _named_layout(table: Table, first_row: int, named: dict[str, int], spec: ReadSpec) -> Layout:
    """The user may have placed only the source, and left the other columns to their headings."""
    wide = (n for n, row in enumerate(table.rows) if sum(map(bool, row)) > 1)
    number = first_row - 1 if first_row else next(wide, 0)
    # Not the first column, in which "no" or "it" is more likely a key.
    taken = {0, *named.values()}
    headed = {
        code: at for code, at in language_columns(table.rows[number]).items() if at not in taken
    }
    return _layout(table, number + 1 if headed else first_row, headed | named, spec)


def _layout(table: Table, first_row: int, languages: dict[str, int], spec: ReadSpec) -> Layout:
    roles = role_columns(table.rows[first_row - 1], _ROLES) if first_row else {}
    others = {code: at for code, at in languages.items() if code != spec.target_language}
    code = closest(spec.source_language, others)
    source = languages[code] if code else roles.get("source", next(iter(languages.values()), 0))
    remaining = {code: at for code, at in languages.items() if at != source}
    if code := closest(spec.target_language, remaining):
        return Layout(first_row, source, remaining[code], roles)
    if "target" in roles:
        is_empty = not any("".join(row[roles["target"] :][:1]) for row in table.rows[first_row:])
        if is_empty or spec.owns_targets(None):
            return Layout(first_row, source, roles["target"], roles)
    return Layout(first_row, source, max(map(len, table.rows)), roles, spec.target_language)
