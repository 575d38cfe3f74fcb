"""OpenDocument presentations: each slide with its title first and its notes last."""

import re

from translation.formats.documents.omissions import HIDDEN, MASTERS
from translation.formats.documents.opendocument.content import (
    CONTENT,
    PARAGRAPHS,
    STYLES,
    ContentReader,
    open_package,
)
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.text import master_pages
from translation.formats.documents.overflow import Box, Line
from translation.formats.documents.packages import Package
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.safe_xml import Element, local_name, text_of

_POINTS = {"pt": 1, "pc": 12, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "px": 0.75}
_PADDING = 14, 7  # LibreOffice's usual one in points, across and down
_ROLE = full("presentation:class")


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Presentation(*open_package(data, spec, "presentation", "presentation"), spec)


class _Presentation:
    def __init__(self, package: Package, body: Element, spec: ReadSpec) -> None:
        self._package, self._spec, self._reader = package, spec, ContentReader(package, spec)
        self._styles = self._reader.styles(CONTENT)
        self._boxes: list[tuple[Box, Element]] = []
        pages = body.findall(full("draw:page"))
        for position, page in enumerate(pages, 1):
            name = page.get(full("draw:style-name"))
            shown = self._styles.properties("drawing-page", name, "drawing-page").get("visibility")
            if shown == "hidden" and not spec.options.hidden:
                spec.omissions.add(HIDDEN, f"slide {position}")
            else:
                self._read_slide(page, f"Slide {position}")
        for declaration in body.iterchildren("{*}header-decl", "{*}footer-decl"):
            self._reader.read(CONTENT, declaration)
        self._read_masters({page.get(full("draw:master-page-name")) for page in pages})
        self.segments = self._reader.places.segments

    def _read_slide(self, page: Element, place: str) -> None:
        for shape in sorted(page.iterchildren("*"), key=lambda shape: shape.get(_ROLE) != "title"):
            self._reader.read(
                CONTENT, shape, f"{place}, title" if shape.get(_ROLE) == "title" else place
            )
            for frame in (
                shape.iter("{*}frame", "{*}custom-shape") if local_name(shape) != "notes" else ()
            ):
                width, height = (
                    points(frame.get(full(f"svg:{side}"))) for side in ("width", "height")
                )
                self._boxes.append((Box(place, width - _PADDING[0], height - _PADDING[1]), frame))

    def _read_masters(self, used: set[str | None]) -> None:
        for page in master_pages(self._package):
            name = page.get(full("style:name"))
            place = f"Master {page.get(full('style:display-name'), name)}"
            shapes = [
                shape for shape in page if local_name(shape) != "notes" and not shape.get(_ROLE)
            ]
            if self._spec.options.masters:
                self._reader.read(STYLES, page, place)
            elif name in used and any(
                sign.isalpha() for shape in shapes for sign in text_of(shape)
            ):
                self._spec.omissions.add(MASTERS, place)

    def _lines(self, frame: Element) -> list[Line]:
        lines = []
        for paragraph in frame.iter(*PARAGRAPHS) if frame.find("{*}table") is None else ():
            properties = self._styles.around(paragraph)
            for span in paragraph.findall("{*}span")[:1]:
                properties |= self._styles.properties("text", span.get(full("text:style-name")))
            lines.append(Line(text_of(paragraph), points(properties.get("font-size")) or 18))
        return lines

    def write(self, targets: Targets) -> bytes:
        sources = [self._lines(frame) for _, frame in self._boxes]
        self._reader.places.write(targets)
        for (box, frame), source in zip(self._boxes, sources, strict=True):
            if warning := box.warning(source, self._lines(frame)):
                self._spec.warn(warning)
        return self._package.to_bytes()


def points(length: str | None) -> float:
    match = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]+)?)([a-z]{2})", length or "")
    return float(match[1]) * _POINTS.get(match[2], 0) if match else 0
