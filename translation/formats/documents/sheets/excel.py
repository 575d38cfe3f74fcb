"""Excel workbooks. Cells are changed in the XML, so that charts, styles and macros survive."""

import re

from lxml import etree
from openpyxl.utils import column_index_from_string

from engine.errors import InputError
from translation.formats.documents.drawings.shapes import ShapeReader
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.omissions import HIDDEN
from translation.formats.documents.packages import Places
from translation.formats.documents.scripts import new_direction
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.documents.sheets.cells import chosen_sheets, note_sheet_name
from translation.formats.documents.sheets.excel_extras import formulas_in, read_extras
from translation.formats.documents.sheets.excel_sheet import REFERENCE, Sheet, skips_hidden
from translation.formats.documents.sheets.formulas import Literals
from translation.formats.documents.xml_files import (
    child,
    children,
    empty,
    ensure_child,
    sibling_tag,
)

_AFTER_CALCULATION = (
    "oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr "
    "webPublishObjects extLst"
)


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Workbook(OfficePackage(data, spec.name, "an Excel workbook"), spec)


class _Workbook:
    def __init__(self, package: OfficePackage, spec: ReadSpec) -> None:
        self._package, self._spec, self._main = package, spec, package.main_part("workbook")
        self._shared = package.related_by(self._main, "sharedStrings")
        self._strings = [s for part in self._shared for s in children(package.root(part), "si")]
        self._places = Places(package, spec)
        self._shapes = ShapeReader(self._places, package, follows_cells=True)
        self._parts = self._sheet_parts("worksheet")
        titles = [title for title in chosen_sheets(self._parts, spec) if self._is_shown(title)]
        try:
            self._sheets = [Sheet(package, self._parts[t], t, self._strings, spec) for t in titles]
        except (IndexError, ValueError) as error:
            raise error if isinstance(error, InputError) else package.not_valid() from error
        # In a bilingual sheet, all but the source column is about the job, and no part of it.
        self._replaced = [sheet for sheet in self._sheets if not sheet.cells.is_bilingual]
        if spec.version > 1:
            self._read_extras()
        self.segments = [segment for sheet in self._sheets for segment in sheet.cells.segments]
        self.segments += self._places.segments

    def _sheet_parts(self, wanted: str) -> dict[str, str]:
        return {
            sheet.get("name", "")[:100]: part
            for sheet in self._package.root(self._main).iter("{*}sheet")
            for kind, part in self._package.linked(self._main, sheet)
            if kind == wanted
        }

    def _is_shown(self, title: str) -> bool:
        sheets = self._package.root(self._main).iter("{*}sheet")
        hidden = {sheet.get("name") for sheet in sheets if "idden" in sheet.get("state", "")}
        if title in hidden and skips_hidden(self._spec) and not self._spec.options.sheet:
            self._spec.omissions.add(HIDDEN, f"the sheet {title}")
            return False
        return True

    def _read_extras(self) -> None:
        charts = {} if self._spec.options.sheet else self._sheet_parts("chartsheet")
        for title, part in ({s.title: s.part for s in self._replaced} | charts).items():
            read_extras(self._places, self._shapes, self._package, part, title)
            note_sheet_name(title, self._spec)
        literals = self._literals()
        for sheet in self._replaced:
            for formula, place, is_list in formulas_in(self._package.root(sheet.part), sheet.title):
                literals.note_omissions(formula.text or "", place, is_list)

    def _literals(self) -> Literals:
        return Literals(
            (pair for sheet in self._replaced for pair in sheet.cells.texts()), self._spec
        )

    def write(self, targets: Targets) -> bytes:
        self._places.write(targets)
        self._shapes.write()
        for sheet in self._sheets:
            sheet.cells.write(targets, sheet.put)
            self._rename_columns(sheet)
        self._follow_in_formulas()
        if direction := new_direction(self._spec.source_language, self._spec.target_language):
            for sheet in (sheet for sheet in self._replaced if sheet.cells.written):
                sheet.set_direction(direction)
        self._blank_unused_strings()
        return self._package.to_bytes()

    def _follow_in_formulas(self) -> None:
        """A formula's stored result may be stale too, so Excel is asked to work all out anew."""
        literals, workbook = self._literals(), self._package.root(self._main)
        owners = {self._main: "a named formula"} | {
            part: title for title, part in self._parts.items()
        }
        for sheet, title in owners.items():
            for part in (sheet, *self._package.related_by(sheet, "table")):
                for formula, place, is_list in formulas_in(self._package.root(part), title):
                    if (
                        text := literals.follow(formula.text or "", place, is_list)
                    ) != formula.text:
                        formula.text = text
                        self._package.mark_changed(part)
        cells = (
            cell for sheet in self._replaced for cell in self._package.root(sheet.part).iter("{*}c")
        )
        if any(cell.get("t") == "str" and child(cell, "f") is not None for cell in cells):
            ensure_child(workbook, "calcPr", _AFTER_CALCULATION.split()).set("fullCalcOnLoad", "1")
            self._package.mark_changed(self._main)

    def _rename_columns(self, sheet: Sheet) -> None:
        """Excel calls a workbook damaged if a table's column names differ from its header cells."""
        for kind, part in self._package.related(sheet.part).values():
            table = self._package.root(part) if kind == "table" else None
            corner = None if table is None else REFERENCE.match(table.get("ref", ""))
            if table is None or corner is None or table.get("headerRowCount") == "0":
                continue
            row, first = int(corner[2]) - 1, column_index_from_string(corner[1]) - 1
            for at, column in enumerate(table.iter("{*}tableColumn"), first):
                if name := sheet.cells.written.get((row, at)):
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
