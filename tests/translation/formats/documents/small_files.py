"""The smallest presentations, OpenDocument and InDesign files that hold a given content."""

import io
import zipfile

from tests.translation.formats.documents.word.packages import SCHEMAS, relationships

DRAWING = (
    f'xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:p="{SCHEMAS}/presentationml/2006/main" '
    f'xmlns:c="{SCHEMAS}/drawingml/2006/chart" '
    f'xmlns:r="{SCHEMAS}/officeDocument/2006/relationships"'
)
PREFIXES = {name: name for name in ("office", "text", "table", "style", "presentation")}
PREFIXES |= {"draw": "drawing", "fo": "xsl-fo-compatible", "svg": "svg-compatible"}
OASIS = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in PREFIXES.items()
)


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, data in parts.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def part(data, name):
    return unzipped(data)[name].decode()


def shape(runs, placeholder="", about=""):
    """A box 100 points wide and 40 high, unless it is a placeholder."""
    size = '<a:xfrm><a:ext cx="1270000" cy="508000"/></a:xfrm>' * (not placeholder)
    runs = runs if runs.startswith("<") else f"<a:r><a:t>{runs}</a:t></a:r>"
    return (
        f"<p:sp><p:nvSpPr><p:cNvPr {about}/><p:nvPr>{placeholder}</p:nvPr></p:nvSpPr>"
        f"<p:spPr>{size}</p:spPr><p:txBody><a:bodyPr/><a:p>{runs}</a:p></p:txBody></p:sp>"
    )


def sheet_of_shapes(root, shapes, attributes="", after=""):
    tree = f"<p:cSld><p:spTree>{shapes}</p:spTree></p:cSld>"
    return f"<p:{root} {DRAWING} {attributes}>{tree}{after}</p:{root}>"


def pptx(*slides, master="", hidden=(), **linked):
    """The parts are numbered against the order of the show. `linked` belong to the first slide."""
    names = [f"slide{len(slides) - at}.xml" for at in range(len(slides))]
    listed = "".join(f'<p:sldId r:id="{at}/slide"/>' for at in range(len(slides)))
    styles = '<p:txStyles><p:titleStyle><a:lvl1pPr algn="ctr"><a:defRPr b="1"/></a:lvl1pPr>'
    parts = {
        "_rels/.rels": relationships({"officeDocument": "show.xml"}),
        "show.xml": f"<p:presentation {DRAWING}><p:sldIdLst>{listed}</p:sldIdLst></p:presentation>",
        "_rels/show.xml.rels": relationships(
            {"slideMaster": "master.xml"} | {f"{at}/slide": name for at, name in enumerate(names)}
        ),
        "master.xml": sheet_of_shapes(
            "sldMaster", master, "", f"{styles}</p:titleStyle></p:txStyles>"
        ),
        "layout.xml": sheet_of_shapes("sldLayout", ""),
        "_rels/layout.xml.rels": relationships({"slideMaster": "master.xml"}),
    }
    for at, (name, shapes) in enumerate(zip(names, slides, strict=True)):
        parts[name] = sheet_of_shapes("sld", shapes, 'show="0"' * (at in hidden))
        own = {kind: f"{kind}.xml" for kind in linked if at == 0}
        parts[f"_rels/{name}.rels"] = relationships({"slideLayout": "layout.xml"} | own)
    return zipped(parts | {f"{kind}.xml": content for kind, content in linked.items()})


def opendocument(kind, body, styles="", master=""):
    return zipped(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "content.xml": f"<office:document-content {OASIS}><office:automatic-styles>{styles}"
            f"</office:automatic-styles><office:body><office:{kind}>{body}</office:{kind}>"
            "</office:body></office:document-content>",
            "styles.xml": f"<office:document-styles {OASIS}><office:master-styles>"
            f'<style:master-page style:name="M">{master}</style:master-page>'
            "</office:master-styles></office:document-styles>",
        }
    )


def idml(*stories, tops=(0, 100, 200), hidden=()):
    """Each story has a frame on one page, at the given height."""
    frames = "".join(
        f'<TextFrame ParentStory="s{at}" ItemTransform="1 0 0 1 0 {tops[at]}" '
        f'ItemLayer="{"off" * (at in hidden)}"><Properties><PathPointType Anchor="0 0"/>'
        "</Properties></TextFrame>"
        for at in range(len(stories))
    )
    listed = "".join(f'<p:Story src="s{at}.xml"/>' for at in range(len(stories)))
    parts = {
        "mimetype": "application/vnd.adobe.indesign-idml-package",
        "designmap.xml": '<Document xmlns:p="p"><Layer Self="off" Visible="false"/>'
        f'<p:Spread src="spread.xml"/>{listed}</Document>',
        "spread.xml": f'<Spread><Page Name="7"/>{frames}</Spread>',
    }
    for at, story in enumerate(stories):
        parts[f"s{at}.xml"] = f'<Part><Story Self="s{at}">{flow(story)}</Story></Part>'
    return zipped(parts)


def flow(ranges):
    return f"<ParagraphStyleRange>{ranges}</ParagraphStyleRange>"


def characters(content, attributes=""):
    content = content if content.startswith("<") else f"<Content>{content}</Content>"
    return f"<CharacterStyleRange{attributes and ' '}{attributes}>{content}</CharacterStyleRange>"
