"""Documents: each is read, translated and written again."""

from engine.text.codes import is_well_nested
from tests.bad_input.harness import SAMPLES, Parser, assert_storable, sample_files
from tests.translation.formats.documents import small_files
from tests.translation.formats.documents.small_files import unzipped, zipped
from tests.translation.formats.documents.trips import pseudo
from tests.translation.formats.documents.word.packages import SCHEMAS, docx, relationships
from translation.formats.documents import Target, extract, merge, read_handoff, write_handoff
from translation.formats.documents.plurals import parse_plurals

PARAGRAPHS = """<w:p><w:pPr/><w:r w:rsidR="1"><w:t xml:space="preserve">The </w:t></w:r>
<w:proofErr/><w:hyperlink><w:r><w:rPr><w:b/><w:sz w:val="20"/></w:rPr><w:t>window</w:t></w:r>
</w:hyperlink><w:bookmarkStart w:id="0" w:name="_GoBack"/><w:bookmarkEnd w:id="0"/>
<w:r><w:t>. It opens</w:t><w:tab/><w:fldChar w:fldCharType="begin"/></w:r>
<w:r><w:instrText>PAGE</w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>
<w:r><w:t>4</w:t></w:r><w:r><w:fldChar w:fldCharType="end"/></w:r>
<w:ins><w:r><w:t>now</w:t></w:r></w:ins><w:del><w:r><w:delText>then</w:delText></w:r></w:del>
<w:sdt><w:sdtPr><w:dataBinding/></w:sdtPr><w:sdtContent><w:r><w:t>Rail</w:t></w:r></w:sdtContent>
</w:sdt><w:r><mc:AlternateContent><mc:Choice><w:docPr descr="A plan"/><w:txbxContent><w:p><w:r>
<w:t>Exit</w:t></w:r></w:p></w:txbxContent></mc:Choice></mc:AlternateContent></w:r></w:p>"""
CELLS = """<row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>fr</t></is></c></row>
<row r="2" spans="1:2"><c r="A2" t="s" s="0"><v>1</v></c></row>
<row><c r="A3" t="str"><v>Open</v></c><c r="B3" t="str"><v>Ouvert</v></c><c><v>12</v></c>
<c r="D3"><f>Hours[fr]</f><v>2.5</v></c></row>"""
STRINGS = """<si><t>en</t></si>
<si><r><t>The _x0041_ </t></r><r><rPr><b/></rPr><t>window</t></r></si>"""


def word_parts():
    return unzipped(docx(PARAGRAPHS, header="<w:p/>"))


def excel_parts():
    main = f'xmlns="{SCHEMAS}/spreadsheetml/2006/main"'
    link = f'xmlns:r="{SCHEMAS}/officeDocument/2006/relationships" r:id="worksheet"'
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml"
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{kind}.sheet.main+xml"/>'
        f'<Override PartName="/xl/strings.xml" ContentType="{kind}.sharedStrings+xml"/></Types>',
        "_rels/.rels": relationships({"officeDocument": "xl/workbook.xml"}),
        "xl/workbook.xml": f'<workbook {main}><sheets><sheet name="A" sheetId="1" {link}/>'
        "</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": relationships(
            {"worksheet": "sheet.xml", "sharedStrings": "strings.xml"}
        ),
        "xl/sheet.xml": f"<worksheet {main}><sheetData>{CELLS}</sheetData></worksheet>",
        "xl/_rels/sheet.xml.rels": relationships({"table": "table.xml"}),
        "xl/table.xml": f'<table {main} ref="A1:B3"><tableColumn name="en"/></table>',
        "xl/strings.xml": f"<sst {main}>{STRINGS}</sst>",
    }
    return {name: text.encode() for name, text in parts.items()}


