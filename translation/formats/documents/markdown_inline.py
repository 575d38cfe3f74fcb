"""The inline markup of Markdown as marks, and marks as Markdown again."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from markdown_it import MarkdownIt, rules_block, rules_inline
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token as Node

from translation.formats.documents import html_tags
from translation.formats.documents.html_pages import add_inline_tag
from translation.formats.documents.html_syntax import scan
from translation.formats.documents.inline import (
    Close,
    Mark,
    Pairing,
    Token,
    join_text,
    mark_of,
    markup,
    spell,
)
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.templates import Nested, Prose, Template, fill

MAX_NESTING = 100
# Footnote calls, mathematics, templates, heading ids and the like, from common dialects.
_EXTENSION = re.compile(
    r"""\[\^[^\s\[\]]{1,80}\]:? | \[![A-Za-z]{1,20}\](?!\() | \A\[[ xX]\](?=\ )
    | \$\$[^$]{1,5000}\$\$
    | \$(?=[^\s$\d])[^$\n]{1,200}(?<=[^\s$])\$(?!\w) | \{\{[^{}]{1,500}\}\}\}? | \{%[^{}]{1,500}%\}
    | \{:?\ ?[\#.][^{}\n]{1,200}\} | (?<![^\n]):{3,}[\w-]* | (?<![^\n])!!!\ [\w-]+""",
    re.VERBOSE,
)
_OWN_LINE = re.compile(r"\s*(?::::|!!!|\{%|\{\{[<%]|\{:|\[![A-Z]|\[\^\S+\]:|: |\|)")
_URL = re.compile(r"(\b(?:https?|ftp)://[^\s<>]*[^\s<>.,:;!?)\]\"'])")
TITLE = re.compile(r"""\s("(?:[^"\\]|\\.)+"|'(?:[^'\\]|\\.)+'|\((?:[^()\\]|\\.)+\))\s*\Z""")
_SPECIAL = re.compile(r"[\\*`\[\]]|(?<![^\W_])_|_(?![^\W_])|<(?=[A-Za-z/!?]|\Z)|&(?=#?\w+;)|~(?=~)")
_HTML_FOR = {"*": "em", "_": "em", "**": "strong", "__": "strong", "~~": "del"}

Rule = Callable[[StateInline, bool], bool]


def _extension(state: StateInline, silent: bool) -> bool:
    match = _EXTENSION.match(state.src, state.pos, state.posMax)
    if match and not silent:
        state.push("extension", "", 0).meta["raw"] = match[0]
    state.pos = match.end() if match else state.pos
    return bool(match)


def _recording(rule: Rule, state: StateInline, silent: bool) -> bool:
    """The parser keeps no offsets within a block, so each rule notes what it consumed."""
    start, first = state.pos, len(state.tokens)
    matched = rule(state, silent)
    node = next((node for node in state.tokens[first:] if node.type != "text"), None)
    if matched and node:
        node.meta["raw"] = state.src[start : state.pos]
        if rule in (rules_inline.link, rules_inline.image):
            bracket = start + (rule is rules_inline.image)
            node.meta["label_end"] = state.md.helpers.parseLinkLabel(state, bracket) - start
        elif rule is rules_inline.newline:
            above = state.src.rfind("\n", 0, start) + 1
            node.meta["kept"] = any(_OWN_LINE.match(state.src, at) for at in (above, state.pos))
    return matched


def _reference(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """A footnote of one word would otherwise be read as the address of a link."""
    is_footnote = state.src.startswith("[^", state.bMarks[first] + state.tShift[first])
    return not is_footnote and rules_block.reference(state, first, last, silent)


def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING}).enable(
        ["table", "strikethrough"]
    )
    parser.inline.ruler.before("text", "extension", _extension)
    parser.block.ruler.at("reference", _reference)
    rules: dict[str, Rule] = {
        "link": rules_inline.link,
        "image": rules_inline.image,
        "autolink": rules_inline.autolink,
        "backticks": rules_inline.backtick,
        "newline": rules_inline.newline,
        "escape": rules_inline.escape,
    }
    for name, rule in rules.items():
        parser.inline.ruler.at(name, partial(_recording, rule))
    return parser


PARSER = _parser()


