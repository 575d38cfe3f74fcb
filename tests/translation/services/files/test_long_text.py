"""No text is too long: it is cut, left undrafted or refused, and the rest goes on."""

import json

import pytest

from engine.errors import InputError
from engine.pipeline.propagation import Propagator
from tests.station import run_jobs, target_of
from tests.translation.formats.documents.word.packages import docx
from translation.formats import documents as formats
from translation.formats import limits
from translation.models import Job, JobState, State
from translation.services.files import documents, export, segmentation
from translation.services.revising import editing

RUN_ON = " ".join(["the train leaves in the morning and the museum is near the station"] * 80)


def test_a_sentence_over_the_limit_is_cut_and_exports_whole(bare_project, admin):
    document = documents.add_document(bare_project, "a.txt", f"{RUN_ON}\n".encode(), admin)
    sources = list(document.segments.order_by("position").values_list("source", flat=True))
    assert " ".join(sources) == RUN_ON
    assert max(map(len, sources)) <= limits.PART_CHARACTERS
    for target in document.targets.filter(language="fr"):
        editing.save_text(target, admin, target.segment.source.upper(), target.version)
    assert export.export_document(document, "fr").data.decode() == f"{RUN_ON.upper()}\n"


def test_a_string_that_cannot_be_cut_is_named_and_never_given_to_the_engine(
    project, admin, monkeypatch
):
    data, warnings = json.dumps({"terms": RUN_ON, "train": "The train leaves."}).encode(), []
    document = documents.add_document(project, "a.json", data, admin, warn=warnings.append)
    run_jobs()
    assert warnings == [
        "Segment 1 of a.json is over the limit of 5,000 characters, so it gets no draft. "
        "Split it to have its parts drafted."
    ]
    long = target_of(document, "fr")
    assert (long.state, target_of(document, "fr", 2).state) == (State.EMPTY, State.DRAFT)
    assert "over the limit of 5,000 characters" in long.explanation

    monkeypatch.setattr(Propagator, "implied", lambda *_: pytest.fail("It was read."))
    editing.save_text(long, admin, RUN_ON.upper(), long.version, confirm=True)
    run_jobs()
    assert not Job.objects.filter(state=JobState.FAILED).exists()
    assert json.loads(export.export_document(document, "fr").data)["terms"] == RUN_ON.upper()

    monkeypatch.undo()
    segmentation.split(long.segment, RUN_ON.index(" the museum"), admin)
    run_jobs()
    assert "train" in target_of(document, "de").text.replace("Zug", "train")


def test_a_long_sentence_that_an_earlier_release_stored_whole_still_exports():
    stored = formats.StoredReading("text", 1, [formats.Segment("1.1", RUN_ON)])
    targets = {"1.1": formats.Target("Tout.")}
    assert formats.merge(RUN_ON.encode(), "a.txt", targets, "en", "fr", stored=stored) == b"Tout."


def test_a_long_sentence_is_cut_inside_markup_that_encloses_it():
    page = f"<p>Note: <b>{RUN_ON}</b></p>".encode()
    segments = formats.extract(page, "a.html", "en", "fr")
    assert max(len(each.source) for each in segments) <= limits.PART_CHARACTERS
    targets = {each.id: formats.Target(each.source.upper()) for each in segments}
    merged = formats.merge(page, "a.html", targets, "en", "fr")
    assert merged.decode() == f"<p>NOTE: <b>{RUN_ON.upper()}</b></p>"


@pytest.mark.parametrize(
    ("name", "form"),
    [("a.txt", "%s"), ("a.md", "%s"), ("a.html", "<p>%s</p>"), ("a.json", '{"a": "%s"}')],
)
def test_a_line_over_the_limit_is_refused(name, form, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_CHARACTERS", 100)
    assert formats.extract((form % ("a" * 100)).encode(), name, "en", "fr")
    with pytest.raises(InputError, match=f"{name} has a line over the limit of 100 characters"):
        formats.extract((form % ("a" * 101)).encode(), name, "en", "fr")


def test_too_large_a_part_of_a_word_file_is_refused_unread(monkeypatch):
    monkeypatch.setattr(limits, "MAX_XML_PART_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match=r"word/document.xml of a.docx .* limit of 1 MB"):
        formats.extract(docx("<w:p/>" * 200_000 + "<broken"), "a.docx", "en", "fr")
