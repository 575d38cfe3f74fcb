import openpyxl
import pytest

from engine.errors import InputError
from tests.translation.formats.documents.small_files import (
    DRAWING,
    part,
    pptx,
    shape,
    sheet_of_shapes,
    unzipped,
    zipped,
)
from tests.translation.formats.documents.trips import read, sources, write
from tests.translation.formats.documents.word.packages import docx, relationships
from translation.formats.options import ReadOptions

TITLE = '<p:ph type="title"/>'
TABLE = "<a:tbl><a:tc><a:txBody><a:p><a:r><a:t>Fare</a:t></a:r></a:p></a:txBody></a:tc></a:tbl>"
NAME = "<c:strRef><c:strCache><c:pt><c:v>North</c:v></c:pt></c:strCache></c:strRef>"
CHART = f"<c:chartSpace {DRAWING}><c:tx>{NAME}</c:tx><c:cat>{NAME}</c:cat>"
CHART += "<c:val><c:v>1e3</c:v></c:val></c:chartSpace>"
CHART_FRAME = '<p:graphicFrame><c:chart r:id="chart"/></p:graphicFrame>'


def run(text, attributes=""):
    return f"<a:r><a:rPr {attributes}/><a:t>{text}</a:t></a:r>"


def test_slides_are_read_in_order_and_say_where_a_segment_is_from():
    first = shape("Body", about='descr="A map"') + shape("Trains", TITLE) + CHART_FRAME
    second = f"<p:grpSp>{shape('Grouped')}</p:grpSp><p:graphicFrame>{TABLE}</p:graphicFrame>"
    data = pptx(first, second, chart=CHART, notesSlide=sheet_of_shapes("notes", shape("Smile")))
    assert [(s.source, s.context) for s in read(data, "a.pptx")] == [
        ("Trains", "Slide 1, title"),
        ("A map", "Slide 1, alternative text"),
        ("Body", "Slide 1"),
        ("North", "Slide 1, chart"),
        ("Smile", "Slide 1, notes"),
        ("Grouped", "Slide 2"),
        ("Fare", "Slide 2, table"),
    ]


def test_runs_that_look_alike_are_joined():
    runs = (
        run("One ", 'lang="en-GB" dirty="0"') + run("two ", 'b="1" i="0"') + run("three", 'b="0"')
    )
    assert sources(pptx(shape(runs, TITLE)), "a.pptx") == ["One two <g1>three</g1>"]
    assert sources(pptx(shape(runs)), "a.pptx") == ["One <g1>two </g1>three"]


def test_hidden_slides_and_masters_are_named_and_can_be_asked_for():
    hidden_shape = shape("Cue", about='hidden="1"')
    master = shape("Rail Company") + shape("Click here", TITLE)
    data, told = pptx(shape("Shown") + hidden_shape, shape("Spare"), master=master, hidden=[1]), []
    assert sources(data, "a.pptx", warn=told.append) == ["Shown"]
    assert [sentence.partition(". ")[0] for sentence in told] == [
        "Hidden text in a.pptx is left out: Slide 1; slide 2",
        "Text on masters and layouts in a.pptx is left out: Master",
    ]
    everything = sources(data, "a.pptx", options=ReadOptions(hidden=True, masters=True))
    assert everything == ["Shown", "Cue", "Spare", "Rail Company", "Click here"]


def test_language_and_direction_are_set_and_other_parts_stay():
    data = pptx(shape("Trains", TITLE) + shape("Body"), shape("Later"))
    merged = write(data, "a.pptx", ["قطار", "نص\nآخر", None], "ar")
    slide = part(merged, "slide2.xml")
    assert '<a:pPr algn="ctr" rtl="1"/><a:r><a:rPr lang="ar-SA"/><a:t>قطار</a:t>' in slide
    assert '<a:pPr algn="r" rtl="1"/>' in slide
    assert "<a:t>نص</a:t></a:r><a:br/><a:r>" in slide
    assert unzipped(merged) | {"slide2.xml": b""} == unzipped(data) | {"slide2.xml": b""}


@pytest.mark.parametrize(
    ("target", "count"), [("Sortie", 0), ("Sortie de secours à gauche du quai", 1)]
)
def test_text_that_outgrows_its_box_is_warned_of(target, count):
    told = []
    write(pptx(shape("Exit")), "a.pptx", [target], warn=told.append)
    assert [sentence[:16] for sentence in told] == ["Slide 1: “Sortie"] * count


def test_a_chart_and_its_workbook_get_the_names(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["North", 3])
    book.save(path := tmp_path / "data.xlsx")
    links = {"_rels/chart.xml.rels": relationships({"package": "data.xlsx"})}
    data = zipped(
        unzipped(pptx(CHART_FRAME, chart=CHART)) | links | {"data.xlsx": path.read_bytes()}
    )
    merged = write(data, "a.pptx", ["Nord"])
    assert part(merged, "chart.xml").count("<c:v>Nord</c:v>") == 2
    path.write_bytes(unzipped(merged)["data.xlsx"])
    assert openpyxl.load_workbook(path).active["A1"].value == "Nord"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600), "has a password"),
        (pptx(shape("A"))[:-40], "damaged"),
        (docx(""), "is not a PowerPoint presentation"),
    ],
    ids=["encrypted", "cut short", "another kind"],
)
def test_what_cannot_be_read_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data, "a.pptx")
