"""HTML cut into tags and text without losing a byte, as a browser would cut it."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

_NAME = r"[A-Za-z][^\s/>]*+"
_ATTRIBUTES = r"""(?:=\s*+(?:"[^"]*+"|'[^']*+')|[^>])*+"""
_MARKUP = re.compile(
    rf"""<(/?)({_NAME}){_ATTRIBUTES}(?:>|\Z) | <!--(?:-?>|.*?(?:--!?>|\Z))
    | <!\[CDATA\[.*?(?:\]\]>|\Z) | <\?(?:php|=).*?(?:\?>|\Z) | <%.*?(?:%>|\Z)
    | <!DOCTYPE[^>\[]*+\[[^\]]{{0,20000}}+\]\s*> | <[!?/][^>]*+(?:>|\Z)""",
    re.VERBOSE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([^\s/>=]++)(?:\s*+=\s*+("[^"]*"|'[^']*'|[^\s>]*))?""")
_CODE = frozenset({"script", "style", "xmp"})
_TEXT_ONLY = frozenset({"title", "textarea"})


@dataclass(frozen=True, slots=True)
class Attribute:
    """The span is that of the value within its tag, quotation marks included."""

    value: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Piece:
    kind: Literal["text", "start", "end", "other"]
    raw: str
    name: str = ""

    def attributes(self) -> dict[str, Attribute]:
        found: dict[str, Attribute] = {}
        for match in _ATTRIBUTE.finditer(self.raw, len(self.name) + 1):
            value = match[2] or ""
            value = value[1:-1] if value.startswith(('"', "'")) else value
            found.setdefault(match[1].lower(), Attribute(resolve_references(value), *match.span(2)))
        return found


def resolve_references(text: str) -> str:
    """Python refuses to convert thousands of digits, and they would name no character."""
    return html.unescape(re.sub(r"&#[0-9]{100,};?", "\ufffd", text))


def scan(text: str) -> Iterator[Piece]:
    position = 0
    while match := _MARKUP.search(text, position):
        if match.start() > position:
            yield Piece("text", text[position : match.start()])
        position, name = match.end(), (match[2] or "").lower()
        piece = Piece("other" if not name else "end" if match[1] else "start", match[0], name)
        yield piece
        if piece.kind == "start" and name in _CODE | _TEXT_ONLY and not piece.raw.endswith("/>"):
            closing = re.compile(rf"</{name}[\s/>]", re.IGNORECASE).search(text, position)
            end = closing.start() if closing else len(text)
            yield Piece("other" if name in _CODE else "text", text[position:end])
            position = end
    if position < len(text):
        yield Piece("text", text[position:])
