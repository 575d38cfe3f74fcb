import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.translation.formats.documents.trips import SEEDED, sources, write
from translation.formats.documents import extract


def test_a_paragraph_a_line_goes_back_line_for_line():
    text = "  It rains.  We stay in.\r\n\r\n---\nNo full stop\rLast & <least>"
    assert sources(text, "a.txt") == [
        "It rains.",
        "We stay in.",
        "No full stop",
        "Last &amp; &lt;least>",
    ]
    merged = write(text, "a.txt", ["Il\npleut.", None, "Sans point", "Fin &amp; &lt;"])
    assert merged == "  Il pleut.  We stay in.\r\n\r\n---\nSans point\rFin & <"


def test_a_no_break_space_after_an_initial():
    assert sources("Plan A\xa0.", "a.txt") == ["Plan A\xa0."]


def test_dates_and_titles_do_not_end_a_german_sentence():
    segments = extract(b"Am 3. Mai kam Dr. Roth an.", "a.txt", "de", "en")
    assert [segment.source for segment in segments] == ["Am 3. Mai kam Dr. Roth an."]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_is_kept(encoding):
    assert write("A café".encode(encoding), "a.txt", ["Un thé"]) == "Un thé".encode(encoding)


def test_a_code_page_that_is_too_small_gives_way_to_utf8():
    assert write("A café".encode("cp1252"), "a.txt", ["Čaj"]) == "Čaj".encode("utf-8-sig")


@SEEDED
@given(st.text('ab AB.!?\r\n\t&<>%s{}é。\u2028\xa0"()'))
def test_writing_the_sources_back_changes_nothing(text):
    text = f"Start {text}"
    assert write(text, "a.txt", sources(text, "a.txt")) == text