SPANS = """<text:p>The <text:span text:style-name="B">window<text:s text:c="2"/></text:span><text:a>
opens</text:a><text:note><text:p>Daily</text:p></text:note><text:title>Guide</text:title></text:p>"""
TABLE = f"""<table:table table:name="A"><table:table-column table:number-columns-repeated="2"/>
<table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="2">
{SPANS}</table:table-cell><table:table-cell table:formula='of:="Guide"'/>
</table:table-row></table:table>"""
FRAME = f'<draw:page><draw:frame svg:width="3cm" svg:height="1cm">{SPANS}</draw:frame></draw:page>'
STYLE = """<style:style style:name="B" style:family="text" style:parent-style-name="A">
<style:text-properties fo:font-weight="bold" fo:font-size="9pt"/></style:style>"""
RUNS = (
    '<a:pPr lvl="1"/><a:r><a:t>The </a:t></a:r><a:br/><a:r><a:rPr sz="900"/><a:t>gate</a:t></a:r>'
)
RANGES = """<CharacterStyleRange><Content>The <?ACE 18?></Content><HyperlinkTextSource><Content>gate
</Content></HyperlinkTextSource><Br/><Footnote><CharacterStyleRange FontStyle="Bold"><Content>Daily
</Content></CharacterStyleRange></Footnote></CharacterStyleRange>"""
PACKAGES = {
    "pptx": small_files.pptx(small_files.shape(RUNS) + small_files.shape("Hall", "<p:ph/>")),
    "odt": small_files.opendocument("text", SPANS + TABLE, STYLE),
    "odp": small_files.opendocument("presentation", FRAME, STYLE),
    "ods": small_files.opendocument("spreadsheet", TABLE, STYLE),
    "idml": small_files.idml(RANGES),
}


def package_parser(suffix):
    def parse(parts, folder):
        return translate(zipped(parts), f"a.{suffix}")

    return Parser(lambda: unzipped(PACKAGES[suffix]), parse)


def translate(data, name):
    segments = extract(data, name, "en", "fr")
    assert len({segment.id for segment in segments}) == len(segments)
    for each in segments:
        assert is_well_nested(each.source)
        assert_storable(each.id, each.source, each.target, each.context, *each.notes)
        assert_storable(*each.codes.values())
    merge(data, name, {each.id: Target(pseudo(each.source)) for each in segments}, "en", "fr")
    return segments


def translate_file(parts, folder):
    ((name, data),) = parts.items()
    return translate(data, name)


def handed_off():
    return extract((SAMPLES / "guide.xlf").read_bytes(), "guide.xlf", "en", "fr")


def take_back(parts, folder):
    returned = read_handoff(parts["back.xlf"], "back.xlf", handed_off(), "fr")
    assert all(is_well_nested(text) for text, _ in returned.targets.values())
    return returned


def count_forms(parts, folder):
    return parse_plurals(parts["header"].decode(errors="replace"), "lt")


PLURALS = b"nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : (n/2*3>=2 || !n) ? 1 : n-n+2);"
TEXT_FILES = ["txt", "srt", "vtt", "md", "html", "po", "json", "csv", "xlf"]
TEXT_FILES += [
    "xml",
    "strings",
    "stringsdict",
    "xcstrings",
    "yml",
    "properties",
    "resx",
    "ts",
    "ftl",
]
PARSERS = {
    **{kind: Parser(sample_files(f"guide.{kind}"), translate_file) for kind in TEXT_FILES},
    "xliff 2": Parser(sample_files("guide2.xlf"), translate_file),
    "docx": Parser(word_parts, lambda parts, folder: translate(zipped(parts), "a.docx")),
    "docx as a zip": Parser(lambda: {"a.docx": zipped(word_parts())}, translate_file),
    "xlsx": Parser(excel_parts, lambda parts, folder: translate(zipped(parts), "a.xlsx")),
    **{suffix: package_parser(suffix) for suffix in PACKAGES},
    "plural formula": Parser(lambda: {"header": PLURALS}, count_forms),
    "hand-off": Parser(
        lambda: {"back.xlf": write_handoff(handed_off(), "guide.xlf", "en", "fr")}, take_back
    ),
}
