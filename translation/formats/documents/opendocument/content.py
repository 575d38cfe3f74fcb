"""The paragraphs and descriptions in a tree of OpenDocument content, in its order."""

import posixpath
from functools import partial

from engine.errors import InputError
from translation.formats.documents.inline import Mark, Token
from translation.formats.documents.omissions import HIDDEN, excerpt
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.runs import SpanReader
from translation.formats.documents.opendocument.styles import Styles
from translation.formats.documents.opendocument.writing import WRITING_MODES, SpanWriter
from translation.formats.documents.packages import Package, Places, part_name
from translation.formats.documents.runs import HIDDEN_LABEL, Style, join_runs
from translation.formats.documents.scripts import new_direction
from translation.formats.documents.segments import ReadSpec, heading_context
from translation.formats.safe_xml import Element, local_name, text_of

CONTENT, STYLES = "content.xml", "styles.xml"
PARAGRAPHS = (full("text:p"), full("text:h"))
_PLACES = {
    "table": "table",
    "text-box": "text box",
    "note": "footnote",
    "annotation": "comment",
    "notes": "notes",
    "chart": "chart",
    "content-validation": "message",
}
_PLAIN = {
    full("svg:title"): "alternative text",
    full("svg:desc"): "alternative text",
    full("text:index-title-template"): "index",
    full("presentation:header-decl"): "header",
    full("presentation:footer-decl"): "footer",
}
_ATTRIBUTES = (full("form:label"), full("form:title"), full("office:title"), full("table:title"))
# Deleted text stays as it is, and the others are not text.
_SKIPPED = frozenset({"tracked-changes", "automatic-styles", "binary-data", "math", "ruby"})


def open_package(data: bytes, spec: ReadSpec, kind: str, body: str) -> tuple[Package, Element]:
    """The package, and the element of the given name that holds its content."""
    package = Package(data, spec.name, f"an OpenDocument {kind}")
    manifest = "meta-inf/manifest.xml"
    if manifest in package and b"encryption-data" in package.data(manifest):
        raise InputError(f"{spec.name} is protected by a password. Save it without one.")
    found = package.root(CONTENT).find(f"{{*}}body/{{*}}{body}")
    if found is None:
        raise package.not_valid()
    return package, found


def is_computed(cell: Element) -> bool:
    """Whether a cell shows a formula's result or a formatted value, which is made anew."""
    kind = cell.get(full("office:value-type"), "string")
    return kind != "string" or cell.get(full("table:formula")) is not None


