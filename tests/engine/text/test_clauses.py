import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.clauses import split_clauses
from engine.text.codes import is_well_nested, plain


def parts(text, longest):
    return [text[start:end] for start, end in split_clauses(text, longest)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("we came; we saw, and we won it", ["we came; ", "we saw, and we won it"]),
        ("we came, we saw and we won it", ["we came, ", "we saw and we won it"]),
        ("we came we saw and we won it", ["we came we saw and we ", "won it"]),
        ("字" * 10 + "，" + "字" * 20, ["字" * 10 + "，", "字" * 20]),
        ("e\u0301" * 15, ["e\u0301" * 11, "e\u0301" * 4]),
        (
            "so <g1>we came, we saw and we won</g1>. Yes",
            ["so ", "<g1>we came, we saw and we won</g1>.", " Yes"],
        ),
    ],
)
def test_the_best_kind_of_place_is_taken(text, expected):
    assert parts(text, 24) == expected


PIECES = ["a", "word", " ", ", ", "&amp;", "<x1/>", "<g2>b c</g2>", "\u0301", "\u200d", "字"]


@given(st.lists(st.sampled_from(PIECES), max_size=60).map("".join))
def test_nothing_is_lost_and_no_code_is_cut(text):
    found = parts(text, 16)
    assert "".join(found) == text
    assert "".join(map(plain, found)) == plain(text)
    assert all(part and is_well_nested(part) for part in found)
