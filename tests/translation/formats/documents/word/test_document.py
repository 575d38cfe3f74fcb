import io
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import InputError
from tests.translation.formats.documents.trips import SEEDED, pseudo, read, sources, write
from tests.translation.formats.documents.word.packages import docx
from translation.formats.documents import Target, merge
from translation.formats.options import ReadOptions


def run(text, style=""):
    return f"<w:r>{style and f'<w:rPr>{style}</w:rPr>'}<w:t>{text}</w:t></w:r>"


def paragraph(*content):
    return f"<w:p>{''.join(content)}</w:p>"


def field(code, shown):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{part}"/></w:r>' for part in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{run(shown)}{end}"


def body(data):
    """Without the proofing language of a French export."""
    xml = zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml").decode()
    xml = xml.replace('<w:lang w:val="fr-FR"/>', "").replace("<w:rPr></w:rPr>", "")
    return re.search("<w:body>(.*)</w:body>", xml)[1].replace(' xml:space="preserve"', "")


def test_revision_ids_and_proofing_marks_make_no_codes():
    content = paragraph(
        '<w:r w:rsidR="01"><w:t>One sen</w:t></w:r><w:proofErr w:type="spellStart"/>',
        '<w:bookmarkStart w:id="0" w:name="_GoBack"/><w:bookmarkEnd w:id="0"/>',
        '<w:r w:rsidR="02"><w:lastRenderedPageBreak/><w:t>tence</w:t></w:r>',
        run(" only.", '<w:rFonts w:hint="eastAsia"/><w:noProof/><w:lang w:val="en-GB"/>'),
    )
    assert sources(docx(content), "a.docx") == ["One sentence only."]


def test_hidden_text_is_left_out_and_named_unless_it_is_asked_for():
    styles = '<w:style w:styleId="a"><w:rPr><w:vanish/></w:rPr></w:style>'
    styles += '<w:style w:styleId="b"><w:basedOn w:val="a"/></w:style>'
    hidden = run("not ", "<w:vanish/>") + run("this", '<w:rStyle w:val="b"/>')
    shown = run("Seen", '<w:vanish w:val="0"/>')
    content = paragraph(run("Read "), hidden, run(" on"))
    content += paragraph('<w:pPr><w:pStyle w:val="a"/></w:pPr>', shown, run("Unseen"))
    data, told = docx(content, styles=styles), []
    assert sources(data, "a.docx", warn=told.append) == ["Read <x1/> on", "Seen"]
    assert told[0].startswith("Hidden text in a.docx is left out: “not this”; “Unseen”.")
    assert hidden in body(write(data, "a.docx", ["Lisez <x1/>", None]))
    assert "Unseen" in sources(data, "a.docx", options=ReadOptions(hidden=True))[1]


def test_ruby_hints_and_objects():
    ruby = f"<w:rt>{run('みず')}</w:rt><w:rubyBase>{run('水')}</w:rubyBase>"
    ruby = f"<w:r><w:ruby>{ruby}</w:ruby></w:r>"
    link = f'<w:hyperlink w:tooltip="Open">{run("だ")}</w:hyperlink>'
    data, told = docx(paragraph(ruby, link) + "<w:altChunk/>"), []
    assert sources(data, "a.docx", warn=told.append) == ["水<g1>だ</g1>", "Open"]
    assert told == ["An inserted file in a.docx is left out: near “みず水だ”."]
    merged = body(write(data, "a.docx", ["<g1>Eau</g1>", "Ouvrir"]))
    assert merged.startswith(
        f'<w:p><w:hyperlink w:tooltip="Ouvrir">{run("Eau")}</w:hyperlink></w:p>'
    )


def test_arabic_runs_from_right_to_left_in_its_own_language():
    cell = paragraph(
        '<w:pPr><w:keepNext/><w:jc w:val="left"/></w:pPr>', run("A "), run("b", "<w:b/>")
    )
    data = docx(f"<w:tbl><w:tr><w:tc>{cell}</w:tc></w:tr></w:tbl><w:sectPr><w:docGrid/></w:sectPr>")
    merged, arabic = (
        body(write(data, "a.docx", ["<g1>نص</g1> PDF"], "ar")),
        '<w:lang w:bidi="ar-SA"/>',
    )
    assert '<w:keepNext/><w:bidi/><w:jc w:val="left"/>' in merged
    assert run("نص", f"<w:b/><w:bCs/><w:rtl/>{arabic}") + run(" PDF", arabic) in merged
    assert merged.startswith("<w:tbl><w:tblPr><w:bidiVisual/></w:tblPr>")
    assert merged.endswith("<w:sectPr><w:bidi/><w:docGrid/></w:sectPr>")


def test_the_other_way_runs_from_left_to_right():
    data = docx(paragraph("<w:pPr><w:bidi/></w:pPr>", run("نص", "<w:rtl/>")))
    merged = merge(data, "a.docx", {"document/1.1": Target("Text")}, "ar", "de")
    expected = '<w:pPr><w:bidi w:val="0"/></w:pPr>' + run("Text", '<w:lang w:val="de-DE"/>')
    assert body(merged) == paragraph(expected)


def test_formatting_and_links_follow_their_codes():
    style = '<w:pPr><w:jc w:val="center"/></w:pPr>'
    link = '<w:hyperlink w:anchor="a">{}</w:hyperlink>'.format
    data = docx(paragraph(style, run("A "), run("b", "<w:b/>"), link(run("c", "<w:i/>"))))
    assert sources(data, "a.docx") == ["A <g1>b</g1><g2>c</g2>"]
    assert body(write(data, "a.docx", ["<g2>z</g2> &amp; <g1>y</g1>"])) == paragraph(
        style, link(run("z", "<w:i/>")), run(" &amp; "), run("y", "<w:b/>")
    )


