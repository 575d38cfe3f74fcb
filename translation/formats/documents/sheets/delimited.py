"""CSV and TSV. A cell that is not translated keeps its quoting, and a row its line end."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from engine.errors import InputError
from translation.formats.decoding import LINE_END
from translation.formats.documents.inline import Token, spell
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.documents.sheets.grid import Grid, Position
from translation.formats.tables import (
    Table,
    find_delimiter,
    guard_formula,
    split_rows,
    unguard_formula,
)

MAX_COLUMNS = 16_384


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Delimited(data, spec)


@dataclass(slots=True)
class _Row:
    cells: list[str]  # as they were written
    end: str


class _Delimited:
    def __init__(self, data: bytes, spec: ReadSpec) -> None:
        self._decoded = spec.decode(data)
        self._delimiter = find_delimiter(self._decoded.text, spec.name, spec.options.delimiter)
        values = split_rows(self._decoded.text, self._delimiter, spec.name)
        if any(len(row) > MAX_COLUMNS for row in values):
            raise InputError(f"{spec.name} has more than the limit of {MAX_COLUMNS:,} columns.")
        self._rows = list(self._as_written(values))
        rows = [[LINE_END.sub("\n", unguard_formula(value)) for value in row] for row in values]
        self._grid = Grid(Table(spec.name, rows), "", spec, {})
        self.segments = self._grid.segments

    def _as_written(self, values: list[list[str]]) -> Iterator[_Row]:
        """Follows the values through the text, to see which of them were quoted."""
        text, position = self._decoded.text, 0
        rest = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)?")
        for row in values:
            cells = []
            for column, value in enumerate(row):
                position += column > 0
                quoted = _quoted(value)
                cells.append(quoted if text.startswith(quoted, position) else value)
                position += len(cells[-1])
            end = match[0] if (match := rest.match(text, position)) else ""
            position += len(end)
            yield _Row(cells, end)

    def write(self, targets: Targets) -> bytes:
        width = max(len(row.cells) for row in self._rows)
        full = [row for row in self._rows if len(row.cells) == width]
        self._grid.write(targets, self._put)
        width = max(len(row.cells) for row in self._rows)
        for row in full:
            row.cells += [""] * (width - len(row.cells))
        lines = (self._delimiter.join(row.cells) + row.end for row in self._rows)
        return self._decoded.encode("".join(lines))

    def _put(self, position: Position, like: Position, tokens: list[Token]) -> None:
        row, column = self._rows[position[0]], position[1]
        text = guard_formula(spell(tokens))
        signs = "\r\n" + self._delimiter + ('"' if self._delimiter != "\t" else "")
        needs_quotes = text.startswith('"') or any(sign in text for sign in signs)
        model = row.cells[like[1]]
        was_quoted = model.startswith('"') and model.endswith('"')
        text = LINE_END.sub("\r\n", text) if "\r\n" in model else text
        row.cells += [""] * (column + 1 - len(row.cells))
        row.cells[column] = _quoted(text) if needs_quotes or was_quoted else text


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
