"""The parts of a Word document that hold text, and the paragraphs in them."""

import posixpath
from functools import partial
from itertools import chain

from translation.formats.documents.drawings.charts import ChartData
from translation.formats.documents.drawings.text import set_drawing_language
from translation.formats.documents.inline import Mark, Token
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.omissions import HIDDEN, excerpt
from translation.formats.documents.packages import Places
from translation.formats.documents.runs import HIDDEN_LABEL, Style
from translation.formats.documents.scripts import new_direction
from translation.formats.documents.segments import Document, ReadSpec, Targets, UniqueIds
from translation.formats.documents.word.language import set_direction, set_language
from translation.formats.documents.word.paragraph_kinds import ParagraphKinds
from translation.formats.documents.word.runs import RunReader
from translation.formats.documents.word.styles import HiddenRuns
from translation.formats.documents.word.writing import write_runs
from translation.formats.documents.xml_files import sibling_tag
from translation.formats.safe_xml import Element, local_name

# The kinds of part with text, in the order in which they are shown, and their names for revisors.
_PARTS = {
    "footnotes": "footnote",
    "endnotes": "endnote",
    "header": "header",
    "footer": "footer",
    "chart": "chart",
    "diagramData": "diagram",
    "diagramDrawing": "diagram",
    "comments": "comment",
}
_HOLDERS = [
    f"{{*}}{name}" for name in ("p", "rt", "rubyBase", "Choice", "Fallback", "docPr", "textpath")
]
_TEXT_ATTRIBUTES = {"docPr": ("title", "descr"), "textpath": ("string",)}
_HINTS = {"listItem": "displayText", "hyperlink": "tooltip", "tblCaption": "val"}
_PLACES = {"txbxContent": "text box", "tc": "table"}
_UNREAD = {
    "altChunk": "An inserted file",
    "OLEObject": "An embedded object",
    "ddList": "A form's list",
}


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Word(OfficePackage(data, spec.name, "a Word document"), spec)


class _Word:
    def __init__(self, package: OfficePackage, spec: ReadSpec) -> None:
        self._package, self._spec, self._ids = package, spec, UniqueIds()
        self._places, self._main = Places(package, spec), package.main_part("document")
        self._charts = ChartData(self._places, package)
        sheets = map(package.root, package.related_by(self._main, "styles"))
        styles = [style for sheet in sheets for style in sheet.iter("{*}style")]
        hidden, self._kind_of = HiddenRuns(styles), ParagraphKinds(styles)
        skips_hidden = spec.version > 1 and not spec.options.hidden
        self._runs = RunReader(
            is_hidden=hidden if skips_hidden else None, has_ruby=spec.version > 1
        )
        for part, context in self._parts().items():
            self._read_part(part, context)
        self.segments = self._places.segments

    def _parts(self) -> dict[str, str]:
        parts = {self._main: ""} | self._parts_of(self._main)
        for part in list(parts):  # A header or a footnote may have a chart of its own.
            parts |= self._parts_of(part)
        return parts

    def _parts_of(self, owner: str) -> dict[str, str]:
        related = sorted(self._package.related(owner).values())
        return {part: _PARTS[kind] for kind in _PARTS for found, part in related if found == kind}

    def _read_part(self, part: str, context: str) -> None:
        name, root = (
            self._ids.make(posixpath.basename(part).removesuffix(".xml")),
            self._package.root(part),
        )
        skipped = ["{*}del", "{*}moveFrom", *["{*}ruby"] * self._runs.has_ruby]
        for number, element in enumerate(root.iter(*_HOLDERS), 1):
            if next(element.iterancestors(*skipped), None) is not None:
                continue
            key, kind = f"{name}/{number}", local_name(element)
            if kind in _TEXT_ATTRIBUTES:
                for attribute in _TEXT_ATTRIBUTES[kind]:
                    self._places.add_attribute(part, key, element, attribute, "picture")
            elif kind == "p" or next(element.iterchildren("{*}r"), None) is not None:
                self._read_paragraph(part, key, element, context)
        for number, element in enumerate(root.iter(*(f"{{*}}{kind}" for kind in _HINTS)), 1):
            attribute = sibling_tag(element, _HINTS[local_name(element)])
            self._places.add_attribute(part, f"{name}/hint{number}", element, attribute, "hint")
        if context == "chart":
            self._charts.read(part, name, context)
        for element in root.iter(*(f"{{*}}{kind}" for kind in _UNREAD)):
            self._spec.omissions.add(_UNREAD[local_name(element)], _place_of(element, context))

    def _read_paragraph(self, part: str, key: str, element: Element, context: str) -> None:
        tokens, base = self._runs.read(element)
        place = next(element.iterancestors("{*}txbxContent", "{*}tc"), None)
        where = context or (self._kind_of(element) if place is None else _PLACES[local_name(place)])
        # Word saves the text of a drawing twice, for older readers.
        drawings = tuple(element.iterancestors("{*}AlternateContent"))
        copies = drawings[-1:] if drawings or context == "diagram" else None
        self._places.add(part, key, tokens, where, partial(self._write, element, base), copies)
        for token in tokens:
            if isinstance(token, Mark) and token.start == HIDDEN_LABEL:
                text = "".join(piece.element.text or "" for piece in token.payload.start)
                if text.strip():
                    self._spec.omissions.add(HIDDEN, excerpt(text))

    def _write(self, paragraph: Element, base: Style, tokens: list[Token]) -> None:
        write_runs(paragraph, tokens, base)
        (set_drawing_language if "drawingml" in paragraph.tag else set_language)(
            paragraph, self._spec
        )

    def write(self, targets: Targets) -> bytes:
        self._places.write(targets)
        self._charts.write()
        if direction := new_direction(self._spec.source_language, self._spec.target_language):
            for section in self._package.root(self._main).iter("{*}sectPr"):
                set_direction(section, direction)
                self._package.mark_changed(self._main)
        return self._package.to_bytes()


def _place_of(element: Element, context: str) -> str:
    """Word has no page numbers to give, so a place is named by the text before it."""
    block = next(element.iterancestors("{*}p"), element)
    for each in chain([block], block.itersiblings(preceding=True)):
        if text := "".join(t.text or "" for t in each.iter("{*}t")).strip():
            return f"near {excerpt(text)}"
    return f"at the start of the {context or 'text'}"
