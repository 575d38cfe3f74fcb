"""The inline markup of Markdown as text and marks."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token as Node

from translation.formats.documents import html_tags
from translation.formats.documents.html_pages import add_inline_tag
from translation.formats.documents.html_ruby import ruby_token
from translation.formats.documents.html_syntax import Piece, resolve_references, scan
from translation.formats.documents.inline import Mark, Pairing, Token, spell
from translation.formats.documents.markdown.spelling import LITERAL, Speller
from translation.formats.documents.markdown.syntax import Span, parameters
from translation.formats.documents.omissions import HIDDEN
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.scripts import is_unspaced
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.templates import Nested, Placed, Prose, Template, fill

CODE_ELEMENTS = ("code", "kbd", "samp")
_TAGS = ("html_inline", "component")
_URL = re.compile(r"(\b(?:https?|ftp)://[^\s<>]*[^\s<>.,:;!?)\]\"'])")
_TITLE = re.compile(r"""\s("(?:[^"\\]|\\.)+"|'(?:[^'\\]|\\.)+'|\((?:[^()\\]|\\.)+\))\s*\Z""")


class InlineReader:
    def __init__(
        self, keys: Iterator[str], spec: ReadSpec, parser: MarkdownIt, environment: dict[str, Any]
    ) -> None:
        self._keys, self._spec, self._has_dialects = keys, spec, spec.version > 1
        self._parser, self._environment = parser, environment
        self.line = 0  # of the block that is being read

    def prose(self, nodes: Sequence[Node], raw: str, context: str, tag: str = "") -> Prose:
        tokens = self.tokens(nodes)
        paragraph = Paragraph(next(self._keys), tokens, self._spec, context=context)
        return Prose(paragraph, raw, Speller(raw, self._has_dialects, tag), tokens)

    def slot(self, text: str, span: Span, raw: str | None = None) -> Prose:
        """For a title or a value. `raw` is how the file writes it, if that is not `text`."""
        if span.is_markdown:
            tokens = self.tokens(
                self._parser.parseInline(text, self._environment)[0].children or []
            )
        else:
            tokens = [" ".join(resolve_references(text).replace('\\"', '"').split())]
        write = Speller(text, self._has_dialects) if span.is_markdown else spell
        paragraph = Paragraph(next(self._keys), tokens, self._spec, context=span.context)
        return Prose(
            paragraph, raw or text, lambda new: span.escape(write(new).replace("\n", " ")), tokens
        )

    def slots(self, text: str, spans: Iterable[Span]) -> Iterator[Placed]:
        return ((s.start, s.end, self.slot(text[s.start : s.end], s)) for s in spans)

    def tokens(self, nodes: Sequence[Node], is_protected: bool = False) -> list[Token]:
        pairing, remaining = Pairing(), deque(nodes)
        ends: list[Mark] = []
        while remaining:
            node = remaining.popleft()
            if node.type == "link_open" and node.markup == "autolink":
                while remaining.popleft().type != "link_close":
                    pass
                pairing.tokens.append(Mark(node.meta["raw"], placeholder=True))
            elif node.nesting == 1:
                start, end = self._ends(node)
                pairing.open(node.tag + " ", start)
                ends.append(end)
            elif node.nesting == -1:
                pairing.close(node.tag + " ", ends.pop())
            elif node.type in _TAGS and is_protected:
                pairing.tokens.append(Mark(_piece(node).raw))
            elif node.type in _TAGS:
                self._add_element(node, remaining, pairing)
            elif node.type == "softbreak":
                pairing.tokens.append(self._soft_break(node, pairing.tokens, remaining))
            else:
                pairing.tokens += self._leaf(node)
        return pairing.tokens

    def _ends(self, node: Node) -> tuple[Mark, Mark]:
        if node.type == "pair_open":
            start, end = node.meta["ends"]
            return Mark(start, payload=LITERAL if node.meta["is_role"] else None), Mark(end)
        if node.type != "link_open":
            return Mark(node.markup, required=False), Mark(node.markup, required=False)
        end = _link_end(node) + node.meta.get("attributes", "")
        return Mark("[", payload=Nested(["["], self._end_template(node))), Mark(end)

    def _soft_break(self, node: Node, before: list[Token], after: deque[Node]) -> Token:
        if node.meta["kept"]:
            return Mark("\n", ordered=True)
        edge = spell(before[-1:])[-1:], after[0].content[:1] if after else ""
        return "" if self._has_dialects and all(map(is_unspaced, edge)) else " "

    def _leaf(self, node: Node) -> list[Token]:
        if node.type in ("text", "text_special"):
            parts = _URL.split(node.content)
            return [Mark(part, placeholder=True) if i % 2 else part for i, part in enumerate(parts)]
        if node.type == "hardbreak":
            return [Mark("\\\n" if node.meta["raw"].startswith("\\") else "  \n", required=False)]
        raw = node.meta["raw"] + node.meta.get("attributes", "")
        if node.type == "image":
            label = node.meta["raw"][2 : node.meta["label_end"]]
            description = self.prose(node.children or [], label, "image")
            return [Mark(raw, payload=Nested(["![", description, *self._end_template(node)]))]
        is_words = node.type == "code_inline" or node.meta["is_words"]
        if node.type != "tag":
            return [Mark(raw, placeholder=is_words)]
        values = Nested(self._with_parameters(raw))
        return [Mark(raw, payload=values, placeholder=is_words, ordered=not is_words)]

    def _add_element(self, node: Node, remaining: deque[Node], pairing: Pairing) -> None:
        piece = _piece(node)
        is_pair = (
            piece.kind == "start" and piece.name not in html_tags.VOID and piece.raw[-2] != "/"
        )
        is_ruby = is_pair and piece.name == "ruby" and self._has_dialects
        if is_ruby or (is_pair and self._is_protected(piece)):
            inside = self.tokens(list(_until_end_tag(piece.name, remaining)), is_protected=True)
            raw = piece.raw + Speller("{< ", self._has_dialects).write(inside, {})
            whole = ruby_token(Piece("ruby", raw)) if is_ruby else Mark(raw, placeholder=True)
            pairing.tokens.append(whole)
        elif node.type == "html_inline":
            add_inline_tag(piece, pairing, self._keys, self._spec)
        elif piece.kind == "end":
            pairing.close(piece.name, Mark(piece.raw, ordered=True))
        else:
            mark = Mark(
                piece.raw, payload=Nested(self._with_parameters(piece.raw)), ordered=is_pair
            )
            pairing.open(piece.name if is_pair else "/", mark)

    def _is_protected(self, piece: Piece) -> bool:
        if html_tags.is_hidden(piece, self._spec):
            self._spec.omissions.add(HIDDEN, f"line {self.line}")
            return True
        is_code = self._has_dialects and piece.name in CODE_ELEMENTS
        return not html_tags.is_translatable(piece.attributes(), inherited=not is_code)

    def _with_parameters(self, tag: str) -> Template:
        return list(fill(tag, self.slots(tag, parameters(tag, 0, len(tag)))))

    def _end_template(self, node: Node) -> Template:
        """What follows the text of a link or an image, with slots for its title and attributes."""
        end = _link_end(node)
        titled = [*self.titled(end[:-1]), ")"] if end.startswith("](") else [end]
        return [*titled, *self._with_parameters(node.meta.get("attributes", ""))]

    def titled(self, destination: str) -> Template:
        """A link's destination, with a slot for its title."""
        match = _TITLE.search(destination)
        if not match:
            return [destination]
        text = " ".join(re.sub(r"\\(\W)", r"\1", match[1][1:-1]).split())
        paragraph = Paragraph(next(self._keys), [text], self._spec, context="link title")
        return list(fill(destination, [(*match.span(1), Prose(paragraph, match[1], _spell_title))]))


