"""An XML file that is changed as a tree, and written back in its own encoding and line ends."""

import re
from collections.abc import Collection, Iterator, Sequence

from lxml import etree

from engine.errors import InputError
from translation.formats.decoding import LINE_END
from translation.formats.documents.segments import Targets
from translation.formats.safe_xml import ILLEGAL_IN_XML, Element, decode_xml, local_name, parse_text

XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_DECLARATION = re.compile(r"\s*(<\?xml\s[^>]*\?>\s*)")


class XmlFile:
    def __init__(
        self, data: bytes, name: str, encoding: str | None = None, languages: Sequence[str] = ()
    ) -> None:
        """`languages` decide the code page of a file that is not the UTF-8 that it claims to be."""
        decoded = decode_xml(data, name, encoding, languages)
        self.root = parse_text(decoded.text, name)
        declaration = _DECLARATION.match(decoded.text)
        self._declaration = declaration[1] if declaration else ""
        self._ending = decoded.text[len(decoded.text.rstrip()) :]
        self._encoding, self._newline = decoded.encoding, decoded.newline

    @property
    def guessed_encoding(self) -> str:
        """The code page that it was read in, if it should have been UTF-8 by its declaration."""
        name = self._encoding.name
        declared = re.search(r"""encoding\s*=\s*["'](?!utf)""", self._declaration, re.I)
        return "" if declared or name.startswith("utf") else name

    def to_bytes(self) -> bytes:
        body = etree.tostring(self.root.getroottree(), encoding="unicode")
        text = self._declaration + LINE_END.sub(self._newline, body) + self._ending
        declared = re.search(r"""encoding\s*=\s*["']([^"']*)""", self._declaration)
        name, mark = self._encoding.name, self._encoding.mark
        # A file that was saved again in another encoding kept a declaration that is now false.
        if _family(declared[1] if declared else name if mark else "utf-8") != _family(name):
            text = text.replace(declared[1], "UTF-8", 1) if declared else text
            name, mark = "utf-8", b""
        return mark + text.encode(name, "xmlcharrefreplace")


def _family(encoding: str) -> str:
    return re.sub(r"[-_]|[lb]e$", "", encoding.lower()).replace("windows", "cp")


def refuse_illegal_characters(targets: Targets) -> None:
    for segment_id, (text, _) in targets.items():
        if character := ILLEGAL_IN_XML.search(text):
            raise InputError(
                f"Segment {segment_id} holds the character U+{ord(character[0]):04X}, "
                "which XML cannot hold."
            )


def children(element: Element, name: str) -> Iterator[Element]:
    """The children of this name in the element's own namespace."""
    return element.iterchildren(sibling_tag(element, name))


def child(element: Element, name: str) -> Element | None:
    return next(children(element, name), None)


def ensure_child(element: Element, name: str, followers: Collection[str] | None = None) -> Element:
    """The child of this name. A new one goes first, or before the first of its `followers`."""
    found = child(element, name)
    if found is None:
        found = element.makeelement(sibling_tag(element, name))
        places = (at for at, each in enumerate(element) if local_name(each) in (followers or ()))
        element.insert(0 if followers is None else next(places, len(element)), found)
    return found


def attributes_of(element: Element) -> dict[str, str]:
    return {str(name): str(value) for name, value in element.items()}


def sibling_tag(element: Element, name: str) -> str:
    return element.tag.removesuffix(local_name(element)) + name


def inherited(element: Element, attribute: str) -> str | None:
    current: Element | None = element
    while current is not None and current.get(attribute) is None:
        current = current.getparent()
    return None if current is None else current.get(attribute)


def append_text(parent: Element, text: str) -> None:
    last = next(parent.iterchildren(reversed=True), None)
    if last is None:
        parent.text = (parent.text or "") + text
    else:
        last.tail = (last.tail or "") + text


def empty(element: Element) -> None:
    element.text = None
    del element[:]


def remove(element: Element) -> None:
    """Take out an element that has a line of its own, and keep the indentation of the next."""
    previous, parent = element.getprevious(), element.getparent()
    if previous is not None:
        previous.tail = element.tail
    if parent is not None:
        parent.remove(element)