def test_a_field_moves_whole():
    data = docx(paragraph(run("Page "), field("PAGE", "3"), run(" of "), field("REF a", "Intro")))
    assert sources(data, "a.docx") == ["Page <x1/> of <g2>Intro</g2>"]
    merged = write(data, "a.docx", ["<g2>Début</g2>, <x1/>"])
    assert body(merged) == paragraph(field("REF a", "Début"), run(", "), field("PAGE", "3"))


def test_insertions_are_translated_and_deletions_kept():
    deleted = '<w:del w:id="1"><w:r><w:delText>old</w:delText></w:r></w:del>'
    inserted = '<w:ins w:id="2">{}</w:ins>'.format
    data = docx(paragraph(run("The "), deleted, inserted(run("new")), run(" one")))
    merged = write(data, "a.docx", ["Le <x1/><g2>neuf</g2>"])
    assert body(merged) == paragraph(run("Le "), deleted, inserted(run("neuf")))


def test_a_text_box_that_is_saved_twice_is_translated_once():
    def drawing(text):
        box = f"<w:txbxContent>{paragraph(run(text))}</w:txbxContent>"
        return (
            f"<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}"
            "</mc:Fallback></mc:AlternateContent></w:r>"
        )

    data = docx(paragraph(drawing("Box"), run("Text")))
    assert body(write(data, "a.docx", ["Texte", "Boîte"])) == paragraph(
        drawing("Boîte"), run("Texte")
    )


def test_tables_headers_and_notes_are_read():
    table = f"<w:tbl><w:tr><w:tc>{paragraph(run('Cell'))}</w:tc></w:tr></w:tbl>"
    data = docx(table, header=paragraph(run("Top")), footnotes=paragraph(run("Note")))
    found = [(s.context, s.source) for s in read(data, "a.docx")]
    assert found == [("table", "Cell"), ("footnote", "Note"), ("header", "Top")]
    assert sources(write(data, "a.docx", ["A", None, "C"]), "a.docx") == ["A", "Note", "C"]


def test_headings_and_list_items_are_named_by_their_own_settings_or_their_styles():
    styles = (
        '<w:style w:styleId="berschrift2"><w:pPr><w:outlineLvl w:val="1"/></w:pPr></w:style>'
        '<w:style w:styleId="Own"><w:basedOn w:val="berschrift2"/></w:style>'
        '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>'
    )
    kinds = {
        '<w:pStyle w:val="Own"/>': "h2",
        '<w:pStyle w:val="Own"/><w:outlineLvl w:val="9"/>': "",
        '<w:numPr><w:numId w:val="3"/></w:numPr>': "li",
        '<w:numPr><w:numId w:val="0"/></w:numPr>': "",
        '<w:pStyle w:val="Loop"/><w:outlineLvl w:val="x"/>': "",
    }
    content = "".join(f"<w:p><w:pPr>{each}</w:pPr>{run('Text')}</w:p>" for each in kinds)
    assert [s.context for s in read(docx(content, styles=styles), "a.docx")] == [*kinds.values()]


def test_a_bound_control_is_set_free():
    control = "<w:sdt><w:sdtPr><w:dataBinding/></w:sdtPr><w:sdtContent>{}</w:sdtContent></w:sdt>"
    merged = write(docx(paragraph(control.format(run("Title")))), "a.docx", ["Titre"])
    assert body(merged) == paragraph(control.format(run("Titre"))).replace(
        "><w:dataBinding/></w:sdtPr>", "/>"
    )


def test_tabs_and_line_breaks_in_a_target_become_elements():
    merged = write(docx(paragraph(run("A"))), "a.docx", ["a\tb\nc"])
    assert body(merged) == paragraph(
        "<w:r><w:t>a</w:t><w:tab/><w:t>b</w:t><w:br/><w:t>c</w:t></w:r>"
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: docx("")[:-30], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0 old", "password"),
        (lambda: docx(" " * 40_000_000), "unpacks to more"),
        (lambda: docx("<w:sdt>" * 300 + "</w:sdt>" * 300), "depth"),
    ],
)
def test_a_bad_package_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data(), "a.docx")


PIECES = st.sampled_from(
    [
        run("Some"),
        run(" "),
        run(" text. "),
        run("bold", "<w:b/>"),
        run("it", "<w:i/>"),
        "<w:r><w:tab/></w:r>",
        field("PAGE", "1"),
        field("REF", "Name"),
        '<w:bookmarkStart w:id="1"/>',
    ]
)
CONTENT = st.recursive(
    PIECES,
    lambda inner: st.lists(inner, max_size=3).map(lambda parts: f"<w:ins>{''.join(parts)}</w:ins>"),
    max_leaves=5,
)


@SEEDED
@given(st.lists(CONTENT, max_size=6))
def test_any_paragraph_keeps_its_text_and_its_elements_in_order(content):
    def skeleton(xml):
        return re.sub(r"</?w:(?:r|t|rPr|b|i)/?>", "", xml)

    data = docx(paragraph(*content))
    merged = write(data, "a.docx", [pseudo(source) for source in sources(data, "a.docx")])
    translated = re.sub(r"(?<=<w:t>)[^<]*", lambda text: pseudo(text[0]), body(data))
    assert skeleton(body(merged)).replace("<w:ins/>", "<w:ins></w:ins>").replace(
        "<w:p/>", ""
    ) == skeleton(translated).replace("<w:p/>", "")
