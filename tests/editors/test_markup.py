import pytest

from editors.markup import render_choices, render_text


@pytest.mark.parametrize(
    ("markup", "label"),
    [("%s", "%s"), ('<img src="a/long/name.png">', "&lt;img&gt;"), ("", "1"), ("-" * 30, "1")],
)
def test_a_chip_has_a_short_label(markup, label):
    assert render_text("<x1/>", {"<x1/>": markup}).endswith(f">{label}</span>")


def test_a_choice_point_is_marked_by_its_place_in_coded_text():
    html = render_choices("R&amp;D lab", {}, [{"start": 8, "end": 11, "shared": True}])
    assert html == 'R&amp;D <span class="choice shared" data-start="8" data-end="11">lab</span>'
