"""JSON string catalogues: flat, nested, i18next, WebExtension, FormatJS and ARB."""

import json
import re
from collections.abc import Iterator
from itertools import takewhile

from translation.formats.documents import icu
from translation.formats.documents.i18next import Plural, plurals_among
from translation.formats.documents.icu_messages import Quoting, icu_text, shows_icu
from translation.formats.documents.json_syntax import Node, parse
from translation.formats.documents.messages import (
    Branch,
    Branches,
    Choice,
    Message,
    Text,
    about_string,
    line_before,
)
from translation.formats.documents.outlines import Entry
from translation.formats.documents.segments import Document, ReadSpec, Segment, Targets, UniqueIds
from translation.formats.documents.templates import Placed, TextDocument, fill

_BESIDE_MESSAGE = {"description", "placeholders", "id", "meaning", "context", "developer_comment"}


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    root = parse(decoded.text, spec.name)
    slots = _Reader(decoded.text, root, spec).catalogue()
    # A file that spells accents as escapes may be read by something that needs them.
    keeps_ascii = decoded.text.isascii() and bool(re.search(r"\\u(?!00[0-7])", decoded.text))

    def encode(text: str) -> bytes:
        if keeps_ascii or not decoded.can_encode(text):
            text = re.sub(r"[^\0-\x7f]+", lambda match: json.dumps(match[0])[1:-1], text)
        return decoded.encode(text)

    return TextDocument(fill(decoded.text, slots), encode)


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    def entry(node: Node) -> Entry:
        if node.text:
            return Entry(node.key, node.key_start, node.end, None, False, ",")
        children = [*map(entry, node.children)] if text[node.start] == "{" else None
        is_empty = node.text == "" or children == [] or text[node.start : node.end] == "null"
        return Entry(node.key, node.key_start, node.end, children, is_empty, separator=",")

    return entry(parse(text, spec.name)).children or []


class _Moved:
    """A form that stands apart from its plural's first, and goes when the plural is written."""

    def __init__(self, raw: str, plural: Branches) -> None:
        self._raw, self._plural, self.segments = raw, plural, list[Segment]()

    def write(self, targets: Targets) -> str:
        return "" if any(each.id in targets for each in self._plural.segments) else self._raw


class _Gathered:
    """All the forms of a plural, in the place of its first."""

    def __init__(self, raw: str, plural: Branches) -> None:
        self._raw, self._plural, self.segments = raw, plural, plural.segments

    def write(self, targets: Targets) -> str:
        is_translated = any(each.id in targets for each in self.segments)
        return self._plural.write(targets) if is_translated else self._raw


def _quote(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class _Reader:
    def __init__(self, text: str, root: Node, spec: ReadSpec) -> None:
        self._text, self._root, self._spec, self._ids = text, root, spec, UniqueIds()
        is_arb = spec.name.lower().endswith(".arb") or any(
            each.key == "@@locale" for each in root.children
        )
        is_icu = _shows_icu(root)
        self._quoting = Quoting.NONE if is_arb else Quoting.ICU if is_icu else Quoting.UNKNOWN

    def catalogue(self) -> Iterator[Placed]:
        """A "description" is a note only where every entry is a message with such details."""
        entries = [entry for entry in self._root.children if not _is_metadata(entry)]
        messages = list(takewhile(bool, map(_described_message, entries)))
        if not messages or len(messages) < len(entries):
            yield from self._slots(self._root, "", "")
            return
        for entry, message in zip(entries, filter(None, messages), strict=True):
            yield from self._slots(message, entry.key, _description(entry))

    def _slots(self, node: Node, path: str, note: str) -> Iterator[Placed]:
        if node.text is None:
            yield from self._members(node, f"{path}." if path else "")
        elif not self._spec.skips(path, self._text[node.start : node.end]):
            about = about_string(self._ids, path, note)
            yield node.start, node.end, Message(self._string(node, path), about, self._spec)

    def _string(self, node: Node, path: str) -> Text:
        raw, quoting = self._text[node.start : node.end], self._quoting
        if self._spec.version < 2:
            quoting = Quoting.ICU if len(icu.parse(node.text or "")) > 1 else Quoting.NONE
        if (text := icu_text(node.text or "", path, quoting, self._spec)) is None:
            return Text(raw, [], lambda _: raw)
        return Text(raw, text.tokens, lambda tokens: _quote(text.spell(tokens)))

    def _members(self, node: Node, prefix: str) -> Iterator[Placed]:
        named = {child.key: child for child in node.children}
        plurals, written = plurals_among(node.children, self._spec), dict[str, Branches]()
        for at, member in enumerate(node.children):
            if (plural := plurals.get(at)) is None:
                yield from self._member(member, prefix, named.get(f"@{member.key}"))
            elif plural.stem in written:
                start = node.children[at - 1].end
                yield (
                    start,
                    member.end,
                    _Moved(self._text[start : member.end], written[plural.stem]),
                )
            else:
                written[plural.stem] = branches = self._plural(plural, member, prefix)
                raw = self._text[member.key_start : member.end]
                yield member.key_start, member.end, _Gathered(raw, branches)

    def _member(self, member: Node, prefix: str, about: Node | None) -> Iterator[Placed]:
        if member.key == "@@locale":
            yield member.start, member.end, _quote(self._spec.target_language.replace("-", "_"))
        elif not _is_metadata(member):
            note = _description(about) if about else ""
            yield from self._slots(member, prefix + member.key, note)

    def _plural(self, plural: Plural, first: Node, prefix: str) -> Branches:
        colon = re.search(r"\s*:\s*\Z", self._text[first.key_start : first.start])
        branches = [
            Branch(name, "", self._string(node, prefix + node.key))
            for name, node in plural.members.items()
        ]
        choice = Choice(
            branches,
            plural.forms,
            separator="," + (line_before(self._text, first.key_start) or " "),
            counts_singular=self._spec.version > 1,
            head_for=lambda _, name: _quote(plural.keys[name]) + (colon[0] if colon else ": "),
        )
        # An id has CLDR's name for the form, as a number means another in each language.
        stem = prefix + plural.stem
        return Branches(choice, lambda name: about_string(self._ids, stem + name), self._spec)


def _shows_icu(node: Node) -> bool:
    is_own = node.key == "defaultMessage" or (
        node.text and "{" in node.text and shows_icu(node.text)
    )
    return bool(is_own or (node.children and any(map(_shows_icu, node.children))))


def _is_metadata(member: Node) -> bool:
    is_arb = member.key.startswith("@@") or (member.key.startswith("@") and member.text is None)
    return is_arb or member.key == "$schema"


def _described_message(entry: Node) -> Node | None:
    named = {child.key: child for child in entry.children}
    for key in ("message", "defaultMessage"):
        if key in named and named[key].text is not None and named.keys() - {key} <= _BESIDE_MESSAGE:
            return named[key]
    return None


def _description(node: Node) -> str:
    return next((child.text or "" for child in node.children if child.key == "description"), "")
