"""The parts of a Word document that hold text, and the paragraphs in them."""

import posixpath
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from translation.formats.documents.inline import Token, spell
from translation.formats.documents.office import Package
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Document, ReadSpec, Targets, UniqueIds
from translation.formats.documents.word.runs import read_runs
from translation.formats.documents.word.writing import write_runs
from translation.formats.documents.xml_files import refuse_illegal_characters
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
_PLACES = {"txbxContent": "text box", "tc": "table"}


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Word(Package(data, spec.name, "a Word document"), spec)


class _Place(NamedTuple):
    part: str
    paragraph: Paragraph
    write: Callable[[list[Token]], None]


class _Word:
    def __init__(self, package: Package, spec: ReadSpec) -> None:
        self._package, self._spec, self._ids = package, spec, UniqueIds()
        self._places: list[_Place] = []
        # The first key of each text in a drawing, which Word saves twice for older readers.
        self._drawn: dict[tuple[object, ...], str] = {}
        main = package.main_part()
        if local_name(package.root(main)) != "document":
            raise package.not_valid()
        for part, context in self._parts(main).items():
            self._places += self._read_part(part, context)
        segments = {s.id: s for place in self._places for s in place.paragraph.segments}
        self.segments = list(segments.values())

    def _parts(self, main: str) -> dict[str, str]:
        related = sorted(self._package.related(main).values())
        return {main: ""} | {
            part: _PARTS[kind] for kind in _PARTS for found, part in related if found == kind
        }

    def _read_part(self, part: str, context: str) -> Iterator[_Place]:
        name = self._ids.make(posixpath.basename(part).removesuffix(".xml"))
        for number, element in enumerate(self._package.root(part).iter(*_HOLDERS), 1):
            if next(element.iterancestors("{*}del", "{*}moveFrom"), None) is not None:
                continue
            key, kind = f"{name}/{number}", local_name(element)
            if kind in _TEXT_ATTRIBUTES:
                for attribute in filter(element.get, _TEXT_ATTRIBUTES[kind]):
                    text = element.get(attribute, "")
                    paragraph = Paragraph(
                        f"{key}/{attribute}", [text], self._spec, context="picture"
                    )
                    yield _Place(part, paragraph, partial(_set_attribute, element, attribute))
            elif kind == "p" or next(element.iterchildren("{*}r"), None) is not None:
                tokens, base = read_runs(element)
                paragraph = self._paragraph(key, tokens, element, context)
                if paragraph.segments:
                    yield _Place(part, paragraph, partial(write_runs, element, base=base))

    def _paragraph(
        self, key: str, tokens: list[Token], element: Element, context: str
    ) -> Paragraph:
        place = next(element.iterancestors("{*}txbxContent", "{*}tc"), None)
        where = context or ("" if place is None else _PLACES[local_name(place)])
        drawings = list(element.iterancestors("{*}AlternateContent"))
        if drawings or context == "diagram":
            key = self._drawn.setdefault((*drawings[-1:], spell(tokens)), key)
        return Paragraph(key, tokens, self._spec, context=where)

    def write(self, targets: Targets) -> bytes:
        refuse_illegal_characters(targets)
        for part, paragraph, write in self._places:
            if paragraph.is_translated(targets):
                write(paragraph.translate(targets))
                self._package.mark_changed(part)
        return self._package.to_bytes()


def _set_attribute(element: Element, name: str, tokens: list[Token]) -> None:
    element.set(name, spell(tokens))
