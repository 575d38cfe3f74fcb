from dataclasses import replace

import pytest

from engine.errors import InputError
from tests.translation.formats.documents.trips import read, write
from translation.formats.documents import Segment, State, Target, read_handoff, write_handoff

PAGE = "<p>Press <b>Save</b> for {name} now.<p>Done &amp; gone."
SEGMENTS = read(PAGE, "a.html")


def returned(texts, segments=SEGMENTS):
    """The hand-off as another tool would fill it in."""
    return write(write_handoff(segments, "a.html", "en", "fr"), "a.xlf", texts)


def test_a_document_goes_out_and_comes_back():
    targets = [Target("<x2/> <g1>Sauver</g1>", State.APPROVED), Target("Fini &amp;", State.DRAFT)]
    result = read_handoff(returned(targets), "a.xlf", SEGMENTS, "fr")
    assert (list(result.targets.values()), result.skipped) == (targets, {})
    assert write(PAGE, "a.html", result.targets.values()) == "<p>{name} <b>Sauver</b><p>Fini &amp;"


def test_what_the_freelancer_sees_and_leaves_alone():
    segment = Segment(
        "k", "a\vb", "c\r\n", State.APPROVED, context="key", notes=("Note",), max_length=5
    )
    data = write_handoff([segment], "a", "en", "fr")
    (seen,) = read(data, "a.xlf")
    assert (seen.state, seen.context, seen.notes, seen.max_length) == (
        State.APPROVED,
        "key",
        ("Note",),
        5,
    )
    result = read_handoff(data, "a.xlf", [segment], "fr")
    assert (result.targets, result.skipped) == ({}, {})


def test_a_changed_source_and_a_strange_code_are_skipped():
    data = returned(["a<x2/>", "b"]).replace(b'>a<x id="2"', b'>a<x id="9"')
    result = read_handoff(data, "a.xlf", [SEGMENTS[0], replace(SEGMENTS[1], source="New")], "fr")
    assert result.targets == {}
    assert "code" in result.skipped["1.1"]
    assert "source has changed" in result.skipped["2.1"]


def test_the_wrong_file_is_refused():
    with pytest.raises(InputError, match="into fr, not de"):
        read_handoff(returned(["a", "b"]), "a.xlf", SEGMENTS, "de")
    with pytest.raises(InputError, match="none of the segments"):
        read_handoff(returned(["a", "b"]), "a.xlf", read("Other", "a.txt"), "fr")
