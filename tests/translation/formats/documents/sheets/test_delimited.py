import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import escape
from tests.translation.formats.documents.trips import SEEDED, read, sources, write
from translation.formats.options import AmbiguousFile, ReadOptions


def test_a_quoted_field_is_one_cell_with_its_quotes():
    text = 'source,target\r\n"Say ""yes"", then go",\r\n'
    assert sources(text, "a.csv") == ['Say "yes", then go']
    assert write(text, "a.csv", ['Dis "oui"']) == text.replace(",\r\n", ',"Dis ""oui"""\r\n')


@pytest.mark.parametrize("above", ["", "Our strings\n\n", "sep=;\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_table_as_people_save_it(above, encoding):
    text = above + "Key;EN_us;French;Comment;Max length\n\nk;Summer %s;Été %s;Short;12\n;;;;\n"
    (segment,) = read(text.encode(encoding), "a.csv")
    assert (segment.source, segment.target) == ("Summer <x1/>", "Été <x1/>")
    assert (segment.context, segment.notes, segment.max_length) == ("k", ("Short",), 12)
    assert write(text.encode(encoding), "a.csv", ["À <x1/>"]) == text.replace("Été", "À").encode(
        encoding
    )


def test_a_missing_target_column_is_added():
    merged = write("id\ten\tde\n1\tA\tx\n2\tB\ty\n", "a.tsv", ["a", None])
    assert merged == "id\ten\tde\tfr\n1\tA\tx\ta\n2\tB\ty\t\n"


def test_without_a_header_each_cell_of_text_is_replaced():
    text = 'Item,Price\n"Red hat",12.50\nScarf,https://a.b/c'
    assert [s.id for s in read(text, "a.csv")] == ["A1", "B1", "A2", "A3"]
    assert (
        write(text, "a.csv", [None, "Prix", "Chapeau", "a,b"])
        == 'Item,Prix\n"Chapeau",12.50\n"a,b",https://a.b/c'
    )


def test_a_column_of_keys_is_left_alone():
    assert sources("key,text\nsave_button,Save\n", "a.csv") == ["text", "Save"]


def test_the_user_can_name_the_columns():
    options = ReadOptions(columns={"en": "B", "fr": "C"})
    assert write("k,Hello,\n", "a.csv", ["Salut"], options=options) == "k,Hello,Salut\n"


@pytest.mark.parametrize("header", ["de,fr", "key,fr"])
def test_a_header_without_the_source_language_is_a_question(header):
    with pytest.raises(AmbiguousFile, match="no column for en"):
        read(f"{header}\na,b\n", "a.csv")


def test_a_formula_stays_text():
    merged = write("en,fr\nSum,\n", "a.csv", ["=1+1"])
    assert merged == "en,fr\nSum,'=1+1\n"
    assert read(merged, "a.csv")[0].target == "=1+1"


CELLS = st.text('a ,;"\né').map(lambda text: f"a{text}z")


@SEEDED
@given(
    st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=4),
    st.sampled_from(",;"),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_agrees_with_the_csv_module(pairs, delimiter, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(
        [("en", "fr"), *((source, "") for source, _ in pairs)]
    )
    merged = write(text.getvalue(), "a.csv", [escape(target) for _, target in pairs])
    assert (
        list(map(tuple, csv.reader(io.StringIO(merged, newline=""), delimiter=delimiter)))[1:]
        == pairs
    )
