import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from tests.translation.formats.documents.trips import SEEDED, read, sources, write

ICU = '{"k": "You have {n, plural, =0 {none} one {# file} other {# files}} in {dir}."}'


def test_layout_and_other_values_stay():
    text = '{\n\t"a": {"b": " Hi {{name}} ", "n": 1.50}, // why\n\t"c": ["One", null, ""]\n}\n'
    assert [(s.id, s.source) for s in read(text, "a.json")] == [("a.b", "Hi <x1/>"), ("c.0", "One")]
    merged = write(text, "a.json", ['<x1/> "é"', None])
    assert merged == text.replace("Hi {{name}}", '{{name}} \\"é\\"')


@pytest.mark.parametrize(
    "text",
    [
        '{"k": {"message": "Hi", "description": "Note", "placeholders": {"a": {"content": "$1"}}}}',
        '{"k": {"defaultMessage": "Hi", "description": "Note"}}',
        '{"@@locale": "en", "k": "Hi", "@k": {"description": "Note"}}',
    ],
)
def test_descriptions_are_notes(text):
    assert [(s.id, s.source, s.notes) for s in read(text, "a.json")] == [("k", "Hi", ("Note",))]


def test_a_description_among_ordinary_strings_is_text():
    text = '{"ok": "OK", "error": {"message": "Failed", "description": "Try again"}}'
    assert sources(text, "a.json") == ["OK", "Failed", "Try again"]


def test_keys_that_collide_get_their_own_ids():
    assert [s.id for s in read('{"a.b": "x", "a": {"b": "y"}}', "a.json")] == ["a.b", "a.b~2"]


def test_i18next_plurals_follow_the_target_language():
    text = '{\n  "f_one": "A file",\n  "f_other": "Files",\n  "why_other": "Other"\n}'
    merged = json.loads(write(text, "a.json", ["a", "b", "c", None, "e"], "cs"))
    assert merged == {
        "f_one": "a",
        "f_few": "b",
        "f_many": "c",
        "f_other": "Files",
        "why_other": "e",
    }
    assert sources(text, "a.json", "ja") == ["Files", "Other"]


def test_icu_plurals_follow_the_target_language():
    segments = read(ICU, "a.json", "cs")
    assert [(s.id, s.source) for s in segments][:4] == [
        ("k", "You have <x1/> in <x2/>."),
        ("k#1[=0]", "none"),
        ("k#1[one]", "<x1/> file"),
        ("k#1[few]", "<x1/> files"),
    ]
    assert segments[3].plural == "few: 2, 3, 4"
    merged = write(ICU, "a.json", ["<x2/>: <x1/>", "0", "a", "<x1/> b", "c", "d"], "cs")
    expected = "{dir}: {n, plural, =0 {0} one {a} few {# b} many {c} other {d}}"
    assert json.loads(merged) == {"k": expected}


def test_apostrophes_and_braces_cannot_break_icu():
    merged = write(ICU, "a.json", ["L'<x2/> n'a } <x1/>", None, None, None])
    assert json.loads(merged)["k"].startswith("L''{dir} n'a '}' {n, plural,")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"a": "b"\n"c"}', "line 2"),
        ('{"a": "\\q"}', "string"),
        ("[" * 500, "limit of 100"),
        ("{} x", "nothing more"),
    ],
)
def test_bad_json_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.json")


VALUES = st.recursive(
    st.none() | st.integers() | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=8,
)


@SEEDED
@given(VALUES, st.booleans())
def test_writing_the_sources_back_keeps_every_value(value, ascii_only):
    text = json.dumps([value], ensure_ascii=ascii_only)
    assert json.loads(write(text, "a.json", sources(text, "a.json"))) == [value]
