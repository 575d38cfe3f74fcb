"""XML as a tree that knows where each element lies, so that all other bytes can stay."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from engine.errors import InputError
from translation.formats.decoding import LINE_END
from translation.formats.documents.outlines import Entry
from translation.formats.documents.segments import ReadSpec, Targets
from translation.formats.documents.templates import Placed, TextDocument, fill
from translation.formats.documents.xml_files import refuse_illegal_characters
from translation.formats.safe_xml import decode_xml, parse_xml

_MARKUP = re.compile(
    r"""<!--(?P<comment>.*?)--> | <!\[CDATA\[.*?\]\]> | <\?.*?\?>
    | <!DOCTYPE(?:[^\[>"']|"[^"]*"|'[^']*'|\[(?:<!--.*?-->|[^\]"']|"[^"]*"|'[^']*')*+\])*+>
    | <(?P<end>/?)(?P<name>[^\s/>]+)(?P<attributes>(?:[^>"']|"[^"]*"|'[^']*')*+)>""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_REFERENCE = re.compile(r"&(?:lt|gt|amp|quot|apos|#(x?)(\w+));")
_CDATA = re.compile(r"<!\[CDATA\[(.*?)\]\]>|<!--.*?-->", re.DOTALL)


@dataclass(slots=True)
class Element:
    name: str
    attributes: dict[str, str]
    start: int
    inner_start: int
    inner_end: int = 0
    end: int = 0
    children: list["Element"] = field(default_factory=list)
    comment: str = ""  # the one just before it, or after it on its line
    comment_start: int | None = None

    def child(self, name: str) -> "Element | None":
        return next((each for each in self.children if each.name == name), None)

    def named(self, *names: str) -> list["Element"]:
        return [each for each in self.children if each.name in names]

    def entry(self, key: str, children: list[Entry] | None = None) -> Entry:
        is_empty = self.inner_start == self.inner_end or children == []
        return Entry(key, self.start, self.end, children, is_empty, "", self.comment_start)


class XmlText:
    def __init__(self, data: bytes, spec: ReadSpec, root: str, kind: str) -> None:
        parse_xml(data, spec.name, spec.options.encoding)  # which names any fault, and has limits
        self._decoded = decode_xml(data, spec.name, spec.options.encoding)
        self.text, self.newline = self._decoded.text, self._decoded.newline
        self.root = scan(self.text)
        if self.root.name != root:
            raise InputError(f"{spec.name} is not {kind}: it starts with <{self.root.name}>.")

    def inner(self, element: Element) -> str:
        return self.text[element.inner_start : element.inner_end]

    def text_of(self, element: Element | None) -> str:
        return unescape(self.inner(element)) if element else ""

    def escape(self, text: str) -> str:
        return html.escape(text, quote=False).replace("\r", "&#13;").replace("\n", self.newline)

    def document(self, slots: Iterable[Placed]) -> TextDocument:
        return _XmlDocument(fill(self.text, slots), self._encode)

    def _encode(self, text: str) -> bytes:
        encoding = self._decoded.encoding
        return encoding.mark + text.encode(encoding.name, "xmlcharrefreplace")


class _XmlDocument(TextDocument):
    def write(self, targets: Targets) -> bytes:
        refuse_illegal_characters(targets)
        return super().write(targets)


def scan_checked(text: str, name: str) -> Element:
    parse_xml(text.encode(), name, "utf-8")
    return scan(text)


def scan(text: str) -> Element:
    """The root element of a text that is known to be well-formed."""
    stack, comment = [Element("", {}, 0, 0)], None
    for found in _MARKUP.finditer(text):
        siblings = stack[-1].children
        if found["comment"] is not None:
            is_after = siblings and "\n" not in text[siblings[-1].end : found.start()][:400]
            comment = None if is_after else found
            if is_after:
                siblings[-1].comment = found["comment"].strip()
        elif found["end"]:
            element, comment = stack.pop(), None
            element.inner_end, element.end = found.span()
        elif found["name"]:
            attributes = _ATTRIBUTE.findall(found["attributes"])
            values = {name: unescape(double or single) for name, double, single in attributes}
            siblings.append(element := Element(found["name"], values, *found.span()))
            # After an empty line, a comment is a heading.
            if comment and text.count("\n", comment.end(), found.start()) < 2:
                element.comment, element.comment_start = comment["comment"].strip(), comment.start()
            comment = None
            if found[0].endswith("/>"):
                element.inner_end = element.end = found.end()
            else:
                stack.append(element)
    return stack[0].children[0]


def unescape(raw: str) -> str:
    """Character data as text. A reference to an entity of the file's own stays as it is."""
    parts = _CDATA.split(LINE_END.sub("\n", raw))
    return "".join(
        part or "" if at % 2 else _REFERENCE.sub(_character, part) for at, part in enumerate(parts)
    )


def _character(found: re.Match[str]) -> str:
    return chr(int(found[2], 16 if found[1] else 10)) if found[2] else html.unescape(found[0])


def content(text: str, element: Element) -> Iterator[str | Element]:
    """The element's children, and the raw text around them."""
    position = element.inner_start
    for child in element.children:
        yield from (text[position : child.start], child)
        position = child.end
    yield text[position : element.inner_end]
