"""A report as a download. Figures stay numbers, and users' text never becomes a formula."""

import io
from collections.abc import Sequence

import openpyxl
from django.http import FileResponse
from openpyxl.cell import WriteOnlyCell

from translation.formats.tables import set_text, write_csv

Value = str | float | None
KINDS = ("csv", "xlsx")


def download(rows: Sequence[Sequence[Value]], title: str, kind: str) -> FileResponse:
    if kind == "xlsx":
        data = _workbook(rows, title)
    else:
        data = write_csv([["" if value is None else str(value) for value in row] for row in rows])
    return FileResponse(io.BytesIO(data), as_attachment=True, filename=f"{title.lower()}.{kind}")


def _workbook(rows: Sequence[Sequence[Value]], title: str) -> bytes:
    workbook, output = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for row in rows:
        sheet.append([set_text(WriteOnlyCell(sheet), v) if isinstance(v, str) else v for v in row])
    workbook.save(output)
    return output.getvalue()
