"""JSON string catalogues: flat, nested, i18next, WebExtension, FormatJS and ARB."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from translation.formats.documents.json_syntax import Node, parse
from translation.formats.documents.messages import Message
from translation.formats.documents.plurals import CATEGORIES, cldr_forms
from translation.formats.documents.segments import (
    Document,
    ReadSpec,
    Segment,
    Targets,
    UniqueIds,
    printable,
)
from translation.formats.documents.templates import Placed, TextDocument, fill

_PLURAL_KEY = re.compile(rf"(.*_|)({'|'.join(CATEGORIES)})", re.DOTALL)
_BESIDE_MESSAGE = {"description", "placeholders", "id", "meaning", "context", "developer_comment"}


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    root = parse(decoded.text, spec.name)
    slots = _Reader(decoded.text, spec).catalogue(root)
    # A file that spells accents as escapes may be read by something that needs them.
    keeps_ascii = decoded.text.isascii() and bool(re.search(r"\\u(?!00[0-7])", decoded.text))

    def encode(text: str) -> bytes:
        if keeps_ascii or not decoded.can_encode(text):
            text = re.sub(r"[^\0-\x7f]+", lambda match: json.dumps(match[0])[1:-1], text)
        return decoded.encode(text)

    return TextDocument(fill(decoded.text, slots), encode)


class _Strings:
    """Strings that replace a stretch of the file together, each after its own prefix."""

    __slots__ = ("_members", "_raw", "segments")

    def __init__(self, raw: str, members: list[tuple[str, Message]]) -> None:
        self._raw, self._members = raw, members
        self.segments = [segment for _, message in members for segment in message.segments]

    def write(self, targets: Targets) -> str:
        if not any(message.is_translated(targets) for _, message in self._members):
            return self._raw
        return "".join(prefix + _quote(text.translate(targets)) for prefix, text in self._members)


def _quote(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class _Reader:
    def __init__(self, text: str, spec: ReadSpec) -> None:
        self._text, self._spec, self._ids = text, spec, UniqueIds()

    def catalogue(self, root: Node) -> Iterator[Placed]:
        """A "description" is a note only where every entry is a message with such details."""
        entries = [entry for entry in root.children if not _is_metadata(entry)]
        messages = [message for entry in entries if (message := _described_message(entry))]
        if not messages or len(messages) < len(entries):
            yield from self._slots(root, "", "")
            return
        for entry, message in zip(entries, messages, strict=True):
            yield from self._slots(message, entry.key, _description(entry))

    def _slots(self, node: Node, path: str, note: str) -> Iterator[Placed]:
        if node.text is None:
            yield from self._members(node, f"{path}." if path else "")
        else:
            message = Message(node.text, self._about(path, note), self._spec)
            yield node.start, node.end, _Strings(self._text[node.start : node.end], [("", message)])

    def _members(self, node: Node, prefix: str) -> Iterator[Placed]:
        named = {child.key: child for child in node.children}
        for stem, run in groupby(node.children, _plural_stem):
            members = list(run)
            if stem is not None and _is_plural(stem, members, named):
                yield self._plural(members, stem, prefix)
            else:
                for member in members:
                    yield from self._member(member, prefix, named.get(f"@{member.key}"))

    def _member(self, member: Node, prefix: str, about: Node | None) -> Iterator[Placed]:
        if member.key == "@@locale":
            yield member.start, member.end, _quote(self._spec.target_language.replace("-", "_"))
        elif not _is_metadata(member):
            yield from self._slots(
                member, prefix + member.key, _description(about) if about else ""
            )

    def _plural(self, members: list[Node], stem: str, prefix: str) -> Placed:
        given = {member.key.removeprefix(stem): member.text or "" for member in members}
        forms = cldr_forms(self._spec.target_language, ordinal=stem.endswith("_ordinal_"))
        # i18next uses "zero" in every language.
        labels = ({"zero": "zero: 0"} if "zero" in given else {}) | {f.name: f.label for f in forms}
        first, last = members[0], members[-1]
        before = self._text[max(0, first.key_start - 200) : first.key_start]
        separator = "," + (before[len(before.rstrip()) :] or " ")
        strings: list[tuple[str, Message]] = []
        for name, label in labels.items():
            about = replace(self._about(prefix + stem + name, ""), plural=label)
            message = Message(given.get(name, given["other"]), about, self._spec)
            strings.append((f"{separator if strings else ''}{_quote(stem + name)}: ", message))
        return first.key_start, last.end, _Strings(self._text[first.key_start : last.end], strings)

    def _about(self, path: str, note: str) -> Segment:
        notes = (printable(note),) if note else ()
        return Segment(self._ids.make(path or "0"), "", context=printable(path), notes=notes)


def _plural_stem(member: Node) -> str | None:
    match = _PLURAL_KEY.fullmatch(member.key) if member.text is not None else None
    return match[1] if match else None


def _is_plural(stem: str, members: list[Node], named: dict[str, Node]) -> bool:
    """A lone "reason_other" is no plural, and nor are "one" and "other" among other keys."""
    forms = sum(stem + name in named for name in CATEGORIES) if stem else len(named)
    return 1 < len(members) == forms and any(member.key == f"{stem}other" for member in members)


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
