import io
import zipfile

import pytest

from engine.errors import InputError
from tests.translation.formats.documents.small_files import opendocument, part, unzipped, zipped
from tests.translation.formats.documents.trips import read, sources, write
from translation.formats.options import ReadOptions

STYLES = "".join(
    f'<style:style style:name="{name}" style:family="text">'
    f"<style:text-properties {shown}/></style:style>"
    for name, shown in {
        "B": 'fo:font-weight="bold"',
        "B2": 'fo:font-weight="bold" fo:language="de"',
        "N": 'fo:font-style="normal" style:font-size-asian="9pt"',
        "H": 'text:display="none"',
    }.items()
)
NOTE = "<text:note><text:note-citation>1</text:note-citation>"
NOTE += "<text:note-body><text:p>Daily</text:p></text:note-body></text:note>"


def span(text, style):
    return f'<text:span text:style-name="{style}">{text}</text:span>'


def odt(*paragraphs, **more):
    return opendocument(
        "text", "".join(f"<text:p>{p}</text:p>" for p in paragraphs), STYLES, **more
    )


def ods(*rows, table=""):
    body = "".join(
        row if "table-row" in row else f"<table:table-row>{row}</table:table-row>" for row in rows
    )
    return opendocument("spreadsheet", f'<table:table table:name="S1">{table}{body}</table:table>')


def cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            f"O{span('ne', 'N')}\n  {span('t', 'B')}{span('wo', 'B2')} three",
            ["One <g1>two</g1> three"],
        ),
        (
            f"Trains{NOTE} run<text:s/> <text:a>here</text:a>",
            ["Trains<x1/> run  <g2>here</g2>", "Daily"],
        ),
        (
            "Page <text:page-number>3</text:page-number> of <text:title>Guide</text:title>",
            ["Page <x1/> of <g2>Guide</g2>"],
        ),
        (f"Shown {span('not', 'H')} here", ["Shown <x1/> here"]),
        ("<draw:frame><svg:desc>A map</svg:desc></draw:frame>", ["A map"]),
        (
            "<text:ruby><text:ruby-base>水</text:ruby-base><text:ruby-text>みず</text:ruby-text></text:ruby>だ",
            ["水だ"],
        ),
    ],
)
def test_what_is_offered(content, expected):
    assert sources(odt(content), "a.odt") == expected


def test_deletions_and_computed_cells_stay_and_headers_are_read():
    deleted = "<text:tracked-changes><text:p>Old</text:p></text:tracked-changes>"
    table = cell("Sum") + cell("Twelve", 'table:formula="ooow:2*6"')
    body = f"{deleted}<table:table><table:table-row>{table}</table:table-row></table:table>"
    data = opendocument("text", body, master="<style:header><text:p>Top</text:p></style:header>")
    assert [(s.source, s.context) for s in read(data, "a.odt")] == [
        ("Sum", "table"),
        ("Top", "header"),
    ]
    assert deleted in part(write(data, "a.odt", ["Somme", "Haut"]), "content.xml")


def test_codes_move_and_the_language_is_set():
    data = odt(f"See {span('this', 'B')}{NOTE} <text:a>link</text:a> now")
    merged = write(data, "a.odt", ["<g3>Lien</g3>  et <x2/><g1>ça</g1>\tvu", "Chaque jour"])
    assert sources(merged, "a.odt") == ["<g1>Lien</g1>  et <x2/><g3>ça</g3><x4/>vu", "Chaque jour"]
    assert 'fo:font-weight="bold" fo:language="fr" fo:country="FR"' in part(merged, "content.xml")
    first = zipfile.ZipFile(io.BytesIO(merged)).infolist()[0]
    assert (first.filename, first.compress_type) == ("mimetype", zipfile.ZIP_STORED)


def test_hebrew_runs_from_right_to_left():
    content = part(write(odt(span("Hello", "B")), "a.odt", ["שלום"], "he"), "content.xml")
    assert 'style:writing-mode="rl-tb" fo:text-align="end"' in content
    assert 'style:language-complex="he" style:country-complex="IL"' in content
    assert 'style:font-weight-complex="bold"' in content


def test_slides_have_titles_notes_hidden_ones_and_boxes():
    def frame(text, role=""):
        size = f'svg:width="3cm" svg:height="1cm" presentation:class="{role}"'
        box = f"<draw:text-box><text:p>{text}</text:p></draw:text-box>"
        return f"<draw:frame {size}>{box}</draw:frame>"

    notes = f"<presentation:notes>{frame('Smile')}</presentation:notes>"
    pages = f'<draw:page draw:master-page-name="M">{frame("Exit")}{frame("Hall", "title")}'
    pages += f'{notes}</draw:page><draw:page draw:style-name="off">{frame("Spare")}</draw:page>'
    off = '<style:style style:name="off" style:family="drawing-page">'
    off += '<style:drawing-page-properties presentation:visibility="hidden"/></style:style>'
    data, told = opendocument("presentation", pages, off, frame("Rail")), []
    found = [(s.source, s.context) for s in read(data, "a.odp", warn=told.append)]
    assert found == [("Hall", "Slide 1, title"), ("Exit", "Slide 1"), ("Smile", "Slide 1, notes")]
    assert [sentence[:11] for sentence in told] == ["Hidden text", "Text on mas"]
    write(data, "a.odp", ["Hall", "Sortie de secours à gauche", "Sourire " * 9], warn=told.append)
    assert [sentence[:16] for sentence in told if "room" in sentence] == ["Slide 1: “Sortie"]
    options = ReadOptions(hidden=True, masters=True)
    assert sources(data, "a.odp", options=options)[3:] == ["Spare", "Rail"]


def test_cells_are_replaced_and_formulas_follow():
    count = cell(
        "1", 'table:formula="of:=COUNTIF([.A1];&quot;Open&quot;)" office:value-type="float"'
    )
    hidden = f'<table:table-row table:visibility="collapse">{cell("Spare")}</table:table-row>'
    data = ods(cell("Open") + count + cell("One</text:p><text:p>Two"), hidden)
    assert [(s.id, s.source) for s in read(data, "a.ods")] == [
        ("S1!A1", "Open"),
        ("S1!C1", "One\nTwo"),
    ]
    merged = write(data, "a.ods", ["Ouvert", "Un\nDeux"])
    assert sources(merged, "a.ods") == ["Ouvert", "Un\nDeux"]
    assert "COUNTIF([.A1];&quot;Ouvert&quot;)" in part(merged, "content.xml")


def test_a_bilingual_sheet_is_filled_in_among_repeated_cells():
    empty = '<table:table-cell table:number-columns-repeated="1000"/>'
    rest = f'<table:table-row table:number-rows-repeated="1048000">{empty}</table:table-row>'
    same = cell("OK", 'table:number-columns-repeated="3"')
    data = ods(cell("en") + cell("de") + cell("fr"), cell("Open") + empty, same, cell("Shut"), rest)
    merged = write(data, "a.ods", ["Ouvert", "Bien", "Fermé"])
    assert [s.target for s in read(merged, "a.ods")] == ["Ouvert", "Bien", "Fermé"]
    assert [s.target for s in read(merged, "a.ods", "de")] == ["", "OK", ""]
    assert 'columns-repeated="998"' in part(merged, "content.xml")


def test_a_password_or_another_kind_is_named():
    locked = zipped(unzipped(odt("A")) | {"META-INF/manifest.xml": "<m><encryption-data/></m>"})
    with pytest.raises(InputError, match="protected by a password"):
        read(locked, "a.odt")
    with pytest.raises(InputError, match="not an OpenDocument spreadsheet"):
        read(odt("A"), "a.ods")