class InlineReader:
    def __init__(self, keys: Iterator[str], spec: ReadSpec) -> None:
        self._keys, self._spec = keys, spec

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
            elif node.type == "html_inline" and is_protected:
                pairing.tokens.append(Mark(node.content))
            elif node.type == "html_inline":
                self._add_html(node.content, remaining, pairing)
            else:
                pairing.tokens += self._leaf(node)
        return pairing.tokens

    def _ends(self, node: Node) -> tuple[Mark, Mark]:
        if node.type != "link_open":
            return Mark(node.markup, required=False), Mark(node.markup, required=False)
        end = _link_end(node)
        return Mark("[", payload=Nested(["["], self._titled(end))), Mark(end)

    def _leaf(self, node: Node) -> list[Token]:
        if node.type in ("text", "text_special"):
            parts = _URL.split(node.content)
            return [Mark(part, placeholder=True) if i % 2 else part for i, part in enumerate(parts)]
        if node.type == "softbreak":
            return [Mark("\n", ordered=True) if node.meta["kept"] else " "]
        if node.type == "hardbreak":
            return [Mark("\\\n" if node.meta["raw"].startswith("\\") else "  \n", required=False)]
        if node.type == "image":
            return [Mark(node.meta["raw"], payload=Nested(self._image(node)))]
        raw = node.meta["raw"]
        return [Mark(raw, placeholder=node.type == "code_inline" or raw.startswith(("$", "{{")))]

    def _add_html(self, raw: str, remaining: deque[Node], pairing: Pairing) -> None:
        piece = next(scan(raw))
        is_pair = piece.kind == "start" and piece.name not in html_tags.VOID and raw[-2] != "/"
        if is_pair and not html_tags.is_translatable(piece.attributes(), inherited=True):
            inside = self.tokens(list(_until_end_tag(piece.name, remaining)), is_protected=True)
            pairing.tokens.append(Mark(raw + _write(inside, {}), placeholder=True))
        else:
            add_inline_tag(piece, pairing, self._keys, self._spec)

    def _image(self, node: Node) -> Template:
        tokens = self.tokens(node.children or [])
        paragraph = Paragraph(next(self._keys), tokens, self._spec, context="image")
        label = Prose(paragraph, node.meta["raw"][2 : node.meta["label_end"]], spell_inline, tokens)
        return ["![", label, *self._titled(_link_end(node))]

    def _titled(self, end: str) -> Template:
        return [*self.titled(end[:-1]), ")"] if end.startswith("](") else [end]

    def titled(self, destination: str) -> Template:
        """A link's destination, with a slot for its title."""
        match = TITLE.search(destination)
        if not match:
            return [destination]
        text = " ".join(re.sub(r"\\(\W)", r"\1", match[1][1:-1]).split())
        paragraph = Paragraph(next(self._keys), [text], self._spec, context="link title")
        return list(fill(destination, [(*match.span(1), Prose(paragraph, match[1], _spell_title))]))


def _until_end_tag(name: str, nodes: deque[Node]) -> Iterator[Node]:
    """Takes an element's content. Emphasis or a link that began before it ends it too."""
    depth, level = 1, 0
    while nodes and level + nodes[0].nesting >= 0:
        yield (node := nodes.popleft())
        level += node.nesting
        if node.type == "html_inline" and (tag := next(scan(node.content))).name == name:
            depth += 1 if tag.kind == "start" else -1
        if depth <= 0 and not level:
            return


def _link_end(node: Node) -> str:
    """A shortcut link is found by its text, so once that is translated it needs a label."""
    raw, label_end = node.meta["raw"], node.meta["label_end"]
    end: str = raw[label_end:]
    return f"][{raw[raw.index('[') + 1 : label_end]}]" if end in ("]", "][]") else end


def _spell_title(tokens: list[Token]) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", " ".join(spell(tokens).split())) + '"'


def spell_inline(tokens: list[Token]) -> str:
    """Markdown for the tokens, with HTML for emphasis where its own rules would not see it."""
    tokens = _tighten(tokens)
    emphases = [token for token in tokens if _is_emphasis(token) and isinstance(token, Mark)]
    text = _write(tokens, {})
    if not emphases:
        return text
    nodes: Any = PARSER.parseInline(text)[0].children
    found = sorted(node.tag for node in nodes if node.nesting == 1 and node.tag != "a")
    if found == sorted(_HTML_FOR[mark.start].replace("del", "s") for mark in emphases):
        return text
    tags: dict[Token, str] = {mark: f"<{_HTML_FOR[mark.start]}>" for mark in emphases}
    return _write(tokens, tags | {Close(mark): f"</{_HTML_FOR[mark.start]}>" for mark in emphases})


def _write(tokens: list[Token], instead: dict[Token, str]) -> str:
    parts: list[str] = []
    for token in join_text(tokens):
        if isinstance(token, str):
            parts.append(_SPECIAL.sub(r"\\\g<0>", re.sub(r"[\r\n]+", " ", token)))
            continue
        part = instead.get(token) or markup(token)
        if part == "[" and parts and parts[-1].endswith("!"):
            parts[-1] = parts[-1][:-1] + "\\!"
        parts.append(part)
    return "".join(parts)


def _is_emphasis(token: Token) -> bool:
    if isinstance(token, str):
        return False
    return mark_of(token).end is not None and mark_of(token).start in _HTML_FOR


def _tighten(tokens: list[Token]) -> list[Token]:
    """Emphasis cannot be empty, or start or end with a space."""
    tight: list[Token] = []
    for token in tokens:
        if isinstance(token, str):
            at = len(tight)
            while at and isinstance(tight[at - 1], Mark) and _is_emphasis(tight[at - 1]):
                at -= 1
            tight.insert(at, token[: len(token) - len(token.lstrip())])
            tight += [token.lstrip()] if token.strip() else []
        elif isinstance(token, Close) and _is_emphasis(token):
            space = ""
            while isinstance(last := tight[-1], str) and (not last or last[-1].isspace()):
                tight[-1:] = [last.rstrip()] if last.strip() else []
                space = last[len(last.rstrip()) :] + space
            tight[-1:] = [space] if last is token.mark else [last, token, space]
        else:
            tight.append(token)
    return join_text(tight)
