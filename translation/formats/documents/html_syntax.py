"""HTML cut into tags and text without losing a byte, as a browser would cut it."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

_NAME = r"[A-Za-z][^\s/>\ufdd0\ufdd1]*+"
_ATTRIBUTES = r"""(?:=\s*+(?:"[^"]*+"|'[^']*+')|[^>])*+"""
# What a server or a site generator replaces before a browser sees the page.
_SERVER_CODE = r"<\?(?:php|=|\s).*?(?:\?>|\Z)|<%(?:[^%]|%(?!>)){0,5000}+%>"
TEMPLATE_TAG = r"""\{\{(?:[^{}]|\{[^{}]{0,500}\}){1,2000}+\}\}
    | \{%(?:[^%{]|%(?!\})|\{(?!%)){1,2000}+%\}"""
EMBEDDED = re.compile(f"({_SERVER_CODE})|{TEMPLATE_TAG}", re.VERBOSE | re.DOTALL)
# Stand in for its characters, so that its quotation marks and brackets end no value or tag.
_SERVER_MASK, _TEMPLATE_MASK = "\ufdd0", "\ufdd1"
_MARKUP = re.compile(
    rf"""{_SERVER_MASK}+ | <(/?)({_NAME}){_ATTRIBUTES}(?:>|\Z) | <!--(?:-?>|.*?(?:--!?>|\Z))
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
    kind: Literal["text", "start", "end", "other", "ruby"]
    raw: str
    name: str = ""
    masked: str = ""  # the same text, with embedded code masked

    def attributes(self) -> dict[str, Attribute]:
        found: dict[str, Attribute] = {}
        for match in _ATTRIBUTE.finditer(self.masked, len(self.name) + 1):
            value = self.raw[match.start(2) : match.end(2)]
            value = value[1:-1] if value.startswith(('"', "'")) else value
            found.setdefault(match[1].lower(), Attribute(resolve_references(value), *match.span(2)))
        return found


def resolve_references(text: str) -> str:
    """Python refuses to convert thousands of digits, and they would name no character."""
    return html.unescape(re.sub(r"&#[0-9]{100,};?", "\ufffd", text))


def _mask(code: re.Match[str]) -> str:
    return (_SERVER_MASK if code[1] else _TEMPLATE_MASK) * len(code[0])


def scan(text: str, *, has_code: bool = True) -> Iterator[Piece]:
    """Without `has_code`, PHP and templates are not looked for inside tags."""
    position, masked = 0, EMBEDDED.sub(_mask, text) if has_code else text
    while match := _MARKUP.search(masked, position):
        if match.start() > position:
            yield Piece("text", text[position : match.start()])
        position, name = match.end(), (match[2] or "").lower()
        raw = text[match.start() : position]
        piece = Piece("other" if not name else "end" if match[1] else "start", raw, name, match[0])
        yield piece
        if piece.kind == "start" and name in _CODE | _TEXT_ONLY and not piece.raw.endswith("/>"):
            closing = re.compile(rf"</{name}[\s/>]", re.IGNORECASE).search(text, position)
            end = closing.start() if closing else len(text)
            yield Piece("other" if name in _CODE else "text", text[position:end])
            position = end
    if position < len(text):
        yield Piece("text", text[position:])
