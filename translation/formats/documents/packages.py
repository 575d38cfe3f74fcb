"""Documents that are a zip of XML parts: Office, OpenDocument and InDesign files."""

import io
import zipfile
from collections.abc import Callable
from functools import partial
from typing import NamedTuple
from urllib.parse import unquote

from engine.errors import InputError
from translation.formats.archives import open_zip
from translation.formats.documents.inline import Token, spell
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import ReadSpec, Segment, Targets
from translation.formats.documents.xml_files import XmlFile, refuse_illegal_characters
from translation.formats.safe_xml import Element

Write = Callable[[list[Token]], None]


class Package:
    """Its parts are copied unless they were changed. `kind` is such as "a Word document"."""

    def __init__(self, data: bytes, name: str, kind: str) -> None:
        self._name, self._kind = name, kind
        with open_zip(data, name) as archive:
            self._members = archive.infolist()
            self._data = {part_name(each.filename): archive.read(each) for each in self._members}
        self._parsed: dict[str, XmlFile] = {}
        self._changed: set[str] = set()

    def __contains__(self, part: str) -> bool:
        return part in self._data

    def not_valid(self) -> InputError:
        return InputError(f"{self._name} is not {self._kind}, or is damaged.")

    def data(self, part: str) -> bytes:
        if part not in self._data:
            raise self.not_valid()
        return self._data[part]

    def root(self, part: str) -> Element:
        if part not in self._parsed:
            self._parsed[part] = XmlFile(self.data(part), f"{self._name} ({part})")
        return self._parsed[part].root

    def mark_changed(self, part: str) -> None:
        self._changed.add(part)

    def replace(self, part: str, data: bytes) -> None:
        self._data[part] = data

    def to_bytes(self) -> bytes:
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            for member in self._members:
                part = part_name(member.filename)
                data = self._parsed[part].to_bytes() if part in self._changed else self._data[part]
                # Programs tell the kind of file from this part's bytes, so it is never packed.
                packing = zipfile.ZIP_STORED if part == "mimetype" else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(member.filename, member.date_time), data, packing)
        return output.getvalue()


def part_name(path: str) -> str:
    return unquote(path).replace("\\", "/").lstrip("/").lower()


class _Place(NamedTuple):
    part: str
    paragraph: Paragraph
    write: Write


class Places:
    """The paragraphs in a package's parts, each with the function that writes it back."""

    def __init__(self, package: Package, spec: ReadSpec) -> None:
        self.package, self.spec = package, spec
        self._places: list[_Place] = []
        self._first_keys: dict[tuple[object, str], str] = {}

    @property
    def segments(self) -> list[Segment]:
        return list({s.id: s for place in self._places for s in place.paragraph.segments}.values())

    def add(
        self,
        part: str,
        key: str,
        tokens: list[Token],
        context: str,
        write: Write,
        copies: object = None,
    ) -> None:
        """Paragraphs with the same text and the same `copies` are one, which is offered once."""
        if copies is not None:
            key = self._first_keys.setdefault((copies, spell(tokens)), key)
        paragraph = Paragraph(key, tokens, self.spec, context=context)
        if paragraph.segments:
            self._places.append(_Place(part, paragraph, write))

    def add_attribute(
        self, part: str, key: str, element: Element, name: str, context: str, copies: object = None
    ) -> None:
        if text := element.get(name):
            write = partial(_set_attribute, element, name)
            self.add(part, f"{key}/{name.rpartition('}')[2]}", [text], context, write, copies)

    def add_text(
        self, part: str, key: str, element: Element, context: str, copies: object = None
    ) -> None:
        """For an element that holds plain text."""
        self.add(part, key, [element.text or ""], context, partial(_set_text, element), copies)

    def write(self, targets: Targets) -> None:
        refuse_illegal_characters(targets)
        for part, paragraph, write in self._places:
            if paragraph.is_translated(targets):
                write(paragraph.translate(targets))
                self.package.mark_changed(part)


def _set_attribute(element: Element, name: str, tokens: list[Token]) -> None:
    element.set(name, spell(tokens))


def _set_text(element: Element, tokens: list[Token]) -> None:
    element.text = spell(tokens)
