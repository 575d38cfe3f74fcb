"""The text in a tree of shapes: boxes, tables, descriptions, and the charts and diagrams in it."""

import posixpath
from collections.abc import Callable, Sequence
from functools import partial

from translation.formats.documents.drawings.charts import ChartData
from translation.formats.documents.drawings.text import (
    drawing_style,
    level_properties,
    run_defaults,
    set_drawing_language,
)
from translation.formats.documents.inline import Token
from translation.formats.documents.office import OfficePackage
from translation.formats.documents.omissions import HIDDEN
from translation.formats.documents.packages import Places
from translation.formats.documents.runs import Style
from translation.formats.documents.scripts import new_direction
from translation.formats.documents.segments import UniqueIds
from translation.formats.documents.word.runs import RunReader
from translation.formats.documents.word.writing import write_runs
from translation.formats.documents.xml_files import ensure_child
from translation.formats.safe_xml import Element, local_name

_LINKED = {"chart": "chart", "chartEx": "chart", "diagramData": "diagram"}
_SHAPES = frozenset({"sp", "pic", "grpSp", "graphicFrame", "cxnSp"})
Lists = Callable[[Element], Sequence[Element]]  # the lists of styles that a text body inherits


def own_lists(body: Element) -> list[Element]:
    return list(body.iterchildren("{*}lstStyle"))


class ShapeReader:
    def __init__(self, places: Places, package: OfficePackage, follows_cells: bool = False) -> None:
        self._places, self._package, self._spec = places, package, places.spec
        self._charts, self._follows_cells = ChartData(places, package), follows_cells
        self._names: dict[str, str] = {}
        self._numbers: dict[str, dict[Element, int]] = {}
        self._ids = UniqueIds()

    def read(
        self,
        part: str,
        element: Element,
        context: str,
        lists: Lists = own_lists,
        copies: object = None,
    ) -> None:
        """Reads an element and all that lies in it."""
        kind = local_name(element)
        if kind in _SHAPES and self._is_hidden(element):
            if any((text.text or "").strip() for text in element.iter("{*}t")):
                self._spec.omissions.add(HIDDEN, context)
        elif kind == "p":
            self._read_paragraph(part, element, context, lists, copies)
        elif kind == "cNvPr":
            for name in ("title", "descr"):
                key, where = self._key(part, element), f"{context}, alternative text"
                self._places.add_attribute(part, key, element, name, where, copies)
        else:
            self._read_linked(part, element, context)
            # Newer shapes are saved twice, for older readers.
            copies = copies or (element,) if kind == "AlternateContent" else copies
            for inner in element.iterchildren("*"):
                self.read(
                    part, inner, f"{context}, table" if kind == "tbl" else context, lists, copies
                )

    def _is_hidden(self, shape: Element) -> bool:
        about = shape.find("*/{*}cNvPr")
        is_hidden = about is not None and about.get("hidden") in ("1", "true")
        return is_hidden and not self._spec.options.hidden

    def _key(self, part: str, element: Element) -> str:
        """By its place in the part, so that reading other shapes or not changes no id."""
        if part not in self._numbers:
            elements = self._package.root(part).iter("{*}p", "{*}cNvPr")
            self._numbers[part] = {each: number for number, each in enumerate(elements, 1)}
        return f"{self._name(part)}/{self._numbers[part][element]}"

    def _name(self, part: str) -> str:
        if part not in self._names:
            self._names[part] = self._ids.make(posixpath.basename(part).removesuffix(".xml"))
        return self._names[part]

    def _read_paragraph(
        self, part: str, paragraph: Element, context: str, lists: Lists, copies: object
    ) -> None:
        levels = level_properties(paragraph, lists(next(paragraph.iterancestors(), paragraph)))
        tokens, base = RunReader(partial(drawing_style, run_defaults(levels))).read(paragraph)
        write = partial(self._write_paragraph, paragraph, base, levels)
        self._places.add(part, self._key(part, paragraph), tokens, context, write, copies)

    def _write_paragraph(
        self, paragraph: Element, base: Style, levels: list[Element], tokens: list[Token]
    ) -> None:
        write_runs(paragraph, tokens, base)
        set_drawing_language(paragraph, self._spec, levels)
        if direction := new_direction(self._spec.source_language, self._spec.target_language):
            for table in paragraph.iterancestors("{*}tbl"):
                ensure_child(table, "tblPr").set("rtl", "1" if direction == "rtl" else "0")

    def _read_linked(self, part: str, element: Element, context: str) -> None:
        if local_name(element) == "oleObj":
            self._spec.omissions.add("An embedded object", context)
        for kind, linked in self._package.linked(part, element):
            if linked in self._names or kind not in (*_LINKED, "chartUserShapes"):
                continue
            name, where = self._name(linked), f"{context}, {_LINKED.get(kind, 'text box')}"
            if kind == "diagramData":
                self._read_diagram(part, linked, where)
                continue
            self.read(linked, self._package.root(linked), where)
            self._charts.read(linked, name, where, follows_cells=self._follows_cells)
            if kind == "chartEx":
                self._spec.omissions.add("The data of a chart", context)

    def _read_diagram(self, owner: str, part: str, context: str) -> None:
        """Its text stands in its data, and again in the drawing that was last made from those."""
        root, related = self._package.root(part), self._package.related(owner)
        drawings = [related.get(link.get("relId", "")) for link in root.iter("{*}dataModelExt")]
        for each in (part, *(drawing[1] for drawing in drawings if drawing)):
            self.read(each, self._package.root(each), context, copies=part)

    def write(self) -> None:
        """Call it once the places are written."""
        self._charts.write()
