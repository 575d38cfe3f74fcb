"""Excel workbooks. Cells are changed in the XML, so that charts, styles and macros survive."""

import re
from collections.abc import Iterator

from lxml import etree
from openpyxl.utils import column_index_from_string

from engine.errors import InputError
from translation.formats.documents.inline import Token, join_text, mark_of, spell
from translation.formats.documents.office import Package
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.documents.sheets.excel_strings import read_string, write_string
from translation.formats.documents.sheets.grid import Grid, Position, reference
from translation.formats.documents.xml_files import (
    child,
    children,
    empty,
    refuse_illegal_characters,
    sibling_tag,
)
from translation.formats.limits import MAX_CELL_CHARACTERS, check_sheet
from translation.formats.options import AmbiguousFile
from translation.formats.safe_xml import Element, local_name
from translation.formats.tables import Table

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Workbook(Package(data, spec.name, "an Excel workbook"), spec)


class _Workbook:
    def __init__(self, package: Package, spec: ReadSpec) -> None:
        self._package, main = package, package.main_part()
        if local_name(package.root(main)) != "workbook":
            raise package.not_valid()
        self._related = package.related(main)
        self._shared = [part for kind, part in self._related.values() if kind == "sharedStrings"]
        self._strings = [s for part in self._shared for s in children(package.root(part), "si")]
        self._parts = dict(self._worksheets(package.root(main)))
        wanted = (spec.options.sheet or "").casefold()
        titles = [title for title in self._parts if wanted in ("", title.casefold())]
        if wanted and not titles:
            message = f"{spec.name} has no sheet named {spec.options.sheet!r}."
            raise AmbiguousFile(message, "sheet", tuple(self._parts))
        try:
            self._sheets = [_Sheet(package, self._parts[t], t, self._strings, spec) for t in titles]
        except (IndexError, ValueError) as error:
            raise error if isinstance(error, InputError) else package.not_valid() from error
        self.segments = [segment for sheet in self._sheets for segment in sheet.grid.segments]

    def _worksheets(self, workbook: Element) -> Iterator[tuple[str, str]]:
        for sheet in workbook.iter("{*}sheet"):
            link = next(
                (str(value) for key, value in sheet.items() if str(key).endswith("}id")), ""
            )
            kind, part = self._related.get(link, ("", ""))
            if kind == "worksheet":
                yield sheet.get("name", "")[:100], part

    def write(self, targets: Targets) -> bytes:
        refuse_illegal_characters(targets)
        for sheet in self._sheets:
            sheet.grid.write(targets, sheet.put)
            self._rename_columns(sheet)
        self._blank_unused_strings()
        return self._package.to_bytes()

    def _rename_columns(self, sheet: "_Sheet") -> None:
        """Excel calls a workbook damaged if a table's column names differ from its header cells."""
        for kind, part in self._package.related(sheet.part).values():
            table = self._package.root(part) if kind == "table" else None
            corner = None if table is None else _REFERENCE.match(table.get("ref", ""))
            if table is None or corner is None or table.get("headerRowCount") == "0":
                continue
            row, first = int(corner[2]) - 1, column_index_from_string(corner[1]) - 1
            for at, column in enumerate(table.iter("{*}tableColumn"), first):
                if name := sheet.written.get((row, at)):
                    self._rename_in_formulas(column.get("name", ""), name, part)
                    column.set("name", name.replace("\n", "_x000a_"))
                    self._package.mark_changed(part)

    def _rename_in_formulas(self, old: str, new: str, table: str) -> None:
        old, new = (re.sub(r"['#\[\]]", r"'\g<0>", name) for name in (old, new))
        for part in (*self._parts.values(), table):
            for formula in self._package.root(part).iter("{*}f", "{*}calculatedColumnFormula"):
                if formula.text and f"[{old}]" in formula.text:
                    formula.text = formula.text.replace(f"[{old}]", f"[{new}]")
                    self._package.mark_changed(part)

    def _blank_unused_strings(self) -> None:
        used = {
            (cell.findtext("{*}v") or "").strip()
            for part in self._parts.values()
            for cell in self._package.root(part).iter("{*}c")
            if cell.get("t") == "s"
        }
        for index, string in enumerate(self._strings):
            if str(index) not in used:
                empty(string)
                etree.SubElement(string, sibling_tag(string, "t"))
                self._package.mark_changed(self._shared[0])


class _Sheet:
    def __init__(
        self, package: Package, part: str, title: str, strings: list[Element], spec: ReadSpec
    ) -> None:
        self._package, self.part, self._strings = package, part, strings
        self._cells = dict(_cells(package.root(part)))
        self.written: dict[Position, str] = {}
        widths = {row: column + 1 for row, column in sorted(self._cells)}
        if min(widths, default=0) < 0:
            raise package.not_valid()
        check_sheet(max(widths, default=0) + 1, sum(widths.values()), spec.name)
        rows = [[""] * widths.get(row, 0) for row in range(max(widths, default=-1) + 1)]
        formatted: dict[Position, list[Token]] = {}
        for (row, column), cell in self._cells.items():
            tokens = join_text(self._content(cell))
            rows[row][column] = _plain(tokens)
            formatted |= {(row, column): tokens} if len(tokens) > 1 else {}
        self.grid = Grid(Table(f"{spec.name} (sheet {title})", rows), f"{title}!", spec, formatted)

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
        self.written[position] = _plain(tokens)
        if len(self.written[position]) > MAX_CELL_CHARACTERS:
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


def _cells(sheet: Element) -> Iterator[tuple[Position, Element]]:
    """Rows and cells need not say where they are, if they follow the one before."""
    number = -1
    for row in sheet.iterfind("{*}sheetData/{*}row"):
        number, column = int(row.get("r", number + 2)) - 1, -1
        for cell in children(row, "c"):
            named = _REFERENCE.fullmatch(cell.get("r", ""))
            column = column_index_from_string(named[1]) - 1 if named else column + 1
            yield (number, column), cell


def _plain(tokens: list[Token]) -> str:
    """The text of a cell: its strings and placeholders, without the marks of formatting."""
    return spell(t for t in tokens if isinstance(t, str) or mark_of(t).payload is None)
