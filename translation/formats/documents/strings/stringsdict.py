"""Apple's `.stringsdict` files: property lists of plurals, and of texts by width or device."""

import re
from collections.abc import Iterator

from translation.formats.documents.messages import (
    Member,
    Message,
    Text,
    about_string,
    plural_at,
    plural_forms,
)
from translation.formats.documents.outlines import Entry
from translation.formats.documents.plurals import CATEGORIES
from translation.formats.documents.segments import Document, ReadSpec, UniqueIds
from translation.formats.documents.strings.apple_strings import format_string
from translation.formats.documents.strings.xml_spans import Element, XmlText, scan_checked, unescape
from translation.formats.documents.templates import Placed
from translation.formats.files import InputFile
from translation.formats.safe_xml import root_name

_FORMAT = "NSStringLocalizedFormatKey"
_SETTINGS = ("NSStringFormatSpecTypeKey", "NSStringFormatValueTypeKey")
ONLY_A_VARIABLE = re.compile(r"\s*%(?:\d+\$)?#@[\w.]+@\s*")


def recognises(file: InputFile) -> bool:
    """A `.strings` file may be a property list too."""
    is_localised = file.suffix == ".strings" or _FORMAT.encode() in file.head(2**16).replace(
        b"\0", b""
    )
    return root_name(file) == "plist" and is_localised


def read(data: bytes, spec: ReadSpec) -> Document:
    xml = XmlText(data, spec, "plist", "a property list")
    root = xml.root.child("dict")
    return xml.document(_Reader(xml, spec).slots(root, "", "") if root else ())


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    def entries(dictionary: Element | None) -> list[Entry]:
        return [
            value.entry(name, entries(value) if value.name == "dict" else None)._replace(
                start=key.start, comment_start=key.comment_start
            )
            for name, key, value in (_items(text, dictionary) if dictionary else ())
        ]

    return entries(scan_checked(text, spec.name).child("dict"))


def _items(text: str, dictionary: Element) -> Iterator[tuple[str, Element, Element]]:
    for key, value in zip(dictionary.children[::2], dictionary.children[1::2], strict=False):
        yield unescape(text[key.inner_start : key.inner_end]), key, value


class _Reader:
    def __init__(self, xml: XmlText, spec: ReadSpec) -> None:
        self._xml, self._spec, self._ids = xml, spec, UniqueIds()

    def slots(self, dictionary: Element, path: str, note: str) -> Iterator[Placed]:
        items = list(_items(self._xml.text, dictionary))
        is_plural = any(self._xml.inner(value) == "NSStringPluralRuleType" for _, _, value in items)
        members = [
            Member(
                name,
                (key.start, value.end),
                (value.inner_start, value.inner_end),
                self._text(value),
            )
            for name, key, value in items
            if is_plural and name in CATEGORIES and value.name == "string"
        ]
        if members:
            forms = plural_forms(self._spec, zero=any(each.name == "zero" for each in members))
            about = about_string(self._ids, path, note)
            yield plural_at(self._xml.text, members, forms, about, self._spec)
            return
        for name, key, value in items:
            inner = path if name == _FORMAT else f"{path}/{name}".lstrip("/")
            if value.name == "dict":
                yield from self.slots(value, inner, key.comment or note)
            elif value.name == "string" and name not in _SETTINGS:
                about = about_string(self._ids, inner, key.comment or note)
                yield (
                    value.inner_start,
                    value.inner_end,
                    Message(self._text(value), about, self._spec),
                )

    def _text(self, value: Element) -> Text:
        raw, text = self._xml.inner(value), self._xml.text_of(value)
        return format_string(raw, "" if ONLY_A_VARIABLE.fullmatch(text) else text, self._xml.escape)
