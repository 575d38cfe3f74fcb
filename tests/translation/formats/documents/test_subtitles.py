import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from tests.translation.formats.documents.trips import SEEDED, read, sources, write
from translation.formats.documents import State

SRT = (
    "1\n00:00:01,000 --> 00:00:02,000 X1:4\n{\\an8}<i>Stop. Now.</i>\n\n"
    "2\n00:00:03,000 --> 00:00:04,000\n- Who <b>me</b>?\n1984\n\n"
    "3\n00:00:05,000 --> 00:00:06,000\n\n"
)
VTT = (
    "WEBVTT - title\n\nSTYLE\n::cue { color: red }\n\nNOTE not this\n\n"
    "intro\n00:01.000 --> 00:02.000 align:start\n<v Ann>Tom &amp; <c.loud>Jo</c>\n\n"
    "NOTE nor this\n\n00:03.000 --> 00:04.000\nOne <00:03.500>two\n"
)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_a_cue_is_a_segment(end):
    text = SRT.replace("\n", end)
    assert sources(text, "a.srt") == ["Stop. Now.", "- Who <g1>me</g1>?\n1984"]
    expected = SRT.replace("Stop. Now.", "Halte\n!").replace("\n", end)
    assert write(text, "a.srt", ["Halte\n\n!", None]) == expected


def test_a_new_language_starts_with_nothing_done():
    assert {(s.target, s.state) for s in read(SRT, "a.srt", "de")} == {("", State.NEW)}


def test_digits_are_text_where_cues_have_no_numbers():
    text = "0:0:1,0 --> 0:0:2,0\nIn\n1984\n\n0:0:3,0 --> 0:0:4,0\nEnd"
    assert sources(text, "a.srt") == ["In\n1984", "End"]


def test_webvtt_keeps_all_but_its_cue_text():
    assert sources(VTT, "a.vtt") == ["Tom &amp; <g1>Jo</g1>", "One <x1/>two"]
    expected = VTT.replace("Tom &amp; <c.loud>Jo</c>", "<c.loud>Jo</c> --&gt; &lt;")
    assert write(VTT, "a.vtt", ["<g1>Jo</g1> --> &lt;", None]) == expected


def test_webvtt_without_cues_has_no_segments():
    assert read("WEBVTT\n", "a.vtt") == []


@pytest.mark.parametrize(("name", "cause"), [("a.srt", "no timing"), ("a.vtt", "WEBVTT")])
def test_other_text_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        read("Just words", name)


@SEEDED
@given(st.lists(st.sampled_from(["a", "\n", "\r", "7", " ", "0:0:1,0 --> 0:0:2,0"])))
def test_no_target_adds_or_ends_a_cue(parts):
    merged = write(SRT, "a.srt", ["x" + "".join(parts), None])
    assert [cue.context for cue in read(merged, "a.srt")] == [c.context for c in read(SRT, "a.srt")]
