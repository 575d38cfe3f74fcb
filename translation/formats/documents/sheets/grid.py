"""The cells of a table as segments.

In a bilingual table the targets go in a column of their own. Otherwise each cell is replaced.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from openpyxl.utils import get_column_letter

from translation.formats.columns import cell
from translation.formats.documents.inline import Codes, Token, join_text, split_space
from translation.formats.documents.omissions import HIDDEN
from translation.formats.documents.placeholders import PROSE, SOFTWARE, protect_string
from translation.formats.documents.segments import ReadSpec, Segment, State, Targets, printable
from translation.formats.documents.sheets.layout import Layout, find_layout
from translation.formats.tables import Table

Position = tuple[int, int]  # row and column, from 0
_KEYS = ("key", "id")
_NOT_WORDS = re.compile(r"(?:https?://|www\.)\S+|[^\s@]+@[^\s@]+\.\w+")


@dataclass(slots=True)
class _Cell:
    segment: Segment
    codes: Codes
    source: Position
    target: Position
    space: tuple[str, str]


class Grid:
    """`formatted` gives the tokens of the cells that are more than plain text."""

    def __init__(
        self,
        table: Table,
        prefix: str,
        spec: ReadSpec,
        formatted: Mapping[Position, list[Token]],
        is_hidden: Callable[[Position], bool] | None = None,
    ) -> None:
        self._rows, self._prefix, self._formatted = table.rows, prefix, formatted
        self._layout = find_layout(table, spec)
        self._cells = list(self._pairs(self._layout) if self._layout else self._texts())
        if is_hidden:
            for found in (found for found in self._cells if is_hidden(found.source)):
                spec.omissions.add(HIDDEN, found.segment.id)
            self._cells = [found for found in self._cells if not is_hidden(found.source)]
        self.is_bilingual = self._layout is not None
        self.segments = [found.segment for found in self._cells]

    def _texts(self) -> Iterator[_Cell]:
        header = next((row for row in self._rows if sum(map(bool, row)) > 1), [])
        keys = {column for column, text in enumerate(header) if text.strip().lower() in _KEYS}
        for number, row in enumerate(self._rows):
            for column, text in enumerate(row):
                is_words = any(map(str.isalpha, text)) and not _NOT_WORDS.fullmatch(text.strip())
                if is_words and column not in keys:
                    yield self._cell((number, column), (number, column))

    def _pairs(self, layout: Layout) -> Iterator[_Cell]:
        for number, row in enumerate(self._rows[layout.first_row :], layout.first_row):
            if not cell(row, layout.source):
                continue
            found = self._cell((number, layout.source), (number, layout.target))
            about = {role: printable(cell(row, column)) for role, column in layout.roles.items()}
            target = found.codes.encode(self._tokens(found.target)[1])
            limit = re.fullmatch("[1-9][0-9]{0,8}", about.get("limit", ""))
            found.segment = replace(
                found.segment,
                target=target,
                state=State.TRANSLATED if target else State.NEW,
                codes=found.codes.labels,
                context=about.get("key", ""),
                notes=(about["note"],) if about.get("note") else (),
                max_length=int(limit[0]) if limit else None,
            )
            yield found

    def _cell(self, source: Position, target: Position) -> _Cell:
        before, tokens, after = self._tokens(source)
        codes = Codes(tokens)
        segment = Segment(self._prefix + reference(source), codes.source, codes=codes.labels)
        return _Cell(segment, codes, source, target, (before, after))

    def _tokens(self, position: Position) -> tuple[str, list[Token], str]:
        row, column = position
        plain: list[Token] = [*self._rows[row][column : column + 1]]
        before, tokens, after = split_space(join_text(self._formatted.get(position, plain)))
        return before, protect_string(tokens, SOFTWARE if self._layout else PROSE), after

    def write(
        self, targets: Targets, put: Callable[[Position, Position, list[Token]], None]
    ) -> None:
        """Call `put` with each cell to fill, the cell to take its look from, and its content."""
        layout = self._layout
        changed = [found for found in self._cells if found.segment.id in targets]
        if changed and layout and layout.new_heading and layout.first_row:
            header = layout.first_row - 1
            put((header, layout.target), (header, layout.source), [layout.new_heading])
        for found in changed:
            text, (before, after) = targets[found.segment.id].text, found.space
            if text != found.segment.target:
                tokens = (
                    [before, *found.codes.decode(text, found.segment.id), after] if text else []
                )
                put(found.target, found.source, join_text(tokens))


def reference(position: Position) -> str:
    row, column = position
    return f"{get_column_letter(column + 1)}{row + 1}"
