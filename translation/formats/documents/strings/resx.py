"""The `.resx` files of .NET, and the `.resw` files of Windows apps."""

import re
from collections.abc import Iterator

from translation.formats.documents.inline import Token, markup
from translation.formats.documents.messages import Message, Text, about_string
from translation.formats.documents.outlines import Entry
from translation.formats.documents.placeholders import placeholder, protect_string
from translation.formats.documents.segments import Document, ReadSpec, UniqueIds
from translation.formats.documents.strings.xml_spans import Element, XmlText, scan_checked
from translation.formats.documents.templates import Placed
from translation.formats.files import InputFile
from translation.formats.safe_xml import root_name

_ITEM = re.compile(r"\{\d+(?:,\s*-?\d+)?(?::[^{}]*)?\}")
_DOUBLED_OR_ITEM = re.compile(rf"\{{\{{|\}}\}}|({_ITEM.pattern})")


def recognises(file: InputFile) -> bool:
    return root_name(file) == "root" and b"microsoft-resx" in file.head(2**16).replace(b"\0", b"")


def read(data: bytes, spec: ReadSpec) -> Document:
    xml = XmlText(data, spec, "root", "a resx file")
    return xml.document(_slots(xml, spec))


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    def entry(element: Element) -> Entry:
        value = element.child("value") or element
        made = element.entry(f"{element.name} {element.attributes.get('name')}")
        return made._replace(is_empty=value.inner_start == value.inner_end)

    return list(map(entry, scan_checked(text, spec.name).children))


def _slots(xml: XmlText, spec: ReadSpec) -> Iterator[Placed]:
    ids = UniqueIds()
    for element in xml.root.named("data"):
        name, value = element.attributes.get("name", ""), element.child("value")
        comment = xml.text_of(element.child("comment"))
        kind = element.attributes.get("type", "System.String").partition(",")[0]
        is_text = kind == "System.String" and "mimetype" not in element.attributes
        # The forms designer keeps its own notes under names that begin with >>.
        if value and is_text and not name.startswith(">>") and "{Locked}" not in comment:
            if spec.skips(name, xml.inner(value)):
                continue
            about = about_string(ids, name, comment, element.comment)
            yield value.inner_start, value.inner_end, Message(_text(xml, value), about, spec)


def _text(xml: XmlText, value: Element) -> Text:
    """In a string for `String.Format`, a brace that is meant as text is doubled."""
    text = xml.text_of(value)
    is_format = any(_DOUBLED_OR_ITEM.findall(text))

    def spell(tokens: list[Token]) -> str:
        parts = (
            re.sub("[{}]", r"\g<0>" * (1 + is_format), each)
            if isinstance(each, str)
            else markup(each)
            for each in tokens
        )
        return xml.escape("".join(parts))

    return Text(
        xml.inner(value), protect_string(list(_tokens(text)) if is_format else [text]), spell
    )


def _tokens(text: str) -> Iterator[Token]:
    position = 0
    for found in _DOUBLED_OR_ITEM.finditer(text):
        yield from (text[position : found.start()], placeholder(found[0]))
        position = found.end()
    yield text[position:]
