"""The cells of one worksheet, read and written in its XML."""

import re
from collections.abc import Callable, Iterator

from lxml import etree
from openpyxl.utils import column_index_from_string

from engine.errors import InputError
from translation.formats.documents.inline import Token
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.sheets.cells import Cells, plain_text
from translation.formats.documents.sheets.excel_strings import read_string, write_string
from translation.formats.documents.sheets.grid import (
    Position,
    reference,
)
from translation.formats.documents.xml_files import (
    child,
    children,
    empty,
    ensure_child,
    sibling_tag,
)
from translation.formats.limits import MAX_CELL_CHARACTERS
from translation.formats.safe_xml import Element

REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_TRUE = ("1", "true")
_AFTER_VIEWS = ("sheetFormatPr", "cols", "sheetData")


class Sheet:
    def __init__(
        self, package: OfficePackage, part: str, title: str, strings: list[Element], spec: ReadSpec
    ) -> None:
        self._package, self.part, self.title, self._strings = package, part, title, strings
        self._cells = dict(_cells(package.root(part)))
        if any(row < 0 for row, _ in self._cells):
            raise package.not_valid()
        contents = {position: self._content(cell) for position, cell in self._cells.items()}
        self.cells = Cells(contents, title, spec, self._hidden() if skips_hidden(spec) else None)

    def _hidden(self) -> Callable[[Position], bool]:
        """Rows that a filter hides come back with one click, so they count as shown."""
        root = self._package.root(self.part)
        tables = map(self._package.root, self._package.related_by(self.part, "table"))
        is_filtered = any(each.find(".//{*}filterColumn") is not None for each in (root, *tables))
        columns = [
            range(int(column.get("min", 0)) - 1, int(column.get("max", 0)))
            for column in root.iterfind("{*}cols/{*}col")
            if column.get("hidden") in _TRUE
        ]

        def is_hidden(position: Position) -> bool:
            row = next(self._cells[position].iterancestors())
            in_hidden_row = row.get("hidden") in _TRUE and not is_filtered
            return in_hidden_row or any(position[1] in hidden for hidden in columns)

        return is_hidden

    def set_direction(self, direction: str) -> None:
        views = ensure_child(self._package.root(self.part), "sheetViews", _AFTER_VIEWS)
        for view in views if len(views) else [ensure_child(views, "sheetView")]:
            view.set("workbookViewId", view.get("workbookViewId", "0"))
            view.set("rightToLeft", "1" if direction == "rtl" else "0")

    def _content(self, cell: Element) -> list[Token]:
        """Text, or a whole number, which may be a row's id or limit. A formula has neither."""
        value, inline = cell.findtext("{*}v") or "", child(cell, "is")
        if child(cell, "f") is not None:
            return []
        if cell.get("t") == "s" and value:
            return read_string(self._strings[int(value)])
        if inline is not None:
            return read_string(inline)
        is_number = cell.get("t", "n") == "n" and value.isdigit()
        return [value] if is_number or cell.get("t") == "str" else []

    def put(self, position: Position, like: Position, tokens: list[Token]) -> None:
        if len(plain_text(tokens)) > MAX_CELL_CHARACTERS:
            raise InputError(
                f"The text for cell {reference(position)} is longer than the "
                f"{MAX_CELL_CHARACTERS:,} characters that a cell holds."
            )
        cell = self._cells[position] if position in self._cells else self._add(position, like)
        empty(cell)
        cell.attrib.pop("t", "")
        if tokens:  # A string is never run as a formula, whatever it starts with.
            cell.set("t", "inlineStr")
            write_string(etree.SubElement(cell, sibling_tag(cell, "is")), tokens)
        self._package.mark_changed(self.part)

    def _add(self, position: Position, like: Position) -> Element:
        (number, column), model = position, self._cells[like]
        cell = model.makeelement(model.tag, {"r": reference(position), "s": model.get("s", "0")})
        row = next(model.iterancestors())
        row.attrib.pop("spans", "")
        row.insert(sum((number, left) in self._cells for left in range(column)), cell)
        self._cells[position] = cell
        sheet = self._package.root(self.part)
        for dimension in list(children(sheet, "dimension")):
            sheet.remove(dimension)  # It is optional, and may now be too small.
        return cell


def skips_hidden(spec: ReadSpec) -> bool:
    return spec.version > 1 and not spec.options.hidden


def _cells(sheet: Element) -> Iterator[tuple[Position, Element]]:
    """Rows and cells need not say where they are, if they follow the one before."""
    number = -1
    for row in sheet.iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 2)) - 1, -1
        for cell in children(row, "c"):
            named = REFERENCE.fullmatch(cell.get("r", ""))
            column = column_index_from_string(named[1]) - 1 if named else column + 1
            yield (number, column), cell