class ContentReader:
    def __init__(self, package: Package, spec: ReadSpec) -> None:
        self._package, self._spec, self.places = package, spec, Places(package, spec)
        self._styles: dict[str, Styles] = {}
        self._numbers: dict[str, dict[Element, int]] = {}
        self._turned: set[Element] = set()
        self.skipped: set[Element] = set()

    def styles(self, part: str) -> Styles:
        if part not in self._styles:
            common = posixpath.join(posixpath.dirname(part), STYLES)
            root = self._package.root(part)
            self._styles[part] = Styles(
                root, self._package.root(common) if common in self._package else root
            )
        return self._styles[part]

    def read(self, part: str, element: Element, context: str = "") -> None:
        """Reads an element and all that lies in it."""
        name = local_name(element)
        if name in _SKIPPED or element in self.skipped:
            return
        if self._is_hidden(part, element):
            if text := text_of(element).strip():
                self._spec.omissions.add(HIDDEN, excerpt(text))
            return
        context = _within(context, _PLACES.get(name, ""))
        if element.tag in PARAGRAPHS and not is_computed(next(element.iterancestors())):
            self._read_paragraph(part, element, context)
        elif element.tag in _PLAIN:
            where = _within(context, _PLAIN[element.tag])
            self.places.add_text(part, self._key(part, element), element, where)
        elif name in ("object", "object-ole"):
            self._read_object(part, element, context)
        for attribute in filter(element.get, _ATTRIBUTES):
            self.places.add_attribute(part, self._key(part, element), element, attribute, context)
        for inner in element.iterchildren("*"):
            self.read(part, inner, context)

    def _is_hidden(self, part: str, element: Element) -> bool:
        if self._spec.options.hidden:
            return False
        if element.tag in PARAGRAPHS:
            style = self.styles(part).properties("paragraph", element.get(full("text:style-name")))
            return style.get("display") == "none"
        shown = (element.get(full(name)) for name in ("text:display", "draw:display"))
        return local_name(element) != "chapter" and len(element) > 0 and "none" in shown

    def _key(self, part: str, element: Element) -> str:
        """By its place in the part, so that reading other elements or not changes no id."""
        if part not in self._numbers:
            elements = self._package.root(part).iter("*")
            self._numbers[part] = {each: number for number, each in enumerate(elements)}
        return f"{part.removesuffix('.xml')}/{self._numbers[part][element]}"

    def _read_paragraph(self, part: str, paragraph: Element, context: str) -> None:
        items = SpanReader(paragraph, self.styles(part), not self._spec.options.hidden).items()
        tokens, base = join_runs(items)
        for token in tokens:
            if isinstance(token, Mark) and token.start == HIDDEN_LABEL:
                self.skipped.add(span := token.payload.start[0].element)
                self._spec.omissions.add(HIDDEN, excerpt(text_of(span)))
        write = partial(self._write_paragraph, part, paragraph, base)
        self.places.add(
            part, self._key(part, paragraph), tokens, context or _kind_of(paragraph), write
        )

    def _write_paragraph(
        self, part: str, paragraph: Element, base: Style, tokens: list[Token]
    ) -> None:
        SpanWriter(self.styles(part), self._spec).write(paragraph, base, tokens)
        holder = next(paragraph.iterancestors())
        holder.attrib.pop(full("office:string-value"), "")  # It would be shown instead.
        if local_name(holder) == "table-cell" and "/" not in part:
            self.turn_table(part, next(holder.iterancestors(full("table:table")), holder))

    def turn_table(self, part: str, table: Element) -> None:
        """Its columns run in the target's direction."""
        direction = new_direction(self._spec.source_language, self._spec.target_language)
        if direction and table not in self._turned:
            self._turned.add(table)
            name, changes = (
                table.get(full("table:style-name")),
                {"style:writing-mode": WRITING_MODES[direction]},
            )
            table.set(
                full("table:style-name"), self.styles(part).derive("table", name, "table", changes)
            )

    def _read_object(self, part: str, element: Element, context: str) -> None:
        """A chart or a table inside the document has a folder of its own."""
        folder = posixpath.join(posixpath.dirname(part), element.get(full("xlink:href"), ""))
        inner = part_name(posixpath.normpath(posixpath.join(folder, CONTENT)))
        if local_name(element) == "object-ole" or (inner not in self._package and not len(element)):
            self._spec.omissions.add("An embedded object", context or "in the text")
        elif inner in self._package and inner != CONTENT and inner not in self._styles:
            self.styles(inner)
            root = self._package.root(inner)
            # A chart of a sheet's cells keeps a copy of them, which follows those cells.
            if element.get(full("draw:notify-on-update-of-ranges")):
                self.skipped.update(root.iter(full("table:table")))
            self.read(inner, root, context)


def _kind_of(paragraph: Element) -> str:
    if local_name(paragraph) == "h":
        level = paragraph.get(full("text:outline-level"), "")
        return heading_context(int(level) if level in set("123456789") else 1)
    return "li" if local_name(next(paragraph.iterancestors())) == "list-item" else ""


def _within(context: str, place: str) -> str:
    """Only the innermost place is named, after the slide or the sheet."""
    outer = context.partition(", ")[0]
    if not place or (place == "text box" and context) or context.endswith(("chart", "notes")):
        return context
    return place if outer in ("", *_PLACES.values()) else f"{outer}, {place}"
