"""Java's `.properties` files, whose texts may be patterns for `MessageFormat`."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from translation.formats.documents.gettext.directives import directives_for
from translation.formats.documents.icu_messages import Quoting, icu_text
from translation.formats.documents.inline import Mark, Token
from translation.formats.documents.messages import Message, Text, about_string
from translation.formats.documents.outlines import Entry
from translation.formats.documents.placeholders import protect_string
from translation.formats.documents.segments import Document, ReadSpec, UniqueIds
from translation.formats.documents.templates import Placed, TextDocument, fill

_JOINED = r"\\(?:\r\n|\r|\n)[ \t\f]*+"
_LINE = re.compile(
    rf"""[ \t\f]*+ (?: (?P<comment>[\#!][^\r\n]*+)
    | (?P<key>(?:{_JOINED}|\\[^\r\n]|[^\\=: \t\f\r\n])*+)
      (?P<sign>(?:[ \t\f]|{_JOINED})*+[=:]?(?:[ \t\f]|{_JOINED})*+)
      (?P<value>(?:{_JOINED}|\\[^\r\n]|[^\\\r\n])*+)\\? ) (?:\r\n|\r|\n|\Z)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(rf"{_JOINED}|(?:\\u[0-9a-fA-F]{{4}})+|\\.")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f"}
_ESCAPES = str.maketrans({"\\": "\\\\"} | {sign: f"\\{name}" for name, sign in _ESCAPED.items()})
_ARGUMENT = re.compile(r"\{\d+\s*[,}]")
_CHOICE = re.compile(
    r"\{\d+\s*,\s*choice\s*,[^#<≤{}]{1,20}[#<≤]|\|[^#<≤{}|]{1,20}[#<≤]|\{[^{}]*\}|\}"
)
_QUOTED = re.compile(r"''|'[{}][^']*'")


class _Property(NamedTuple):
    found: re.Match[str]
    comments: list[re.Match[str]]


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data, "latin-1")
    # Before Java 9, and in `Properties.load` still, only escapes are safe beyond Latin-1.
    is_raw = not decoded.text.isascii() and decoded.encoding.name.startswith("utf")

    def encode(text: str) -> bytes:
        beyond = "[^\0-\x7f]" if decoded.text.isascii() else "[^\0-\xff]"
        return decoded.encode(text if is_raw else re.sub(beyond, _as_escapes, text))

    return TextDocument(fill(decoded.text, _slots(decoded.text, spec)), encode)


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    return [
        Entry(
            _unescape(found["key"]),
            found.start("key"),
            found.end("value"),
            is_empty=not found["value"],
            comment_start=comments[0].start("comment") if comments else None,
        )
        for found, comments in _properties(text)
    ]


def _properties(text: str) -> Iterator[_Property]:
    comments: list[re.Match[str]] = []
    for found in _LINE.finditer(text):
        if found["comment"]:
            comments.append(found)
            continue
        if found["key"] or found["value"]:
            yield _Property(found, comments)
        comments = []


def _slots(text: str, spec: ReadSpec) -> Iterator[Placed]:
    ids, properties = UniqueIds(), list(_properties(text))
    values = [_unescape(each.found["value"]) for each in properties]
    patterns = [value for value in values if _ARGUMENT.search(value)]
    # A program that fills in {0} by itself shows in its single apostrophes.
    quotes = any("''" in each for each in patterns) or not any(
        re.search(r"\w'\w", each) for each in patterns
    )
    for (found, comments), value in zip(properties, values, strict=True):
        key, note = _unescape(found["key"]), "\n".join(c["comment"].lstrip("#! ") for c in comments)
        if spec.skips(key, found["value"]):
            continue
        string = _text(value, key, quotes, spec)
        written = Text(found["value"], string.tokens, partial(_spell, string))
        yield *found.span("value"), Message(written, about_string(ids, key, note), spec)


def _text(value: str, key: str, quotes: bool, spec: ReadSpec) -> Text:
    if re.search(r",\s*(?:plural|select|selectordinal)\s*,", value):
        return icu_text(value, key, Quoting.ICU, spec) or Text(value, [], lambda _: value)
    if quotes and _ARGUMENT.search(value):
        return Text(value, protect_string(list(_pattern_tokens(value))), _spell_pattern)
    directives = directives_for(value)
    return Text(value, directives.tokens(value), lambda tokens: directives.spell(tokens, value))


def _pattern_tokens(pattern: str) -> Iterator[Token]:
    has_choice, position = bool(re.search(r",\s*choice\s*,", pattern)), 0
    syntax = re.compile(f"{_QUOTED.pattern}|{_CHOICE.pattern}") if has_choice else _QUOTED
    for found in syntax.finditer(pattern):
        yield pattern[position : found.start()]
        position = found.end()
        if found[0] == "''" or (found[0][0] == "{" and found[0][-1] == "}"):
            yield found[0].replace("''", "'")
        else:
            yield Mark(found[0], placeholder=True, ordered=found[0][0] != "'")
    yield pattern[position:]


def _spell_pattern(tokens: list[Token]) -> str:
    """The text of a choice is read twice if it has an argument, so no apostrophe is safe there."""
    parts, is_in_choice = [], False
    for token in tokens:
        if isinstance(token, str):
            text = token.replace("'", "’" if is_in_choice else "''")
            parts.append(re.sub(r"[{}](?:[{}]|'')*", r"'\g<0>'", text))
        elif isinstance(token, Mark):
            is_in_choice = token.start != "}" if token.ordered else is_in_choice
            parts.append(token.start if token.start[0] in "{'" else token.start.replace("'", "''"))
        else:
            parts.append(token.mark.end or "")
    return "".join(parts)


def _spell(string: Text, tokens: list[Token]) -> str:
    return re.sub(r"^[ =:]", r"\\\g<0>", string.spell(tokens).translate(_ESCAPES))


def _unescape(raw: str) -> str:
    def character(found: re.Match[str]) -> str:
        if found[0][1] in "\r\n":
            return ""
        if len(found[0]) > 2:
            return bytes.fromhex(found[0].replace("\\u", "")).decode("utf-16-be", "surrogatepass")
        return _ESCAPED.get(found[0][1], found[0][1])

    return _ESCAPE.sub(character, raw)


def _as_escapes(found: re.Match[str]) -> str:
    units = found[0].encode("utf-16-be", "surrogatepass").hex(" ", 2)
    return "".join(f"\\u{unit}" for unit in units.split())
