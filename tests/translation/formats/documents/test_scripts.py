import pytest

from translation.formats.documents import Segment, State, Target, merge
from translation.formats.documents.cuts import join
from translation.formats.documents.scripts import is_right_to_left


@pytest.mark.parametrize(
    ("page", "languages", "texts", "expected"),
    [
        ("It rains. We stay.", "en ja", ["雨だ。", "残る。"], "雨だ。残る。"),
        ("<b>It rains.</b> We stay.", "en zh-TW", ["下雨。", "留下。"], "<b>下雨。</b>留下。"),
        ("It rains. We stay.", "en ja", [None, "残る。"], "It rains. 残る。"),
        ("It rains. We stay.", "en ko", ["비.", "집."], "비. 집."),
        ("It rains. We stay.", "en th", ["ฝน", "บ้าน"], "ฝน บ้าน"),
        ("雨だ。残る。", "ja en", ["Rain.", "Stay."], "Rain. Stay."),
        ("雨だ。\u3000残る。", "ja en", ["Rain.", "Stay."], "Rain. Stay."),
        ("雨だ。<i>残る。</i>", "ja en", ["Rain.", "Stay."], "Rain. <i>Stay.</i>"),
        ("雨だ。残る。", "ja zh", ["下雨。", "留下。"], "下雨。留下。"),
    ],
)
def test_the_space_between_sentences_is_the_target_script_s(page, languages, texts, expected):
    head = "<meta charset=utf-8>"
    targets = {f"1.{n}": Target(text) for n, text in enumerate(texts, 1) if text}
    assert (
        merge((head + page).encode(), "a.html", targets, *languages.split()).decode()
        == head + expected
    )


@pytest.mark.parametrize(
    ("parts", "expected"), [("雨だ。 残る。", "雨だ。残る。"), ("비 집", "비 집")]
)
def test_so_is_that_between_the_parts_of_a_split(parts, expected):
    targets = [Target(text, State.DRAFT) for text in parts.split()]
    assert join(Segment("1", "Rain, stay."), [6], targets).text == expected


def test_direction_follows_the_script():
    assert all(map(is_right_to_left, ["ar", "he", "fa-AF", "ur", "ckb", "pa-PK", "az-Arab", "dv"]))
    assert not any(map(is_right_to_left, ["en", "pa", "az", "sd-Deva", "zh-Hant", "qqq"]))
