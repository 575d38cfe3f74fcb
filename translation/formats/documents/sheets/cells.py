"""What the sheets of Excel and of OpenDocument workbooks share."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping

from translation.formats.documents.inline import Token, join_text, mark_of, spell
from translation.formats.documents.segments import ReadSpec, Targets
from translation.formats.documents.sheets.grid import Grid, Position
from translation.formats.limits import check_sheet
from translation.formats.options import AmbiguousFile
from translation.formats.tables import Table


class Cells(Grid):
    """A grid made from the tokens of each cell, which remembers what is written to it."""

    def __init__(
        self,
        contents: Mapping[Position, list[Token]],
        title: str,
        spec: ReadSpec,
        is_hidden: Callable[[Position], bool] | None,
    ) -> None:
        self._sources = {position: plain_text(tokens) for position, tokens in contents.items()}
        self.written: dict[Position, str] = {}
        widths = {row: column + 1 for row, column in sorted(contents)}
        check_sheet(max(widths, default=0) + 1, sum(widths.values()), spec.name)
        rows = [[""] * widths.get(row, 0) for row in range(max(widths, default=-1) + 1)]
        for (row, column), text in self._sources.items():
            rows[row][column] = text
        formatted = {at: tokens for at, tokens in contents.items() if len(join_text(tokens)) > 1}
        table = Table(f"{spec.name} (sheet {title})", rows)
        super().__init__(table, f"{title}!", spec, formatted, is_hidden)

    def write(
        self, targets: Targets, put: Callable[[Position, Position, list[Token]], None]
    ) -> None:
        def put_and_note(position: Position, like: Position, tokens: list[Token]) -> None:
            self.written[position] = plain_text(tokens)
            put(position, like, tokens)

        super().write(targets, put_and_note)

    def texts(self) -> Iterator[tuple[str, str]]:
        """Each cell's text, and what it has become."""
        return ((text, self.written.get(at, text)) for at, text in self._sources.items() if text)


def plain_text(tokens: list[Token]) -> str:
    """The text of a cell: its strings and placeholders, without the marks of formatting."""
    return spell(t for t in tokens if isinstance(t, str) or mark_of(t).payload is None)


def chosen_sheets(titles: Collection[str], spec: ReadSpec) -> list[str]:
    """All of a workbook's, or the one that was asked for."""
    wanted = (spec.options.sheet or "").casefold()
    chosen = [title for title in titles if wanted in ("", title.casefold())]
    if wanted and not chosen:
        message = f"{spec.name} has no sheet named {spec.options.sheet!r}."
        raise AmbiguousFile(message, "sheet", tuple(titles))
    return chosen


def note_sheet_name(title: str, spec: ReadSpec) -> None:
    """Formulas, charts and macros know a sheet by its name, so that is never changed."""
    if not re.fullmatch(r"Sheet|\w+\d|[\W\d]*", title):
        spec.omissions.add("The name of a sheet", title)
