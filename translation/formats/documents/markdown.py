"""CommonMark with tables and front matter. Only the text of a translated block is written anew."""

import json
import re
from collections.abc import Iterator
from functools import partial
from itertools import accumulate, count
from typing import Any

from markdown_it.token import Token as Node

from engine.errors import InputError
from translation.formats.decoding import LINE
from translation.formats.documents.html_pages import html_template
from translation.formats.documents.inline import Token, spell
from translation.formats.documents.markdown_inline import (
    MAX_NESTING,
    PARSER,
    InlineReader,
    spell_inline,
)
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Document, ReadSpec, Targets
from translation.formats.documents.templates import (
    Placed,
    Prose,
    Template,
    TextDocument,
    fill,
    render,
    segments_of,
)

_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*[\r\n]+(?=[\"'\w#][^\r\n]*[:=]|#).*?[\r\n](?:\1|\.\.\.)[ \t]*(?![^\r\n])",
    re.S,
)
_FIELD = re.compile(
    r"(?i)(?<![^\r\n])((?:\w[\w -]{0,30})?(?:title|description|summary|excerpt|caption|label))"
    r"""[ \t]*[:=][ \t]*("(?:[^"\\\r\n]|\\["\\])*"|'(?:[^'\r\n]|'')*'"""
    r"""|[^\s"'\[{|>&*!#](?:[^\s]|[ \t]+(?=[^\s#]))*+)(?=[ \t]*(?:#.*)?(?:\r\n|\r|\n)(?![ \t]))"""
)
_STARTS_BLOCK = re.compile(
    r"^([ \t]*)(?:(\d{1,9})(?=[.)](?: |$))|(?=#{1,6}(?: |$)|[-+] |>|[-=]+$|~~~))", re.M
)

_TAG_ALONE = re.compile(r"<[^<>\r\n]*>[ \t]*[\r\n]")


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    slots = _Reader(decoded.text, decoded.newline, spec).slots()
    return TextDocument(fill(decoded.text, slots), decoded.encode)


class _Block:
    """A template for text over several lines, each of which starts with its containers' marks."""

    def __init__(
        self, template: Template, raw: str, line_break: str, is_html: bool = False
    ) -> None:
        self._is_html = is_html
        self._template, self._raw, self._line_break = template, raw, line_break
        self.segments = segments_of(template)

    def write(self, targets: Targets) -> str:
        if not any(segment.id in targets for segment in self.segments):
            return self._raw
        text = render(self._template, targets)
        # A tag such as <a> starts a block of HTML only while it has the line to itself.
        if self._is_html and _TAG_ALONE.match(self._raw):
            text = re.sub(r"\A(<[^<>]*>) *(?=[^ \n])", r"\1\n", text)
        return text.replace("\n", self._line_break)


class _Reader:
    def __init__(self, text: str, newline: str, spec: ReadSpec) -> None:
        self._text, self._newline, self._spec = text, newline, spec
        self._lines = LINE.findall(text)
        self._offsets = [0, *accumulate(map(len, self._lines))]
        self._keys = map(str, count(1))
        self._inline = InlineReader(self._keys, spec)
        self._position = 0

    def slots(self) -> list[Placed]:
        matter = _FRONT_MATTER.match(self._text)
        end = matter.end() if matter else 0
        slots = [self._field(field) for field in _FIELD.finditer(self._text, 0, end)]
        environment: dict[str, Any] = {}
        body = re.sub(r"[^\r\n]", " ", self._text[:end]) + self._text[end:]
        nodes = PARSER.parse(body, environment)
        for parent, node in zip([None, *nodes], nodes, strict=False):
            if node.level >= MAX_NESTING - 1:
                raise InputError(
                    f"{self._spec.name} is nested beyond the limit of {MAX_NESTING} deep."
                )
            if node.type in ("inline", "html_block") and node.content.strip():
                slots += self._block(node, parent.tag if parent else "")
        for reference in environment.get("references", {}).values():
            slots += self._reference(*reference["map"])
        return sorted(slots, key=lambda slot: slot[0])

    def _field(self, field: re.Match[str]) -> Placed:
        raw = text = field[2]
        if raw[0] in "\"'":
            text = raw[1:-1].replace("''", "'") if raw[0] == "'" else json.loads(raw, strict=False)
        paragraph = Paragraph(next(self._keys), [text], self._spec, context=field[1])
        return (*field.span(2), Prose(paragraph, raw, _spell_field))

    def _reference(self, first: int, last: int) -> Iterator[Placed]:
        start = self._offsets[first]
        raw = self._text[start : self._offsets[last]]
        yield start, start + len(raw), _Block(self._inline.titled(raw), raw, "\n")

    def _block(self, node: Node, tag: str) -> Iterator[Placed]:
        in_table = node.type == "inline" and tag in ("td", "th")
        content = node.content.strip()
        start, end, indent = self._locate(node, in_table)
        if node.type == "html_block":
            template = html_template(content, self._keys, self._spec)
        else:
            tokens = self._inline.tokens(node.children or [])
            paragraph = Paragraph(next(self._keys), tokens, self._spec, context=tag)
            template = [Prose(paragraph, content, partial(_spell_block, tag=tag), tokens)]
        yield (
            start,
            end,
            _Block(
                template, self._text[start:end], self._newline + indent, node.type == "html_block"
            ),
        )

    def _locate(self, node: Node, in_table: bool) -> tuple[int, int, str]:
        """Where a block's content starts and ends, and what precedes it on its later lines."""
        lines = [line.strip() for line in node.content.strip().split("\n")]
        skipped = node.content[: len(node.content) - len(node.content.lstrip())]
        first = (node.map or [0])[0] + skipped.count("\n")
        if in_table:
            lines = [lines[0].replace("|", "\\|")]
            start = self._text.index(lines[0], max(self._position, self._offsets[first]))
        else:
            start = self._offsets[first] + self._lines[first].rindex(lines[0])
        last = first + len(lines) - 1
        self._position = start + len(lines[0])
        if last == first:
            return start, self._position, ""
        end = self._offsets[last] + self._lines[last].rindex(lines[-1]) + len(lines[-1])
        return start, end, re.sub(r"[^>\t]", " ", self._text[self._offsets[first] : start])


def _spell_block(tokens: list[Token], tag: str) -> str:
    text = spell_inline(tokens).strip()
    if tag in ("td", "th"):
        return text.replace("|", "\\|")
    if tag == "p":
        return _STARTS_BLOCK.sub(lambda match: f"{match[0]}\\", text)
    return re.sub(r"(?<= )#+$", r"\\\g<0>", text)


def _spell_field(tokens: list[Token]) -> str:
    return json.dumps(spell(tokens), ensure_ascii=False)
