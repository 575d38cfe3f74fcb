"""HTML and XHTML. Only the text of a translated block is written anew."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from functools import partial
from html.entities import html5
from itertools import count
from typing import NamedTuple

from translation.formats.decoding import LINE_END, Decoded
from translation.formats.documents import html_tags
from translation.formats.documents.html_ruby import ruby_token, with_rubies
from translation.formats.documents.html_syntax import EMBEDDED, Piece, resolve_references, scan
from translation.formats.documents.inline import Mark, Pairing, Token
from translation.formats.documents.omissions import HIDDEN
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Document, ReadSpec
from translation.formats.documents.templates import Nested, Prose, Slot, Template, TextDocument

_CHARSET = re.compile(
    rb"""<(?:meta[^<>]*?charset|\?xml[^<>]*?encoding)\s*=\s*["']?([\w-]+)""", re.I
)
_SCRIPT = re.compile(r"<script|\son[a-z]{3,20}=", re.I)
_ENTITY = re.compile(r"(&[A-Za-z][\w.-]{0,40};)")
# The open elements that a start tag ends.
_ENDS = {
    "li": {"li"},
    "dt": {"dt", "dd"},
    "dd": {"dt", "dd"},
    "td": {"td", "th"},
    "th": {"td", "th"},
    "tr": {"tr", "td", "th"},
    "option": {"option"},
}
_IN_PARAGRAPH = frozenset({"button", "label", "select", "option", "textarea", "script", "svg"})


def read(data: bytes, spec: ReadSpec) -> Document:
    charset = _CHARSET.search(data, 0, 4096)
    declared = charset[1].decode() if charset else None
    decoded = spec.decode(data, declared)
    template = html_template(decoded.text, map(str, count(1)), spec)
    return TextDocument(template, partial(_encode, decoded, declared))


def html_template(
    text: str, keys: Iterator[str], spec: ReadSpec, line: int = 1, code: Collection[str] = ()
) -> Template:
    """`line` is that of the file on which the text starts. `code` names elements to protect."""
    reader = _Reader(keys, spec, _Elements(spec, code, bool(_SCRIPT.search(text))))
    pieces = scan(text, has_code=spec.version > 1)
    for piece in pieces if spec.version < 2 else with_rubies(pieces):
        reader.add(piece, line)
        line += piece.raw.count("\n")
    reader.end_paragraph()
    return reader.template


def _encode(decoded: Decoded, declared: str | None, text: str) -> bytes:
    """References are right whichever encoding a browser takes the page to have."""
    says_unicode = decoded.encoding.mark or (declared or "").lower().startswith("utf")
    name = "ascii" if decoded.text.isascii() and not says_unicode else decoded.encoding.name
    name = decoded.encoding.name if decoded.encoding.name.startswith("utf-16") else name
    return decoded.encoding.mark + text.encode(name, "xmlcharrefreplace")


class _Open(NamedTuple):
    name: str
    translatable: bool
    block: str
    preformatted: bool
    hidden: bool = False


class _Elements:
    """The open elements, with the end tags that HTML lets authors leave out."""

    def __init__(self, spec: ReadSpec, code: Collection[str], has_scripts: bool) -> None:
        self._spec, self._code, self._has_scripts = spec, code, has_scripts
        self._stack = [_Open("", True, "", False)]
        self._counts: Counter[str] = Counter()

    @property
    def current(self) -> _Open:
        return self._stack[-1]

    def enter(self, piece: Piece) -> _Open:
        name, inline = piece.name, piece.name in html_tags.INLINE
        ended = _ENDS.get(name, set()) | (set() if inline or name in _IN_PARAGRAPH else {"p"})
        while self.current.name in ended:
            self.leave(self.current.name)
        parent = self.current
        is_code = name in self._code or (name == "code" and parent.name == "pre")
        hidden = parent.hidden or html_tags.is_hidden(piece, self._spec, self._has_scripts)
        element = _Open(
            name,
            not hidden
            and html_tags.is_translatable(piece.attributes(), parent.translatable and not is_code),
            parent.block if inline else name,
            parent.preformatted or name in ("pre", "textarea", "listing"),
            hidden,
        )
        if name not in html_tags.VOID and not piece.raw.endswith("/>"):
            self._stack.append(element)
            self._counts[name] += 1
        return element

    def leave(self, name: str) -> _Open:
        while self._counts[name]:
            element = self._stack.pop()
            self._counts[element.name] -= 1
            if element.name == name:
                return element
        return self.current


