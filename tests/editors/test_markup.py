import re

import pytest

from editors.markup import render_choices, render_text
from editors.styles import style_of
from engine.chart.variables import Decision
from engine.selection.draft import ChoicePoint, Option


@pytest.mark.parametrize(
    ("markup", "label"),
    [("%s", "%s"), ('<img src="a/long/name.png">', "&lt;img&gt;"), ("", "1"), ("-" * 30, "1")],
)
def test_a_chip_has_a_short_label(markup, label):
    assert render_text("<x1/>", {"<x1/>": markup}).endswith(f">{label}</span>")


def test_a_choice_point_is_marked_by_its_place_in_coded_text():
    option = Option("labo", (Decision("sense", "other"),))
    html = render_choices("R&amp;D lab", {}, [ChoicePoint(8, 11, (option,))])
    assert html == 'R&amp;D <span class="choice shared" data-start="8" data-end="11">lab</span>'


@pytest.mark.parametrize(
    ("markup", "style"),
    [
        *[(each, "bold") for each in ("**", "<b>", '<strong class="x">', "<style Strong>")],
        ('<bpt id="1" ctype="italic"/>', "italic"),
        ('<pc id="1" type="fmt" subType="xlf:u">', "underline"),
        ("<bold, italic, size 14>", "bold italic"),
        ('<a href="b.html" title="bold, code">', "link"),
        ("<position superscript>", "raised"),
        *[(each, "") for each in ("<bold 0>", '<g id="1">', "<button>", "<font ascii=Arial>", "")],
    ],
)
def test_a_pair_of_codes_looks_like_its_markup(markup, style):
    assert style_of(markup) == style


def test_a_style_runs_on_through_a_mark():
    choice = ChoicePoint(8, 13, ())
    html = render_choices("<g1>The train</g1> left", {"<g1>": "<b>"}, [choice])
    assert re.findall('"styled bold">([^<]*)', html) == ["The ", "train"]


def test_an_unlikely_choice_point_has_no_mark():
    assert render_choices("lab", {}, [ChoicePoint(0, 3, (), likelihood=0.05)]) == "lab"
