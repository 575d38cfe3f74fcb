"""A report as a download. Figures stay numbers, and users' text never becomes a formula."""

import io
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import openpyxl
from django.http import FileResponse
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from translation.formats.tables import set_text, write_csv

Value = str | float | Decimal | None  # a Decimal shows all its places, as money does
Rows = Sequence[Sequence[Value]]
KINDS = ("csv", "xlsx")
WIDEST_COLUMN = 50


def download(
    rows: Rows, title: str, kind: str, *, name: str = "", further: Mapping[str, Rows] | None = None
) -> FileResponse:
    """The first row has the headings. Only XLSX holds the `further` sheets."""
    if kind == "xlsx":
        data = _workbook({title: rows, **(further or {})})
    else:
        data = write_csv([["" if value is None else str(value) for value in row] for row in rows])
    stem = "-".join(re.findall(r"\w+", (name or title).lower()))
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=f"{stem}.{kind}")


def _workbook(sheets: Mapping[str, Rows]) -> bytes:
    workbook, output = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        for number, column in enumerate(zip_longest(*rows), 1):
            width = max(len(str(value or "")) for value in column) + 3
            sheet.column_dimensions[get_column_letter(number)].width = min(width, WIDEST_COLUMN)
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, is_heading=not number) for value in row])
    workbook.save(output)
    return output.getvalue()


def _cell(sheet: Any, value: Value, is_heading: bool) -> Cell:
    cell = WriteOnlyCell(sheet)
    if isinstance(value, str):
        set_text(cell, value)
    else:
        cell.value = value
    if isinstance(value, Decimal):
        places = len(f"{value:f}".partition(".")[2])
        cell.number_format = f"#,##0.{'0' * places}".rstrip(".")
    if is_heading:
        cell.font = Font(bold=True)
    return cell
