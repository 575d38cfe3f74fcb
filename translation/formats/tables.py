"""CSV, TSV and XLSX as rows of text, in and out."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.cell import Cell, WriteOnlyCell

from engine.errors import InputError
from translation.formats.archives import open_zip
from translation.formats.decoding import decode
from translation.formats.language_labels import language_of
from translation.formats.limits import MAX_CELL_CHARACTERS, MAX_LINE_CHARACTERS, check_sheet
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.formats.safe_xml import xml_text

TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm")

_DELIMITERS = "\t,;|"
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.I)
_FORMULA = re.compile(r"'*(?![+-][\d.,]+\Z)[=+\-@\t\r]")

csv.field_size_limit(MAX_LINE_CHARACTERS)


@dataclass(frozen=True)
class Table:
    """A sheet or a delimited file. Empty rows are kept, so that row numbers hold."""

    name: str
    rows: list[list[str]]


def read_tables(
    data: bytes, name: str, options: ReadOptions | None = None, languages: Sequence[str] = ()
) -> list[Table]:
    """Each sheet of a workbook, or the one table of a delimited file."""
    options = options or ReadOptions()
    if data.startswith(b"PK\3\4") or name.lower().endswith((".xlsx", ".xlsm")):
        return _sheets(data, name, options.sheet)
    text = decode(data, name, options.encoding, languages=languages).text
    rows = split_rows(text, find_delimiter(text, name, options.delimiter), name)
    return [Table(name, [[unguard_formula(cell) for cell in row] for row in rows])]


def find_delimiter(text: str, name: str, given: str | None = None) -> str:
    """The one that parts a header of languages, or else parts the rows most evenly."""
    if given:
        delimiter = _DELIMITER_NAMES.get(given.lower(), given)
        if len(delimiter) != 1 or delimiter in '"\r\n':
            raise AmbiguousFile(f"{given!r} cannot be a delimiter.", "delimiter")
        return delimiter
    if hint := _EXCEL_HINT.match(text):
        return find_delimiter("", name, hint[1])
    fits = {delimiter: _fit(text[:100_000], delimiter) for delimiter in _DELIMITERS}
    best = [delimiter for delimiter, fit in fits.items() if fit == max(fits.values())]
    if not any(fits[best[0]]):
        return "," if name.lower().endswith(".csv") else "\t"
    if len(best) > 1 and best[0] != "\t":
        raise AmbiguousFile(
            f"The columns of {name} could be parted by {best[0]!r} or by {best[1]!r}; "
            "name the delimiter.",
            "delimiter",
            tuple(best),
        )
    return best[0]


def split_rows(text: str, delimiter: str, name: str) -> list[list[str]]:
    if _EXCEL_HINT.match(text):
        text = _EXCEL_HINT.sub("\n", text, count=1)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    try:
        rows = list(reader)
    except csv.Error as error:
        if delimiter == "\t":
            return _unquoted_rows(text)
        raise InputError(
            f"{name} has a misplaced or unclosed quotation mark at or before "
            f"line {reader.line_num}."
        ) from error
    # Most tab-separated files quote nothing, and there a quotation mark must not swallow a tab.
    if delimiter == "\t" and any("\t" in cell and "\n" in cell for row in rows for cell in row):
        return _unquoted_rows(text)
    return rows


def guard_formula(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a CSV cell as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text


def set_text(cell: Cell, text: str) -> Cell:
    """Put text in a workbook's cell as text, whatever it starts with."""
    if len(text) > MAX_CELL_CHARACTERS:
        raise InputError(f"A spreadsheet cell holds at most {MAX_CELL_CHARACTERS:,} characters.")
    cell.value = xml_text(text)
    cell.data_type = "s"
    if _FORMULA.match(text):
        cell.quotePrefix = True
    return cell


def write_csv(rows: Iterable[Sequence[str]], delimiter: str = ",") -> bytes:
    """UTF-8 with a byte-order mark, without which Excel assumes a legacy code page."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(map(guard_formula, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(rows: Iterable[Sequence[str]], title: str) -> bytes:
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet(title)
    sheet.freeze_panes = "A2"
    for row in rows:
        sheet.append([set_text(WriteOnlyCell(sheet), text) if text else None for text in row])
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def _unquoted_rows(text: str) -> list[list[str]]:
    return [line.rstrip("\r\n").split("\t") for line in io.StringIO(text, newline="")]


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
    rows = [row for row in islice(reader, 200) if len(row) > 1]
    languages = max((sum(bool(language_of(cell)) for cell in row) for row in rows[:5]), default=0)
    even = max(Counter(map(len, rows)).values(), default=0)
    return (languages if languages > 1 else 0), even


def _sheets(data: bytes, name: str, wanted: str | None) -> list[Table]:
    with open_zip(data, name), warnings.catch_warnings(action="ignore"):
        try:
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: _rows(sheet, name) for sheet in workbook.worksheets}
        except InputError:
            raise
        except Exception as error:  # openpyxl has no error of its own for a broken workbook.
            raise InputError(f"{name} is not an Excel workbook, or is damaged.") from error
    titles = [title for title in sheets if not wanted or title.casefold() == wanted.casefold()]
    if not titles:
        raise AmbiguousFile(f"{name} has no sheet named {wanted!r}.", "sheet", tuple(sheets))
    return [Table(f"{name} (sheet {title})", sheets[title]) for title in titles]


def _rows(sheet: Any, name: str) -> list[list[str]]:
    sheet.reset_dimensions()  # Some programs record a wrong size.
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        rows.append(["" if value is None else str(value).replace("_x000D_", "") for value in row])
        cells += len(row)
        check_sheet(len(rows), cells, name)
    return rows