def _piece(node: Node) -> Piece:
    if node.type == "html_inline":
        return next(scan(node.content))
    raw = node.meta["raw"]
    name = re.split(r"[\s/>]", raw.lstrip("</"))[0] or "fragment"
    return Piece("end" if raw.startswith("</") else "start", raw, name, raw)


def _until_end_tag(name: str, nodes: deque[Node]) -> Iterator[Node]:
    """Takes an element's content. Emphasis or a link that began before it ends it too."""
    depth, level = 1, 0
    while nodes and level + nodes[0].nesting >= 0:
        yield (node := nodes.popleft())
        level += node.nesting
        if node.type in _TAGS and (tag := _piece(node)).name == name:
            depth += 1 if tag.kind == "start" else -1
        if depth <= 0 and not level:
            return


def _link_end(node: Node) -> str:
    """A shortcut link is found by its text, so once that is translated it needs a label."""
    raw, label_end = node.meta["raw"], node.meta["label_end"]
    end: str = raw[label_end:]
    is_shortcut = end == "][]" or (end == "]" and not node.meta.get("is_loose"))
    return f"][{raw[raw.index('[') + 1 : label_end]}]" if is_shortcut else end


def _spell_title(tokens: list[Token]) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", " ".join(spell(tokens).split())) + '"'
