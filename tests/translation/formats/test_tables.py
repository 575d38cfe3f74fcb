import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from translation.formats.columns import Columns, find_columns
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.formats.tables import read_tables, write_csv, write_xlsx


def table(text, name="a.csv", **options):
    return read_tables(text.encode(), name, ReadOptions(**options))[0]


def test_a_quoted_field_is_one_cell_with_its_quotes():
    assert table('en,fr\n"Say ""yes"", then go",x').rows[1] == ['Say "yes", then go', "x"]


@pytest.mark.parametrize(
    "text",
    [
        "en;fr\r\nyes, now;oui, vite\r\n",
        "en\tfr\ryes, now\toui, vite",
        "sep=|\nen|fr\nyes, now|oui, vite",
        "Glossary, 2024;\n;\nEnglish;FR_fr\nyes, now;oui, vite\n",
    ],
)
def test_tables_as_people_save_them(text):
    read = table(text)
    assert read.rows[find_columns(read, "en", "fr").first_row :] == [["yes, now", "oui, vite"]]


def test_a_stray_quote_in_a_tab_separated_file_swallows_nothing():
    rows = table('"Go\t« Va\nnow"\tvite »\n', "a.tsv").rows
    assert rows == [['"Go', "« Va"], ['now"', "vite »"]]


def test_an_unclosed_quote_is_refused():
    with pytest.raises(InputError, match="quotation mark at or before line 3"):
        table('en,fr\n"open,x\nnext,y')


def test_the_user_settles_the_delimiter():
    with pytest.raises(AmbiguousFile, match="name the delimiter"):
        table("a,b;c\nd,e;f")
    assert table("a,b;c", delimiter="semicolon").rows == [["a,b", "c"]]


@pytest.mark.parametrize(
    ("text", "given_columns", "expected"),
    [
        ("ID,Target,Source\n1,un,one", {}, Columns(1, 2, 1)),
        ("one,un\ntwo,deux", {"en": "A", "fr": "2"}, Columns(0, 0, 1)),
        ("en,fr\none,un", {"en": "A", "fr": "B"}, Columns(1, 0, 1)),
        ("Title\nOurs,Theirs\none,un", {"en": "theirs", "FR": "Ours"}, Columns(2, 1, 0)),
        ("en,Theirs\none,un", {"fr": "Theirs"}, Columns(1, 0, 1)),
    ],
)
def test_columns(text, given_columns, expected):
    assert find_columns(table(text), "en", "fr", ReadOptions(columns=given_columns)) == expected


def test_missing_columns_are_asked_for():
    with pytest.raises(AmbiguousFile, match="no header that names en and fr") as caught:
        find_columns(table("one,un"), "en", "fr")
    assert (caught.value.option, caught.value.choices) == ("columns", ("one", "un"))


def test_formulas_stay_text():
    row = ["=1+1", "@a", "-5", "+x"]
    assert write_csv([row]).decode("utf-8-sig") == "'=1+1,'@a,-5,'+x\r\n"
    cells = openpyxl.load_workbook(io.BytesIO(write_xlsx([row], "a"))).active[1]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in row]


@given(st.lists(st.lists(st.text("a=',;\"\n\r\t-é"), min_size=2, max_size=2), max_size=4))
def test_csv_comes_back_as_it_was_written(rows):
    rows = [["en", "fr"], *rows]
    assert read_tables(write_csv(rows), "a.csv")[0].rows == rows


def test_workbooks_that_cannot_be_read():
    with pytest.raises(InputError, match=r"a\.xlsx is damaged"):
        read_tables(b"en,fr", "a.xlsx")
    with pytest.raises(AmbiguousFile, match="no sheet named 'b'"):
        read_tables(write_xlsx([["x"]], "a"), "a.xlsx", ReadOptions(sheet="b"))
