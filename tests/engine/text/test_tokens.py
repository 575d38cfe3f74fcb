import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.selection.writing import spell
from engine.text.codes import escape
from engine.text.tokens import tokenise, words_of


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", "", []),
        ("en", "The man's 3.5 kg (net).", ["The", "man", "'s", "3.5", "kg", "(", "net", ")", "."]),
        ("fr", "L'homme\u00a0: «\u00a0oui\u00a0»", ["L'", "homme", ":", "«", "oui", "»"]),
        ("de", "T-Shirt A1 gibt's", ["T", "-", "Shirt", "A1", "gibt's"]),
        (
            "en",
            "See https://a.example/?b=1&amp;c=2.",
            ["See", "https://a.example/?b=1&amp;c=2", "."],
        ),
        (
            "en",
            "Hi {user_name}, %(n)d &lt; <x1/>",
            ["Hi", "{user_name}", ",", "%(n)d", "&lt;", "<x1/>"],
        ),
        ("hi", "नमस्ते दुनिया।", ["नमस्ते", "दुनिया", "।"]),
        ("zh", "你好。", ["你", "好", "。"]),
        ("en", "👩‍💻 ok", ["👩‍💻", "ok"]),
    ],
)
def test_words_join_into_the_text_again(language, text, expected):
    words = words_of(text, language)
    assert [word.text for word in words] == expected
    assert spell(words) == text


@given(st.text(), st.sampled_from(["en", "fr", "de"]))
def test_offsets_cover_everything_but_white_space(text, language):
    coded = escape(text)
    tokens = tokenise(coded, language)
    assert all(coded[start:end] == word.text for word, start, end in tokens)
    assert "".join("".join(token.word.text for token in tokens).split()) == "".join(coded.split())


def test_paired_codes_are_passed_over_and_offsets_count_them():
    text = "Press <g1>O</g1>K <g2>now</g2>"
    spans = [(word.text, text[start:end]) for word, start, end in tokenise(text, "en")]
    assert spans == [("Press", "Press"), ("OK", "O</g1>K"), ("now", "now")]


def test_quotation_marks_share_keys_by_side_and_not_by_shape():
    german, english = words_of("„Ja“", "de"), words_of('"ja"', "en")
    assert [word.key for word in german] == [word.key for word in english]
    assert german[0].key != german[2].key
