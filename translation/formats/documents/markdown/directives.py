"""MyST's directives: fences of backticks or colons with a name in braces, options and a body."""

import re
from collections.abc import Iterator
from itertools import groupby

from markdown_it.rules_block import StateBlock

from translation.formats.documents.markdown.blocks import Line, parse_body, push_syntax
from translation.formats.documents.markdown.syntax import Span


def _one_of(names: str) -> re.Pattern[str]:
    return re.compile("|".join(names.split()))


_OPENING = re.compile(r"(`{3,}|~{3,}|:{3,})[ ]*\{([A-Za-z][\w:+-]*)\}[ \t]*(.*?)[ \t]*$")
# Their argument is a title, or the start of their text.
_TITLED = _one_of(
    "admonition attention caution danger error hint important note seealso tip todo warning topic "
    r"sidebar margin rubric contents centered (list-|csv-)?table dropdown toggle tab-item tabbed "
    r"(grid-item-)?card exercise(-start)? prf:\w+"
)
_VERSIONED = _one_of("version-?(added|changed|removed) (version-)?deprecated")
# Their body is Markdown.
_PROSE = _one_of(
    "figure figure-md epigraph highlights pull-quote glossary container div compound only hlist "
    r"line-block grid(-item)? tab-set card-carousel solution(-start)? button-\w+ glue:figure "
    r"(py|js|c|cpp|rst):\w+ option envvar describe confval"
)
_CODE = _one_of(
    r"code(-block|-cell)? sourcecode (literal)?include math mermaid graphviz uml raw image index "
    r"toctree doctest test\w+ auto\w+ bibliography meta highlight tableofcontents python r julia"
)
_UNREAD = _one_of("eval-rst csv-table parsed-literal")
_TEXT_OPTION = re.compile(
    r":?(?:caption|alt|title|link-alt|attribution|tooltip):[ ]+(?![|>][-+]?$)([\"']?)(.+?)\1[ \t]*$"
)
_LONG_OPTION = re.compile(r":?(?:caption|alt|title):[ ]+[|>][-+]?[ \t]*$")
_CONTINUED = re.compile(r":?[ ]+(\S.*?)[ \t]*$")
_ENTRY = re.compile(r"(\S.*?)[ ]+<[^<>]+>[ \t]*$")


def directive(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    line = Line(state, first)
    opening = (
        None if state.is_code_block(first) else _OPENING.match(state.src, line.start, line.end)
    )
    if not opening or silent:
        return bool(opening)
    fence, name = opening[1], opening[2]
    end = _closing_line(state, fence, first, last)
    body = _past_options(state, first + 1, end)
    spans = [*_argument(opening), *_options(state, first + 1, body)]
    is_known = any(kind.fullmatch(name) for kind in (_TITLED, _VERSIONED, _PROSE))
    if name == "toctree":
        entries = (_match(_ENTRY, state, number) for number in range(body, end))
        spans += [Span(*entry.span(1), name) for entry in entries if entry]
    if _CODE.fullmatch(name):
        push_syntax(line, end, spans)
    # By convention, what stands between colons is Markdown, whatever the directive.
    elif _UNREAD.fullmatch(name) or not (is_known or fence[0] == ":"):
        push_syntax(line, end, spans, omitted=f"The content of {{{name}}}" * (end > body))
    else:
        push_syntax(line, body, spans)
        if name in ("glossary", "line-block"):
            _parse_by_indent(state, body, end, name == "line-block")
        else:
            parse_body(state, body, end, state.sCount[first])
    state.line = end + (end < last and Line(state, end).text.startswith(fence))
    return True


def _parse_by_indent(state: StateBlock, first: int, last: int, each_line: bool) -> None:
    """For a body in which a new indent, or each line, starts a new block."""
    runs = groupby(range(first, last), lambda number: number if each_line else state.sCount[number])
    for numbers in [list(run) for _, run in runs]:
        parse_body(state, numbers[0], numbers[-1] + 1, state.sCount[numbers[0]])


def _match(pattern: re.Pattern[str], state: StateBlock, number: int) -> re.Match[str] | None:
    line = Line(state, number)
    return pattern.match(state.src, line.start, line.end)


def _closing_line(state: StateBlock, fence: str, first: int, last: int) -> int:
    for number in range(first + 1, last):
        text = Line(state, number).text.rstrip()
        closes = text.startswith(fence) and not text.strip(fence[0])
        if text and state.sCount[number] < state.blkIndent:
            return number
        if closes and not state.is_code_block(number):
            return number
    return last


def _past_options(state: StateBlock, first: int, last: int) -> int:
    """Options are lines that start with a colon, or YAML between two lines of dashes."""
    texts = (Line(state, number).text.rstrip() for number in range(first, last))
    if first < last and Line(state, first).text.rstrip() == "---":
        return next(
            (n + 1 for n, text in enumerate(texts, first) if text == "---" and n > first), last
        )
    return next((n for n, text in enumerate(texts, first) if not re.match(":(?!:)", text)), last)


def _argument(opening: re.Match[str]) -> Iterator[Span]:
    start, end = opening.span(3)
    if _VERSIONED.fullmatch(opening[2]):
        start = end - len(opening[3].partition(" ")[2])
    elif not _TITLED.fullmatch(opening[2]):
        return
    # A backtick on its first line would make a fence of backticks a paragraph.
    yield Span(start, end, opening[2], True, lambda text: text.replace("\\`", "&#96;"))


def _options(state: StateBlock, first: int, last: int) -> Iterator[Span]:
    margin = None  # of the option whose value goes on in the lines below
    for number in range(first, last):
        line = Line(state, number)
        if margin is not None and (state.sCount[number] > margin or line.text.startswith(": ")):
            more = _CONTINUED.match(state.src, line.start - (line.text[0] != ":"), line.end)
            yield from [Span(*more.span(1), "caption", True)] if more else []
            continue
        margin = state.sCount[number] if _match(_LONG_OPTION, state, number) else None
        if option := _match(_TEXT_OPTION, state, number):
            is_caption = "caption" in line.text.partition(" ")[0]
            yield Span(*option.span(2), "caption", is_caption, _in_quotes if option[1] else _bare)


def _in_quotes(text: str) -> str:
    return text.replace("\\", "").replace('"', "”").replace("'", "’")


def _bare(text: str) -> str:
    """A value that starts like YAML's syntax, or holds its sign for a comment, needs quotes."""
    return f'"{_in_quotes(text)}"' if re.match(r"""["'|>#]|.* #""", text) else text