class _Reader:
    def __init__(self, keys: Iterator[str], spec: ReadSpec, elements: _Elements) -> None:
        self.template: list[str | Slot] = []
        self._keys, self._spec = keys, spec
        self._elements = elements
        self._pairing = Pairing()
        self._raw: list[str] = []
        self._protected: list[str] = []

    def add(self, piece: Piece, line: int) -> None:
        self._note_omission(piece, line)
        if piece.name and piece.name not in html_tags.INLINE:
            self._add_block_tag(piece)
            return
        self._raw.append(piece.raw)
        element = self._elements.current
        if piece.kind == "start":
            element = self._elements.enter(piece)
        elif piece.kind == "end":
            element = self._elements.leave(piece.name)
        if not element.translatable:
            self._protected.append(piece.raw)
            return
        self._end_protected()
        read_text = partial(_text_tokens, preformatted=element.preformatted)
        if piece.kind == "ruby":
            self._pairing.tokens.append(ruby_token(piece))
        elif piece.kind != "text":
            add_inline_tag(piece, self._pairing, self._keys, self._spec)
        elif self._spec.version < 2:
            self._pairing.tokens += read_text(piece.raw)
        else:
            self._pairing.tokens += html_tags.text_tokens(piece.raw, read_text)

    def _note_omission(self, piece: Piece, line: int) -> None:
        if piece.kind == "text" and self._elements.current.hidden and piece.raw.strip():
            self._spec.omissions.add(HIDDEN, f"line {line}")
        elif piece.name == "iframe" and "srcdoc" in piece.attributes():
            self._spec.omissions.add("A page inside a frame", f"line {line}")

    def _add_block_tag(self, piece: Piece) -> None:
        self.end_paragraph()
        if piece.kind == "end":
            self._elements.leave(piece.name)
        elif self._elements.enter(piece).translatable:
            self.template += html_tags.tag_template(piece, self._keys, self._spec)
            return
        self.template.append(piece.raw)

    def _end_protected(self) -> None:
        if self._protected:
            self._pairing.tokens.append(Mark("".join(self._protected), placeholder=True))
            self._protected = []

    def end_paragraph(self) -> None:
        self._end_protected()
        raw, tokens = "".join(self._raw), self._pairing.tokens
        self._raw, self._pairing = [], Pairing()
        if not raw.strip():
            self.template.append(raw)
            return
        context = self._elements.current.block
        paragraph = Paragraph(next(self._keys), tokens, self._spec, context=context)
        self.template.append(Prose(paragraph, raw, partial(_spell, raw=raw), tokens))


def _text_tokens(raw: str, preformatted: bool) -> list[Token]:
    text = LINE_END.sub("\n", raw) if preformatted else html_tags.SPACE.sub(" ", raw)
    # An entity that HTML does not define belongs to the page's own DTD.
    return [
        Mark(part, placeholder=True)
        if at % 2 and part[1:] not in html5
        else resolve_references(part)
        for at, part in enumerate(_ENTITY.split(text))
    ]


def add_inline_tag(piece: Piece, pairing: Pairing, keys: Iterator[str], spec: ReadSpec) -> None:
    mark = Mark(piece.raw, ordered=piece.kind != "other" and piece.name not in html_tags.VOID)
    if piece.kind == "other" and spec.version > 1 and EMBEDDED.match(piece.raw):
        mark = html_tags.code_mark(piece.raw)
    if piece.kind == "start":
        template = html_tags.tag_template(piece, keys, spec)
        mark.payload = Nested(template) if len(template) > 1 else None
    if piece.kind == "end":
        pairing.close(piece.name, mark)
    elif mark.ordered and not piece.raw.endswith("/>"):
        pairing.open(piece.name, mark)
    else:
        pairing.tokens.append(mark)


def _spell(tokens: list[Token], raw: str) -> str:
    """The space around the text is the page's indentation, and stays as it was."""
    space = " \t\r\n\f"
    before, after = raw[: len(raw) - len(raw.lstrip(space))], raw[len(raw.rstrip(space)) :]
    text = html_tags.spell_html(tokens, raw).strip(space)
    return before + (LINE_END.sub("\r\n", text) if "\r\n" in raw else text) + after
