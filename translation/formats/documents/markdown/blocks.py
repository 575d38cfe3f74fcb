"""Block rules for the lines with which site generators open and close their boxes.

Each such line becomes a node of its own, so no paragraph runs into it. What lies under it is parsed
as Markdown, however far it is indented.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from markdown_it.common.utils import normalizeReference
from markdown_it.rules_block import StateBlock

from translation.formats.documents.markdown.syntax import (
    ATTRIBUTES,
    TEMPLATE,
    Span,
    component_end,
    parameters,
    script_end,
)

_BODY_INDENT = 4
# A group named `title` is Markdown, `text` is plain, and `values` may hold parameters.
_MARKERS = [
    re.compile(pattern + r"[ \t]*$", re.M)
    for pattern in (
        r"(?P<values>:{3,}[ ]*\{.*\})[ :]*",
        r":{3,}[ ]*[\w-]*(?:\[(?P<title>.*)\])?(?P<values>\{.*\})?",
        r":{3,}[ ]*[\w-]+[ ]+(?:\{.*\}|(?P<title>.*?))[ :]*",
        r"\[![A-Za-z-]{1,20}\][-+]?(?:[ ]+(?P<title>.*?))?",
        r"\*\[[^\]\n]+\]:[ ]*(?P<text>.*?)",
        r"-+8<-+\n(?:.+\n){1,200}?[ \t]*-+8<-+|;?-+8<-+.*|\{!.+!\}|<<< .*",
        r"\([\w:./ -]+\)=|\+\+\+(?: .*)?|\[\[?_?(?:TOC|toc)_?\]\]?|[*-] .*\n\{:toc\}",
        r"\$\$(?:(?!\$\$)[\s\S]){1,5000}\$\$(?: ?\(.*\))?|\\\[\n[\s\S]{1,5000}?\\\]",
        r"\\begin\{(?P<name>[\w*]+)\}[\s\S]{1,20000}?\\end\{(?P=name)\}",
        rf"(?P<values>(?x:{ATTRIBUTES.pattern}))",
    )
]
_ADMONITION = re.compile(
    r"""(?:(?:!!!|\?\?\?\+?)[ ]*(?:[\w-]+[ ]*)*+|===[!+]{0,2}[ ]+(?="))
    (?:"(?P<title>.*)"|(?P<text>[^"\n]*?))[ \t]*$""",
    re.M | re.VERBOSE,
)
# These are followed by indented options: pymdownx's blocks, and mkdocstrings.
_WITH_OPTIONS = re.compile(
    r"(?:/{3,}(?:[ ]*[\w-]+(?:[ ]*\|[ ]*(?P<title>.*?))?)?|::: \w+(?:[./]\w+)+|::: \w+(?=\n +\w+:))"
    r"[ \t]*$(?:\n[ \t]+[\w-]+:.*(?:\n[ \t]{2,}\S.*)*)?",
    re.M,
)
_HANGING = re.compile(r"(?:\[\^[^\s\[\]]{1,80}\]:|[:~](?=[ \t]))[ \t]*")
_FIELD = re.compile(
    r":(?:(?:param|type|returns?|rtype|raises|var|arg|key)\b[^:\n]{0,80}"
    r"|(?P<title>[^\s:][^:\n]{0,80})):(?:[ \t]+|$)"
)
_COMMENT = re.compile(r"%.*")
_TEMPLATE_REFERENCE = re.compile(r"\[([^\]\n]+)\]:[ ]*\S*\{[{%].*")
_MODULE = re.compile(
    r"""import\s+(?:[\w$*,\s]|\{[^{}]*\})+?\sfrom\s+['"]|import\s+['"]
    | export\s+(?:(?:const|let|var)\s+[\w$]+\s*=
      |(?:default\s+)?function[\w$\s]*\(|\{|default\s+[A-Z(])""",
    re.VERBOSE,
)
_HOLDS_MARKDOWN = re.compile(r"<[a-z]+\s[^<>]*?(?<=\s)markdown\b[^<>]*>")
_HTML_COMMENT = re.compile(r"<!--.*?-->|<(script|style|pre)\b.*?</\1>", re.S)
# Tags that stand for words, which a wrapped sentence may have at the start of a line.
_WORD_TAG = re.compile(r"\{\{(?![<%])|\{[{%][<%-]?\s*(?:ref|relref|param|link|post_url|icon)\b")
_CLOSING = re.compile(r"</|\{\{[<%]\s*/|\{%-?\s*(?:end|els|when)")
_ENDS_IN_CLOSING = re.compile(r"(?:</[\w.]*>|\{\{[<%]\s*/[^{}]*\}\}|\{%-?\s*end[^{}]*\})[ \t]*$")


class Line(NamedTuple):
    """A line of the parser's state, from its first character that is no space."""

    state: StateBlock
    number: int

    @property
    def start(self) -> int:
        return self.state.bMarks[self.number] + self.state.tShift[self.number]

    @property
    def end(self) -> int:
        return self.state.eMarks[self.number]

    @property
    def text(self) -> str:
        return self.state.src[self.start : self.end]

    def after(self, position: int) -> int:
        """The number of the line after the one that holds this position."""
        return self.number + self.state.src.count("\n", self.start, position) + 1


def push_syntax(line: Line, end: int, spans: Iterable[Span] = (), omitted: str = "") -> None:
    """Takes the lines before number `end`, of which only `spans` are translated."""
    node = line.state.push("syntax", "", 0)
    node.map, node.meta = [line.number, end], {"spans": list(spans), "omitted": omitted}
    line.state.line = end


def parse_body(state: StateBlock, first: int, end: int, indent: int) -> None:
    """Parses these lines as blocks whose margin is `indent`."""
    margin, last = state.blkIndent, state.lineMax
    state.blkIndent, state.lineMax = indent, end
    state.push("body_open", "", 1)
    state.md.block.tokenize(state, first, end)
    state.push("body_close", "", -1)
    state.blkIndent, state.lineMax, state.line = margin, last, end


def _indented_under(state: StateBlock, margin: int, first: int, last: int) -> tuple[int, int]:
    """The end of the lines from `first` that lie right of the margin, and their least indent."""
    end, indents = first, []
    for number in range(first, last):
        if not state.isEmpty(number):
            if state.sCount[number] <= margin:
                break
            end = number + 1
            indents.append(state.sCount[number])
    return end, min(indents, default=margin + _BODY_INDENT)


def _spans(match: re.Match[str]) -> Iterator[Span]:
    for name, text in match.groupdict().items():
        if text and name == "values":
            yield from parameters(match.string, *match.span(name))
        elif text and name in ("title", "text"):
            yield Span(*match.span(name), "title", is_markdown=name == "title")


def marker(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """A line, or a few, of syntax that holds no other blocks."""
    line = Line(state, first)
    if line.text[:1].isalnum() or state.is_code_block(first):
        return False
    patterns = [_WITH_OPTIONS, *_MARKERS, _TEMPLATE_REFERENCE]
    patterns += [_COMMENT] if state.env.get("myst") else []
    matches = (pattern.match(state.src, line.start, state.eMarks[last - 1]) for pattern in patterns)
    if (match := next(filter(None, matches), None)) and not silent:
        push_syntax(line, line.after(match.end()), _spans(match))
        if match.re is _TEMPLATE_REFERENCE:
            known = {"href": "", "title": "", "map": [first, first]}
            state.env.setdefault("references", {}).setdefault(normalizeReference(match[1]), known)
    return bool(match)


def admonition(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """`!!! note "Title"`, `??? note` and `=== "Tab"`, with their indented bodies."""
    line = Line(state, first)
    match = (
        None if state.is_code_block(first) else _ADMONITION.match(state.src, line.start, line.end)
    )
    if match and not silent:
        push_syntax(line, first + 1, _spans(match))
        end, indent = _indented_under(state, state.sCount[first], first + 1, last)
        parse_body(state, first + 1, end, min(indent, state.sCount[first] + _BODY_INDENT))
    return bool(match)


def hanging(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """A footnote, a definition or a field, whose blocks hang under the marker that starts it."""
    line = Line(state, first)
    match = _HANGING.match(state.src, line.start, line.end)
    if not match and state.env.get("myst"):
        match = _FIELD.match(state.src, line.start, line.end)
    if not match or state.is_code_block(first):
        return False
    if not silent:
        push_syntax(line, first, _spans(match))
        marks = state.bMarks[first], state.tShift[first], state.sCount[first]
        end, indent = _indented_under(state, marks[2], first + 1, last)
        indent = min(indent, marks[2] + _BODY_INDENT)
        state.bMarks[first], state.tShift[first], state.sCount[first] = match.end(), 0, indent
        parse_body(state, first, _past_lazy_lines(state, end, last), indent)
        state.bMarks[first], state.tShift[first], state.sCount[first] = marks
    return True


def _past_lazy_lines(state: StateBlock, end: int, last: int) -> int:
    """A paragraph may go on at the margin, where it holds nothing that starts another block."""
    rules = state.md.block.ruler.getRules("paragraph")
    while end < last and not state.isEmpty(end) and Line(state, end).text[:1].isalnum():
        is_term = end + 1 < last and _HANGING.match(Line(state, end + 1).text)
        if is_term or any(rule(state, end, last, True) for rule in rules):
            break
        end += 1
    return end


def module(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """MDX's `import` and `export`, which run to the first blank line outside braces."""
    line = Line(state, first)
    if state.level or state.tShift[first] or not _MODULE.match(state.src, line.start):
        return False
    position, stops = line.start, re.compile(r"\{|\n[ \t]*\n|\n?\Z")
    while (stop := stops.search(state.src, position)) and stop[0] == "{":
        position = script_end(state.src, stop.start()) or stop.end()
    push_syntax(line, min(line.after(stop.start() if stop else position), last))
    state.env["has_jsx"] = True
    return True


def tags(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """A line of components, shortcodes or Liquid tags, or one that such tags enclose."""
    line = Line(state, first)
    found = [] if state.is_code_block(first) else list(_tags_from(state, line.start))
    if not found or (end := line.after(found[-1][1])) > last:
        return False
    rest = state.src[found[-1][1] : state.eMarks[end - 1]]
    if rest.strip() and not _ENDS_IN_CLOSING.search(rest):
        return False
    if silent:
        return True
    if rest.strip():
        node = state.push("inline", "", 0)
        node.content = state.getLines(first, end, state.blkIndent, False).strip()
        node.map, node.children, state.line = [first, end], [], end
        return True
    push_syntax(line, end, (span for tag in found for span in parameters(state.src, *tag)))
    body_end, indent = _indented_under(state, state.sCount[first], end, last)
    following = min(state.skipEmptyLines(body_end), last - 1)
    if body_end > end and _CLOSING.match(Line(state, following).text):
        parse_body(state, end, body_end, indent)
    return True


def _tags_from(state: StateBlock, position: int) -> Iterator[tuple[int, int]]:
    text, is_mdx = state.src, bool(state.env.get("mdx"))
    while text.startswith(("<", "{"), position):
        if text.startswith("{/*", position) or (is_mdx and text[position] == "{"):
            end = script_end(text, position)
            state.env["has_jsx"] = True
        elif match := TEMPLATE.match(text, position) or _HOLDS_MARKDOWN.match(text, position):
            end = None if _WORD_TAG.match(match[0]) else match.end()
        elif is_mdx and (match := _HTML_COMMENT.match(text, position)):
            end = match.end()
        else:
            end = component_end(text, position, is_mdx)
        if end is None:
            return
        yield position, end
        position = state.skipSpaces(end)
