"""A PDF's lines joined into paragraphs again, as a plain Word document.

LibreOffice opens a PDF as a drawing with a box for each line, and a line is no unit to translate.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from xml.sax.saxutils import escape

from engine.errors import InputError
from translation.formats.documents.cuts import append
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.slides import points
from translation.formats.documents.opendocument.styles import Styles
from translation.formats.documents.packages import Package
from translation.formats.safe_xml import Element

_SCHEMAS = "http://schemas.openxmlformats.org"
_STARTS_ITEM = re.compile(r"[•◦▪‣·*–\ue000-\uf8ff]|(?:-|\d{1,2}[.)])\s")
_ENDS_SENTENCE = re.compile(r"[.!?:。！？][\"”’)]?\s*$")


@dataclass
class _Line:
    """Its place and size are in points, and its text is escaped for XML."""

    text: str
    left: float
    right: float
    top: float
    size: float


def text_of_drawing(data: bytes, name: str) -> bytes:
    root = Package(data, name, "a PDF").root("content.xml")
    styles = Styles(root, root)
    pages = [list(_paragraphs(list(_lines(page, styles)))) for page in root.iter(full("draw:page"))]
    if not any(pages):
        raise InputError(
            f"{name} has pictures but no text. Have its text recognised (OCR) and saved as .docx."
        )
    return _word_document(paragraph for page in pages for paragraph in page)


def _lines(page: Element, styles: Styles) -> Iterator[_Line]:
    """A line may come in several boxes, which follow each other closely."""
    line = None
    for frame in page.iter(full("draw:frame")):
        if not (box := _box(frame, styles)).text.strip():
            continue
        gap = box.left - line.right if line else 0
        if line and abs(box.top - line.top) < line.size / 2 and -line.size < gap < 1.5 * line.size:
            line.text = append(line.text, box.text) if gap > line.size / 8 else line.text + box.text
            line.right, line.size = box.right, max(line.size, box.size)
        else:
            yield from [line] if line else []
            line = box
    yield from [line] if line else []


def _box(frame: Element, styles: Styles) -> _Line:
    for space in frame.iter(full("text:s"), full("text:tab")):
        space.text = " "
    text = " ".join("".join(map(str, each.itertext())) for each in frame.iter(full("text:p")))
    spans = (
        styles.properties("text", span.get(full("text:style-name")))
        for span in frame.iter("{*}span")
    )
    size = max((points(span.get("font-size")) for span in spans), default=0) or 11
    left, top, width = (points(frame.get(full(f"svg:{name}"))) for name in ("x", "y", "width"))
    return _Line(escape(text), left, left + width, top, size)


def _paragraphs(lines: list[_Line]) -> Iterator[_Line]:
    paragraph = None
    for above, line in zip([None, *lines], lines, strict=False):
        if paragraph and above and _goes_on(paragraph, above, line):
            is_hyphenated = re.search(r"[^\W\d]-$", paragraph.text) and line.text[0].islower()
            paragraph.text = (
                paragraph.text[:-1] + line.text
                if is_hyphenated
                else append(paragraph.text, line.text)
            )
            paragraph.right = max(paragraph.right, line.right)
        else:
            yield from [paragraph] if paragraph else []
            paragraph = _Line(line.text, line.left, line.right, line.top, line.size)
    yield from [paragraph] if paragraph else []


def _goes_on(paragraph: _Line, above: _Line, line: _Line) -> bool:
    """A line that was broken for lack of room left too little of it for the next word."""
    is_next = 0 < line.top - above.top < 1.75 * above.size and abs(line.size - above.size) < 1
    if not is_next or line.left > above.right or _STARTS_ITEM.match(line.text.lstrip()):
        return False
    room = max(paragraph.right, line.right) - above.right
    is_full = room < (len(line.text.split()[0]) + 4) * line.size * 0.6
    is_wide = above.right - above.left > 12 * above.size
    return (is_full and is_wide) or (
        line.text[0].islower() and not _ENDS_SENTENCE.search(above.text)
    )


def _word_document(paragraphs: Iterable[_Line]) -> bytes:
    body = "".join(
        f'<w:p><w:pPr><w:spacing w:after="120"/></w:pPr>'
        f'<w:r><w:rPr><w:sz w:val="{round(2 * each.size)}"/>'
        f"</w:rPr><w:t>{' '.join(each.text.split())}</w:t></w:r></w:p>"
        for each in paragraphs
    )
    kind = "application/vnd.openxmlformats-"
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{kind}package.relationships+xml"/>'
        f'<Default Extension="xml" '
        f'ContentType="{kind}officedocument.wordprocessingml.document.main+xml"/></Types>',
        "_rels/.rels": f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="main" '
        f'Type="{_SCHEMAS}/officeDocument/2006/relationships/officeDocument" '
        'Target="word/document.xml"/></Relationships>',
        "word/document.xml": f'<w:document xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main">'
        f"<w:body>{body}</w:body></w:document>",
    }
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for part, text in parts.items():
            archive.writestr(zipfile.ZipInfo(part), text, zipfile.ZIP_DEFLATED)
    return output.getvalue()
