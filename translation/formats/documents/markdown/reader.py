"""A Markdown page as slots. Only the text of a translated block is written anew."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, count
from typing import Any

from markdown_it.token import Token as Node

from engine.errors import InputError
from translation.formats.decoding import LINE, LINE_END, Decoded
from translation.formats.documents.html_pages import html_template
from translation.formats.documents.inline import Token, spell
from translation.formats.documents.markdown.front_matter import Field, read_front_matter
from translation.formats.documents.markdown.inline import CODE_ELEMENTS, InlineReader
from translation.formats.documents.markdown.parsers import make_parser
from translation.formats.documents.markdown.syntax import MAX_NESTING, Span, parameters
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

_TAG_ALONE = re.compile(r"<[^<>\r\n]*>[ \t]*[\r\n]")
# A directive, a label or a role. Only then is a line that starts with `%` a comment.
_MYST = re.compile(r"^[ ]*[`:]{3,}\{[a-z][\w:-]*\}|^\([\w:./-]+\)=\s*$|\{[a-z:-]+\}`|^myst:", re.M)
# Liquid replaces `{{ name | upcase }}` before a table is cut into cells, so a look-alike stands in.
_FILTER, _BAR = re.compile(r"\{\{[^{}|\n]{1,200}\|[^{}\n]{1,200}\}\}(?=[^\n]{0,2000}\|)"), "\uffe8"


def read(data: bytes, spec: ReadSpec) -> Document:
    decoded = spec.decode(data)
    text, encode = decoded.text, decoded.encode
    if spec.version > 1 and _BAR not in text and _FILTER.search(text):
        text = _FILTER.sub(lambda tag: re.sub(r"(?<!\\)\|", _BAR, tag[0]), text)
        encode = partial(_with_bars, decoded)
    return TextDocument(fill(text, _Reader(text, decoded.newline, spec).slots()), encode)


def _with_bars(decoded: Decoded, text: str) -> bytes:
    return decoded.encode(text.replace(_BAR, "|"))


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
        self._position = 0
        end, self._fields = read_front_matter(text, spec)
        # The parser's own text, in which every line ends in one character.
        self._body = LINE_END.sub("\n", re.sub(r"[^\r\n]", " ", text[:end]) + text[end:])
        self._body_offsets = [0, *accumulate(map(len, LINE.findall(self._body)))]
        self._parse(is_mdx=spec.name.lower().endswith(".mdx"))

    def _parse(self, is_mdx: bool) -> None:
        parser = make_parser(self._spec.version > 1, is_mdx)
        self._environment: dict[str, Any] = {"mdx": is_mdx, "myst": _MYST.search(self._text)}
        self._nodes = parser.parse(self._body, self._environment)
        self._inline = InlineReader(self._keys, self._spec, parser, self._environment)
        if self._environment.get("has_jsx") and not is_mdx:
            self._parse(is_mdx=True)

    def slots(self) -> list[Placed]:
        slots = [self._field(field) for field in self._fields]
        around: list[str] = []  # the tags that are open
        for parent, node in zip([None, *self._nodes], self._nodes, strict=False):
            around = [*around, node.tag] if node.nesting == 1 else around[: node.nesting or None]
            if node.level >= MAX_NESTING - 1:
                raise InputError(
                    f"{self._spec.name} is nested beyond the limit of {MAX_NESTING} deep."
                )
            self._inline.line = node.map[0] + 1 if node.map else self._inline.line
            if node.type in ("inline", "html_block") and node.content.strip():
                tag = parent.tag if parent and parent.nesting == 1 else ""
                is_held = around[-2:] in (["li", "p"], ["blockquote", "p"])
                slots += self._block(node, tag, around[-2] if is_held else tag)
            elif node.type == "syntax":
                slots += self._spans(node.meta["spans"])
                if node.meta["omitted"]:
                    self._spec.omissions.add(node.meta["omitted"], f"line {self._inline.line}")
            elif node.type == "fence" and self._spec.version > 1:
                start, end = self._body_offsets[self._inline.line - 1 : self._inline.line + 1]
                slots += self._spans(parameters(self._body, start, end))
        for reference in self._environment.get("references", {}).values():
            slots += self._reference(*reference["map"])
        return sorted(slots, key=lambda slot: slot[:2])

    def _field(self, field: Field) -> Placed:
        raw = self._text[field.start : field.end]
        if field.is_markdown:
            span = Span(field.start, field.end, field.name, True, _quoted)
            return field.start, field.end, self._inline.slot(field.text, span, raw)
        paragraph = Paragraph(next(self._keys), [field.text], self._spec, context=field.name)
        return field.start, field.end, Prose(paragraph, raw, _spell_field)

    def _spans(self, spans: Iterable[Span]) -> Iterator[Placed]:
        for span in spans:
            start, end = map(self._in_file, span[:2])
            yield start, end, self._inline.slot(self._text[start:end], span)

    def _in_file(self, offset: int) -> int:
        line = min(bisect_right(self._body_offsets, offset), len(self._lines)) - 1
        return self._offsets[line] + offset - self._body_offsets[line]

    def _reference(self, first: int, last: int) -> Iterator[Placed]:
        start = self._offsets[first]
        raw = self._text[start : self._offsets[last]]
        yield start, start + len(raw), _Block(self._inline.titled(raw), raw, "\n")

    def _block(self, node: Node, tag: str, context: str) -> Iterator[Placed]:
        in_table = node.type == "inline" and tag in ("td", "th")
        content = node.content.strip()
        start, end, indent = self._locate(node, in_table)
        if node.type == "html_block":
            code = CODE_ELEMENTS if self._spec.version > 1 else ()
            template = html_template(content, self._keys, self._spec, self._inline.line, code)
        else:
            template = [self._inline.prose(node.children or [], content, context, tag or "p")]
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


def _spell_field(tokens: list[Token]) -> str:
    return _quoted(spell(tokens))


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
