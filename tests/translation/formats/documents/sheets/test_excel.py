import io
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from engine.errors import InputError
from tests.releases.documents.samples import documents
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
    assert [s.id for s in read(data, "a.xlsx")] == [
        "Sheet!A1",
        "Sheet!A2",
        "Sheet!B2",
        "comment1/1.1",
    ]
    merged = write(data, "a.xlsx", ["=SUM(B1)", "_x0041_", None, "Voir"])
    sheet = opened(merged)
    assert (sheet["A1"].value, sheet["A1"].data_type, sheet["A1"].font.b) == ("=SUM(B1)", "s", True)
    assert (sheet["A1"].comment.text, sheet["B1"].value, sheet["C1"].value) == (
        "Voir",
        12,
        "=B1*2",
    )
    assert sources(merged, "a.xlsx") == ["=SUM(B1)", "_x0041_", "Hat", "Voir"]
    archive = zipfile.ZipFile(io.BytesIO(merged))
    assert not any(b"Secret" in archive.read(name) for name in archive.namelist())


def with_choices(sheet):
    sheet.add_data_validation(
        rule := DataValidation("list", '"Sold out,In stock"', prompt="Choose")
    )
    rule.add("A1:A3")


def test_formulas_and_lists_follow_their_cells():
    rows = [["Sold out", '=COUNTIF(A:A,"<>sold out")'], ["In stock", '=IF(A2="In stock","Buy","")']]
    data, told = workbook(rows, with_choices), []
    assert sources(data, "a.xlsx", warn=told.append) == ["Sold out", "In stock", "Choose"]
    assert told == ["Text inside formulas in a.xlsx is left out: Sheet!B2."]
    sheet = opened(write(data, "a.xlsx", ["Épuisé", 'En "stock"', "Choisir"]))
    assert sheet["B1"].value == '=COUNTIF(A:A,"<>Épuisé")'
    assert sheet["B2"].value == '=IF(A2="En ""stock""","Buy","")'
    (rule,) = sheet.data_validations.dataValidation
    assert (rule.formula1, rule.prompt) == ('"Épuisé,En ""stock"""', "Choisir")


def test_a_formula_that_cannot_follow_is_named():
    data, told = workbook([["Sold out"], ["Sold out"], ["In stock"]], with_choices), []
    write(data, "a.xlsx", ["Épuisé", "Complet", "Oui, en stock", None], warn=told.append)
    assert told == [
        "The formula in Sheet!A1:A3 still has “Sold out”: the cells with that text now differ.",
        "The formula in Sheet!A1:A3 still has “In stock”: its translation has a comma, which would "
        "split the choice.",
    ]


def test_what_is_shown_is_offered_and_what_is_hidden_is_named():
    def prepare(sheet):
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True
        sheet.oddFooter.center.text = "Fares && times, page &P"
        sheet.parent.create_sheet("Spare").append(["Unseen"])
        sheet.parent["Spare"].sheet_state = "hidden"
        (chart := BarChart()).title = "Sales"
        sheet.add_chart(chart)

    data, told = workbook([["Seen", "Aside"], ["Below"]], prepare), []
    assert sources(data, "a.xlsx", warn=told.append) == [
        "Seen",
        "Sales",
        "Fares &amp; times, page <x1/>",
    ]
    assert "left out: the sheet Spare; Sheet!B1; Sheet!A2." in told[0]
    assert len(sources(data, "a.xlsx", options=ReadOptions(hidden=True))) == 6
    sheet = opened(write(data, "a.xlsx", ["א", "ב", "<x1/> &amp; ג"], "he"))
    assert (sheet.oddFooter.center.text, sheet.sheet_view.rightToLeft) == ("&P && ג", True)


def test_a_text_box_is_offered():
    assert "Mind the gap" in sources(documents()["boxes.xlsx"], "a.xlsx")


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
