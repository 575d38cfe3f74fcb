"""Project Fluent's `.ftl` files: messages, terms, attributes and their variants."""

import re
from collections.abc import Iterator
from functools import partial

from fluent.syntax import FluentParser, ast

from engine.errors import InputError
from translation.formats.documents.icu_messages import beside_exactly_one
from translation.formats.documents.inline import Mark, Token, markup
from translation.formats.documents.messages import (
    Branch,
    Choice,
    Member,
    Message,
    Text,
    about_string,
    branches_at,
    plural_forms,
)
from translation.formats.documents.outlines import Entry
from translation.formats.documents.placeholders import placeholder, protect_string
from translation.formats.documents.plurals import CATEGORIES
from translation.formats.documents.segments import Document, ReadSpec, UniqueIds
from translation.formats.documents.templates import Placed, TextDocument, fill

_NO_PLACEHOLDERS = re.compile("[\0\ud800-\udfff]")
_NOT_TEXT = ("style",)
_SPACE = " \r\n"


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    slots = _Reader(decoded.text, decoded.newline, spec).slots()
    return TextDocument(fill(decoded.text, slots), decoded.encode)


def outline(text: str, spec: ReadSpec) -> list[Entry]:
    entries = []
    for each in FluentParser().parse(text).body:
        if isinstance(each, ast.Message | ast.Term):
            (first, end), start = _span(each), _span(each.id)[0] - isinstance(each, ast.Term)
            attributes = [Entry(a.id.name, *_span(a)) for a in each.attributes]
            # A new attribute is put beside one that is there, which shows its indentation.
            entries.append(Entry(_key(each), start, end, attributes or None, comment_start=first))
    return entries


def _span(node: ast.SyntaxNode) -> tuple[int, int]:
    assert node.span is not None
    return node.span.start, node.span.end


def _key(entry: ast.Message | ast.Term) -> str:
    return "-" * isinstance(entry, ast.Term) + entry.id.name


class _Reader:
    def __init__(self, text: str, newline: str, spec: ReadSpec) -> None:
        self._text, self._newline, self._spec, self._ids = text, newline, spec, UniqueIds()

    def slots(self) -> Iterator[Placed]:
        body, group = FluentParser().parse(self._text).body, ""
        if junk := [each for each in body if isinstance(each, ast.Junk)]:
            line = self._text.count("\n", 0, _span(junk[0])[0]) + 1
            if not any(isinstance(each, ast.Message | ast.Term) for each in body):
                raise InputError(
                    f"{self._spec.name} is not valid Fluent: line {line} cannot be read."
                )
            self._spec.warn(
                f"In {self._spec.name}, the entry on line {line} is not valid Fluent, "
                "so it is left out."
            )
        for entry in body:
            if isinstance(entry, ast.GroupComment):
                group = entry.content or ""
            elif isinstance(entry, ast.Message | ast.Term):
                yield from self._entry(entry, group)

    def _entry(self, entry: ast.Message | ast.Term, group: str) -> Iterator[Placed]:
        """A term's attributes, such as its gender, are never shown."""
        shown = [
            a
            for a in entry.attributes
            if isinstance(entry, ast.Message) and a.id.name not in _NOT_TEXT
        ]
        patterns = [("", entry.value), *((f".{each.id.name}", each.value) for each in shown)]
        for suffix, pattern in patterns:
            if pattern is not None:
                comment = entry.comment.content or "" if entry.comment else ""
                about = about_string(self._ids, _key(entry) + suffix, comment, group)
                yield *self._trimmed(pattern), Message(self._pattern(pattern), about, self._spec)

    def _trimmed(self, pattern: ast.Pattern) -> tuple[int, int]:
        start, end = _span(pattern)
        raw = self._text[start:end]
        return end - len(raw.lstrip(_SPACE)), start + len(raw.rstrip(_SPACE))

    def _pattern(self, pattern: ast.Pattern) -> Text:
        start, end = self._trimmed(pattern)
        tokens = [self._token(element) for element in pattern.elements]
        line = self._text[self._text.rfind("\n", 0, start) + 1 : start]
        indent = line if not line.strip() else " " * (len(line) - len(line.lstrip(" *")) + 4)
        spell = partial(_spell, self._newline + indent)
        return Text(self._text[start:end], protect_string(tokens, _NO_PLACEHOLDERS), spell)

    def _token(self, element: ast.TextElement | ast.Placeable) -> Token:
        if isinstance(element, ast.TextElement):
            return element.value
        start, end = _span(element)
        if not isinstance(select := element.expression, ast.SelectExpression):
            return placeholder(self._text[start:end])
        selector = self._text[slice(*_span(select.selector))]
        return Mark(
            f"{{ {selector} -> … }}",
            payload=self._choice(select, selector, start, end),
            placeholder=True,
        )

    def _choice(self, select: ast.SelectExpression, selector: str, start: int, end: int) -> Choice:
        members = []
        for variant in select.variants:
            name = (
                variant.key.name if isinstance(variant.key, ast.Identifier) else variant.key.value
            )
            inner = self._trimmed(variant.value)
            opening = self._text.rindex("[", 0, _span(variant.key)[0])
            line_start = self._text.rindex("\n", 0, opening) + 1
            members.append(
                Member(name, (line_start, inner[1]), inner, self._pattern(variant.value))
            )
        words = {member.name for member in members if member.name[0].isalpha()}
        forms = None
        if "other" in words and words <= set(CATEGORIES) and selector.startswith(("$", "NUMBER")):
            forms = plural_forms(self._spec, ordinal="ordinal" in selector)
            if "one" not in words and any(member.name == "1" for member in members):
                forms = beside_exactly_one(forms)
        branches = branches_at(self._text, members)
        if forms:
            branches = [each._replace(head=_head_for(each, each.name)) for each in branches]
        head, tail = self._text[start : members[0].whole[0]], self._text[members[-1].whole[1] : end]
        return Choice(branches, forms, head, tail, self._newline, head_for=_head_for)


def _head_for(branch: Branch, name: str) -> str:
    """Only `other` is in every language, so it is the default. Its star takes a space's place."""
    before, _, rest = branch.head.partition("[")
    indent = " " * max(1, len(before))
    if name == "other":
        indent = (indent[:-1] or " ") + "*"
    return f"{indent}[{name}]{rest.partition(']')[2]}"


def _spell(new_line: str, tokens: list[Token]) -> str:
    """A brace, and a line's first sign if it could open a variant or attribute, become literals."""
    parts = []
    for token in tokens:
        if isinstance(token, str):
            text = re.sub(r"[{}]", r'{"\g<0>"}', token.replace("\r\n", "\n"))
            text = re.sub(r"(\n *)([\[*.])", r'\1{"\2"}', text)
            parts.append(re.sub(r"\n(?!\n)", lambda _: new_line, text))
        else:
            parts.append(markup(token))
    return re.sub(r"^[\[*.]", r'{"\g<0>"}', "".join(parts))
