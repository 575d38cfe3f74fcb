"""Apple's `.strings` files: `"key" = "text";`."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from engine.errors import InputError
from translation.formats.documents.gettext.directives import directives_for
from translation.formats.documents.messages import Message, Text, about_string
from translation.formats.documents.outlines import Entry
from translation.formats.documents.segments import Document, ReadSpec, UniqueIds
from translation.formats.documents.templates import Placed, TextDocument, fill

_COMMENT = r"/\*(?s:.*?)\*/|//[^\r\n]*+"
_BETWEEN = rf"(?:\s++|{_COMMENT})*+"
_STRING = r'"(?:[^"\\]++|\\(?s:.))*+"|[\w$:./-]++'
_LEAD = re.compile(_BETWEEN)
_PAIR = re.compile(
    rf"(?P<key>{_STRING}){_BETWEEN}(?:={_BETWEEN}(?P<value>{_STRING}){_BETWEEN})?;"
    r"(?:[ \t]*(?P<after>//[^\r\n]*|/\*[^\r\n]*?\*/(?=[ \t]*(?:[\r\n]|\Z))))?"
)
_ESCAPE = re.compile(r"(?:\\[Uu][0-9a-fA-F]{4})+|\\[0-7]{3}|\\.", re.DOTALL)
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r"}
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})
_NO_COMMENT = "No comment provided by engineer."


class _Pair(NamedTuple):
    found: re.Match[str]
    comment: re.Match[str] | None


def read(data: bytes, spec: ReadSpec) -> Document:
    if data.startswith(b"bplist"):
        raise InputError(f"{spec.name} has been compiled; use the file from the source tree.")
    decoded = spec.decode(data)
    return TextDocument(fill(decoded.text, _slots(decoded.text, spec)), decoded.encode)


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    return [
        Entry(
            _unquote(found["key"]),
            *found.span(),
            is_empty=found["value"] == '""',
            comment_start=comment.start() if comment else None,
        )
        for found, comment in _pairs(text, spec.name)
    ]


def format_string(raw: str, text: str, write: Callable[[str], str]) -> Text:
    """A string that may go through printf. `write` puts a text into the file's syntax."""
    directives = directives_for(text)
    return Text(raw, directives.tokens(text), lambda each: write(directives.spell(each, text)))


def _pairs(text: str, name: str) -> Iterator[_Pair]:
    position = 0
    while (lead := _LEAD.match(text, position)) and lead.end() < len(text):
        if (found := _PAIR.match(text, lead.end())) is None:
            line = text.count("\n", 0, lead.end()) + 1
            raise InputError(
                f'{name} is not a valid .strings file: line {line} is no "key" = "text";.'
            )
        comments = list(re.compile(_COMMENT).finditer(text, position, lead.end()))
        is_near = comments and text.count("\n", comments[-1].end(), lead.end()) < 2
        yield _Pair(found, comments[-1] if is_near else None)
        position = found.end()


def _slots(text: str, spec: ReadSpec) -> Iterator[Placed]:
    ids = UniqueIds()
    for found, comment in _pairs(text, spec.name):
        if spec.skips(_unquote(found["key"]), found["value"] or found["key"]):
            continue
        comments = (
            re.sub(r"^/[/*]+|\*+/$", "", each or "")
            for each in (comment and comment[0], found["after"])
        )
        about = about_string(
            ids, _unquote(found["key"]), *(c for c in comments if _NO_COMMENT not in c)
        )
        if found["value"]:
            string = format_string(found["value"], _unquote(found["value"]), _quote)
            yield *found.span("value"), Message(string, about, spec)
        else:  # A key alone is its own text.
            string = format_string("", _unquote(found["key"]), lambda each: f" = {_quote(each)}")
            yield found.end("key"), found.end("key"), Message(string, about, spec)


def _unquote(string: str) -> str:
    def character(found: re.Match[str]) -> str:
        if len(found[0]) > 4:
            units = bytes.fromhex(re.sub(r"\\[Uu]", "", found[0]))
            return units.decode("utf-16-be", "surrogatepass")
        return chr(int(found[0][1:], 8)) if found[0][2:] else _ESCAPED.get(found[0][1], found[0][1])

    return _ESCAPE.sub(character, string[1:-1]) if string.startswith('"') else string


def _quote(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'
