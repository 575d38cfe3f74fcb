"""YAML string files: those of Rails, under their language's code, and plain ones."""

import json
import re
from collections.abc import Iterator
from functools import partial

from translation.formats.documents import icu
from translation.formats.documents.icu_messages import Quoting, icu_text
from translation.formats.documents.inline import Token
from translation.formats.documents.messages import (
    Branches,
    Choice,
    Member,
    Message,
    Text,
    about_string,
    branches_at,
    in_brackets,
    is_plural,
    line_before,
    plural_forms,
)
from translation.formats.documents.outlines import Entry
from translation.formats.documents.segments import Document, ReadSpec, UniqueIds
from translation.formats.documents.strings.yaml_tree import Node, is_plain_string, parse
from translation.formats.documents.templates import Placed, TextDocument, fill
from translation.formats.language_labels import language_of

# What Rails keeps among its texts and reads as a setting.
_SETTINGS = re.compile(r"date\.order|number\..*round_mode|i18n\.(?:plural|transliterate)")
_AFTER = re.compile(r"[ \t]+#([^\r\n]*)")
_PLAIN = re.compile(r"""(?![-?:,\[\]{}#&*!|>'"%@`\s])(?!.*(?::\s|\s#)).*[^\s:]""")
_NEEDS_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ud800-\udfff\ufffe\uffff]")


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    slots = _Reader(decoded.text, decoded.newline, spec).file()
    return TextDocument(fill(decoded.text, slots), decoded.encode)


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    def entries(node: Node) -> list[Entry] | None:
        if not node.is_mapping or (node.children and node.children[0].is_in_flow):
            return None
        return [entry(child) for child in node.children]

    def entry(node: Node) -> Entry:
        after, comment = _AFTER.match(text, node.end), _comment_before(text, node)
        children = entries(node)
        is_empty = node.is_null or node.text == "" or children == []
        end = after.end() if after else node.end
        return Entry(node.key, node.key_start, end, children, is_empty, "", comment and comment[0])

    roots = parse(text, spec.name)
    found = (entries(roots[0]) if roots else None) or []
    # `pt_BR` in one file is `pt-BR` in another.
    return [found[0]._replace(key="")] if found and _language_key(roots[0], spec) else found


def _language_key(root: Node, spec: ReadSpec) -> Node | None:
    """The one key at the top, if it names the language of the file or of its translation."""
    if not root.is_mapping or len(root.children) != 1 or root.children[0].text is not None:
        return None
    key = root.children[0].key.lstrip(":")
    is_code = re.fullmatch(r"[a-z]{2,3}(?:[-_]\w{2,8})*", key) and language_of(key)
    return (
        root.children[0]
        if is_code and (spec.holds_sources(key) or spec.names_target(key))
        else None
    )


def _comment_before(text: str, node: Node) -> tuple[int, str] | None:
    """Where the comment lines right above a key start, and what they say."""
    lines, position = list[str](), text.rfind("\n", 0, node.key_start) + 1
    start = None
    if text[position : node.key_start].strip(" -"):
        return None
    while position:
        previous = text.rfind("\n", 0, position - 1) + 1
        if not (line := text[previous:position].strip()).startswith("#"):
            break
        lines.insert(0, line.lstrip("# "))
        position, start = previous, text.index("#", previous)
    return None if start is None else (start, "\n".join(lines))


class _Reader:
    def __init__(self, text: str, newline: str, spec: ReadSpec) -> None:
        self._text, self._newline, self._spec, self._ids = text, newline, spec, UniqueIds()

    def file(self) -> Iterator[Placed]:
        for root in parse(self._text, self._spec.name):
            if top := _language_key(root, self._spec):
                code = self._spec.target_language
                if not self._spec.names_target(top.key) or self._spec.source_language != code:
                    name = ":" * top.key.startswith(":") + code
                    yield top.key_start, top.key_end, name if is_plain_string(code) else f'"{name}"'
            yield from self._slots(top or root, "", "")

    def _slots(self, node: Node, path: str, note: str) -> Iterator[Placed]:
        names = {child.key for child in node.children}
        if _SETTINGS.fullmatch(path):
            return
        if node.text is not None:
            if self._spec.skips(path, node.text):
                return
            about = about_string(self._ids, path, note)
            yield node.start, node.end, Message(self._string(node, path), about, self._spec)
        elif (
            node.is_mapping and is_plural(names) and all(c.text is not None for c in node.children)
        ):
            yield self._plural(node, path, note)
        else:
            for child in node.children:
                yield from self._slots(
                    child, f"{path}.{child.key}" if path else child.key, self._note(child)
                )

    def _note(self, node: Node) -> str:
        before, after = _comment_before(self._text, node), _AFTER.match(self._text, node.end)
        is_own = after and not node.children
        return "\n".join(
            [before[1] if before else "", after[1].strip() if after and is_own else ""]
        )

    def _plural(self, node: Node, path: str, note: str) -> Placed:
        members = []
        for child in node.children:
            after = _AFTER.match(self._text, child.end)
            whole = child.key_start, after.end() if after else child.end
            members.append(
                Member(child.key, whole, (child.start, child.end), self._string(child, path))
            )
        start, end = members[0].whole[0], members[-1].whole[1]
        choice = Choice(
            branches_at(self._text, members),
            plural_forms(self._spec, zero=any(member.name == "zero" for member in members)),
            separator=", " if node.children[0].is_in_flow else line_before(self._text, start),
        )
        about = about_string(self._ids, path, note, *map(self._note, node.children))
        return start, end, Branches(choice, in_brackets(about), self._spec)

    def _string(self, node: Node, path: str) -> Text:
        raw, value = self._text[node.start : node.end], node.text or ""
        quoting = Quoting.ICU if icu.has_choice(value) else Quoting.NONE
        if (text := icu_text(value, path, quoting, self._spec)) is None:
            return Text(raw, [], lambda _: raw)
        return Text(raw, text.tokens, partial(self._spell, node, raw, text))

    def _spell(self, node: Node, raw: str, string: Text, tokens: list[Token]) -> str:
        """In the style that the source has, wherever that can hold the text."""
        text = string.spell(tokens)
        if node.style == '"' or _NEEDS_ESCAPE.search(text):
            return _double_quoted(text)
        if node.style in ("|", ">"):
            return self._block(raw, text) or _double_quoted(text)
        if "\n" in text:
            return _double_quoted(text)
        fits = _PLAIN.fullmatch(text) and not (node.is_in_flow and re.search(r"[,\[\]{}?:]", text))
        if not node.style and fits and is_plain_string(text):
            return text
        return "'" + text.replace("'", "''") + "'" if node.style else _double_quoted(text)

    def _block(self, raw: str, text: str) -> str | None:
        found, body = re.match(r"([^\r\n]*)[\r\n]+( +)", raw), text.rstrip("\n")
        has_own_indent = re.search(r"(?m)^[ \t]", body) if raw[0] == ">" else body[:1].isspace()
        if not found or has_own_indent or body[:1] == "\n" or re.match(r"\S*\d", raw):
            return None
        # In a folded block, a line break is written as an empty line.
        lines = (re.sub(r"\n+", "\\g<0>\n", body) if raw[0] == ">" else body).split("\n")
        return self._newline.join([found[1], *(found[2] + line if line else "" for line in lines)])


def _double_quoted(text: str) -> str:
    quoted = json.dumps(text, ensure_ascii=False)
    return _NEEDS_ESCAPE.sub(lambda found: f"\\u{ord(found[0]):04x}", quoted)
