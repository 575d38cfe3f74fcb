import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from tests.translation.formats.documents.trips import SEEDED, read, sources, write
from translation.formats.documents import Target, extract, merge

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
    merged = write(ICU, "a.json", ["L'<x2/> n'a } <x1/>", None, None, None, None])
    assert json.loads(merged)["k"].startswith("L''{dir} n'a '}' {n, plural,")


def translated(catalogue, language, source="en", name="a.json"):
    """Each text becomes its own source in capitals."""
    data = json.dumps(catalogue, indent=2).encode()
    segments = extract(data, name, source, language)
    targets = {s.id: Target(re.sub(r"<.*?>|(.)", capital, s.source)) for s in segments}
    return json.loads(merge(data, name, targets, source, language))


def capital(found):
    return found[1].upper() if found[1] else found[0]


N = "{{count}}"


@pytest.mark.parametrize(
    ("source", "language", "catalogue", "expected"),
    [
        ("ru", "en", {"c_one": "a", "c_few": "b", "c_many": "c"}, {"c_one": "A", "c_other": "C"}),
        ("en", "fr", {"c_one": "a", "c_other": "b"}, {"c_one": "A", "c_many": "B", "c_other": "B"}),
        ("en", "pl", {"c": "a", "c_plural": "b"}, {"c_0": "A", "c_1": "B", "c_2": "B"}),
        ("en", "sl", {"c": "a", "c_plural": "b"}, {"c_0": "B", "c_1": "A", "c_2": "B", "c_3": "B"}),
        ("en", "ja", {"c": "a", "c_plural": "b"}, {"c_0": "B"}),
        ("pl", "de", {"c_0": "a", "c_1": "b", "c_2": N}, {"c": "A", "c_plural": N}),
        ("ja", "de", {"c_other": N}, {"c_one": N, "c_other": N}),
        ("en", "ja", {"c_one": "a", "d": "d", "c_other": "b"}, {"c_other": "B", "d": "D"}),
        ("en", "pl", {"step_one": "a", "step_two": "b"}, {"step_one": "A", "step_two": "B"}),
        ("pl", "de", {"t_0": "a", "t_1": "b", "t_2": "c"}, {"t_0": "A", "t_1": "B", "t_2": "C"}),
    ],
)
def test_i18next_gets_the_keys_that_it_looks_up(source, language, catalogue, expected):
    assert translated(catalogue, language, source) == expected


def test_a_form_for_21_has_its_number():
    files = {"f_one": "One file", "f_other": f"{N} files"}
    assert translated(files, "ru")["f_one"] == f"{N} FILES"
    assert translated(files, "de")["f_one"] == "ONE FILE"
    assert read(json.dumps(files), "a.json", "fr")[0].codes == {"<x1/>": N}  # for 0
    message = {"k": "{n, plural, one {One file} other {# files}}"}
    assert translated(message, "ru")["k"].startswith("{n, plural, one {# FILES} few")


def test_an_added_form_without_a_translation_takes_the_general_one():
    merged = write('{"c_one": "a", "c_other": "b"}', "a.json", ["x", None, "y"])
    assert merged == '{"c_one": "x", "c_many": "y", "c_other": "y"}'


@pytest.mark.parametrize(
    ("name", "catalogue", "texts", "expected"),
    [
        ("a.json", {"k": {"defaultMessage": "Of {a}"}}, ["d'<x1/>"], "d''{a}"),
        ("a.json", {"k": {"defaultMessage": "<b>It</b>"}}, ["l'<g1>a</g1>"], "l''<b>a</b>"),
        ("a.json", {"k": {"defaultMessage": "It''s '{'"}}, ["C'est <x1/> {'}"], "C'est '{' '{''}'"),
        ("a.json", {"k": "Of {a}"}, ["d'<x1/>"], "d’{a}"),
        ("a.json", {"k": "Of {{a}}"}, ["d'<x1/>"], "d'{{a}}"),
        ("a.json", {"k": "{n, plural, other {#}}"}, [None, "#<x1/>"], "other {'#'#}"),
        ("a.json", {"k": "{n, select, other {x}}"}, ["#1"], "other {#1}"),
        ("a.arb", {"k": "{n, plural, other {of {a}}}"}, [None, "d'<x1/>"], "other {d'{a}}"),
        (
            "a.json",
            {"k": "{n, plural, offset:1 =1 {you} other {you and #}}"},
            ["du", "du und ein", "du und <x1/>"],
            "=1 {du} one {du und ein} other {du und #}",
        ),
    ],
)
def test_quoting_is_that_of_the_framework(name, catalogue, texts, expected):
    merged = json.loads(write(json.dumps(catalogue), name, texts, "de"))["k"]
    assert expected in (merged["defaultMessage"] if isinstance(merged, dict) else merged)


def test_a_message_that_is_nested_too_deeply_is_named_and_left_out():
    deep, warnings = "{a, select, other {" * 7 + "x" + "}}" * 7, []
    assert sources(json.dumps({"deep": deep, "k": "Hi"}), "a.json", warn=warnings.append) == ["Hi"]
    assert "The message deep in a.json nests" in warnings[0]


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
