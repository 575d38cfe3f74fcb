"""OpenDocument text: the body with its notes and frames, then the headers and footers."""

from translation.formats.documents.opendocument.content import (
    CONTENT,
    STYLES,
    ContentReader,
    open_package,
)
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.packages import Package
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.safe_xml import Element, local_name


def read(data: bytes, spec: ReadSpec) -> Document:
    return _Text(*open_package(data, spec, "text", "text"), spec)


def master_pages(package: Package) -> list[Element]:
    return (
        package.root(STYLES).findall("{*}master-styles/{*}master-page") if STYLES in package else []
    )


def read_margins(reader: ContentReader, page: Element) -> None:
    for margin in page.iterchildren("*"):
        if margin.get(full("style:display")) != "false":
            reader.read(STYLES, margin, local_name(margin).partition("-")[0])


class _Text:
    def __init__(self, package: Package, body: Element, spec: ReadSpec) -> None:
        self._package, self._reader = package, ContentReader(package, spec)
        self._reader.read(CONTENT, body)
        for page in master_pages(package):
            read_margins(self._reader, page)
        self.segments = self._reader.places.segments

    def write(self, targets: Targets) -> bytes:
        self._reader.places.write(targets)
        return self._package.to_bytes()
