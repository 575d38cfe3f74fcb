import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, sources, write
from tests.translation.formats.documents.word.packages import docx
from translation.formats.options import AmbiguousFile, ReadOptions


def workbook(rows, prepare=lambda sheet: None):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    prepare(book.active)
    book.save(output)
    return output.getvalue()


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data), rich_text=True).active


def test_only_text_cells_change():
    def decorate(sheet):
        sheet["A1"].font, sheet["A1"].comment = Font(bold=True), Comment("Check", "A")

    data = workbook([["Secret", 12, "=B1*2"], ["Hat", "Hat", True]], decorate)
    assert [s.id for s in read(data, "a.xlsx")] == ["Sheet!A1", "Sheet!A2", "Sheet!B2"]
    merged = write(data, "a.xlsx", ["=SUM(B1)", "_x0041_", None])
    sheet = opened(merged)
    assert (sheet["A1"].value, sheet["A1"].data_type, sheet["A1"].font.b) == ("=SUM(B1)", "s", True)
    assert (sheet["A1"].comment.text, sheet["B1"].value, sheet["C1"].value) == (
        "Check",
        12,
        "=B1*2",
    )
    assert sources(merged, "a.xlsx") == ["=SUM(B1)", "_x0041_", "Hat"]
    archive = zipfile.ZipFile(io.BytesIO(merged))
    assert not any(b"Secret" in archive.read(name) for name in archive.namelist())


def test_a_bilingual_sheet_is_filled_in():
    data = workbook(
        [
            ["Title"],
            [],
            ["ID", "English", "fr-FR", "Note"],
            [7, "Hat", None, "n"],
            [8, "Cap", "Képi"],
        ]
    )
    assert [(s.context, s.target) for s in read(data, "a.xlsx")] == [("7", ""), ("8", "Képi")]
    rows = list(opened(write(data, "a.xlsx", ["Chapeau", ""])).values)
    assert rows[3:] == [(7, "Hat", "Chapeau", "n"), (8, "Cap", None, None)]
    assert [row[4] for row in opened(write(data, "a.xlsx", ["Hut", None], "de")).values] == [
        None,
        None,
        "de",
        "Hut",
        None,
    ]


def test_formatted_runs_are_codes():
    data = workbook([[CellRichText("A ", TextBlock(InlineFont(b=True), "big"), " hat")]])
    assert sources(data, "a.xlsx") == ["A <g1>big</g1> hat"]
    bold, rest = opened(write(data, "a.xlsx", ["<g1>Gros</g1> chapeau"]))["A1"].value
    assert (bold.text, bold.font.b, rest) == ("Gros", True, " chapeau")


def test_a_table_follows_its_translated_header():
    data = workbook(
        [["Price"], [1], ["=SUM(T[Price])"]],
        lambda sheet: sheet.add_table(Table(displayName="T", ref="A1:A2")),
    )
    sheet = opened(write(data, "a.xlsx", ["Prix"]))
    assert (sheet.tables["T"].column_names, sheet["A3"].value) == (["Prix"], "=SUM(T[Prix])")


def test_refusals():
    with pytest.raises(AmbiguousFile, match="no sheet named"):
        read(workbook([["a"]]), "a.xlsx", options=ReadOptions(sheet="Other"))
    with pytest.raises(InputError, match="not an Excel workbook"):
        read(docx(""), "a.xlsx")
    with pytest.raises(InputError, match="32,767"):
        write(workbook([["a"]]), "a.xlsx", ["a" * 40_000])
