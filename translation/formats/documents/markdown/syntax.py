"""Patterns that both the block rules and the inline rules look for."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from translation.formats.documents.html_syntax import TEMPLATE_TAG

MAX_NESTING = 100
# Shortcodes and Liquid tags between whose two halves there is code, or nothing to see.
_CODE_TAGS = "highlight|comment|mermaid|katex|math|code|code-toggle|codeblock|chart|graphviz"
TEMPLATE = re.compile(
    rf"""\{{%-?\s*({_CODE_TAGS})\b(?:(?!\{{%-?\s*\1\b).){{0,50000}}?\{{%-?\s*end\1\s*-?%\}}
    | \{{\{{[<%]\s*({_CODE_TAGS})(?=[\s>%])
      (?:(?!\{{\{{[<%]\s*\2\s).){{0,50000}}?\{{\{{[<%]\s*/\s*\2\s*[>%]\}}\}}
    | \{{::comment\}}.{{0,5000}}?\{{:/(?:comment)?\}} | (?:{TEMPLATE_TAG})\}}?""",
    re.VERBOSE | re.DOTALL,
)
_VALUE = r"""(?:"[^"\n]*"|'[^'\n]*'|[^\s{}"']+)"""
# `{#id .class key="value"}`, as kramdown, Pandoc, MyST and Python-Markdown write it.
ATTRIBUTES = re.compile(
    rf"""\{{:[^{{}}\n]{{1,500}}\}} | \{{[ ][a-z]+-[\w-]+[ ]\}}
    | \{{[ ]?(?:(?:[\#.][\w:./-]++|[\w-]++={_VALUE})[ ,]*+){{1,30}}(?:[\w-]++[ ]?)?\}}""",
    re.VERBOSE,
)
_TAG_START = re.compile(r"</?(?:([A-Za-z][\w.-]*)(?=[\s/>])|(?=>))")
_IN_TAG = re.compile(r"""\s*+(?:(/?>)|(\{)|[\w:.@-]++|=|"[^"]*+"|'[^']*+')""")
_IN_SCRIPT = re.compile(
    r"""/\*.*?\*/|"(?:[^"\\\n]|\\.)*+"|(?<!\w)'(?:[^'\\\n]|\\.)*+'|`(?:[^`\\]|\\.)*+`|[{}]""", re.S
)
_LONGEST_SCRIPT, _DEEPEST_SCRIPT = 20_000, 20
_PARAMETER = re.compile(
    r"""(?<![\w-])((?:\w+-)?(?:title|subtitle|label|alt|caption|description|summary|text|content
    |heading|header|placeholder|tooltip|attribution|message|name))
    \s*[=:]\s*\{?(?:"((?:[^"\\]|\\.)+)"|'([^']+)')""",
    re.VERBOSE | re.IGNORECASE,
)
# A shortcode's value without a name is prose if it reads like it. Other values are passed over.
_UNNAMED_PROSE = re.compile(
    r'''(?<=\s)(?<![=:]\s)"([A-Z][^"\\/_=:]* [^"\\/_.=:]+\.?)"|"(?:[^"\\]|\\.)*"'''
)
_TAB = re.compile(r"\W*tab\b")
_NOT_PROSE = re.compile(r"\S*[/_]\S*|\S+\.\w+|\S*\{[{%].*", re.S)


class Span(NamedTuple):
    """Text to translate within a piece of syntax. `escape` makes a translation fit there."""

    start: int
    end: int
    context: str
    is_markdown: bool = False
    escape: Callable[[str], str] = str


def script_end(text: str, start: int) -> int | None:
    """Where the JavaScript expression that opens with the brace at `start` ends."""
    depth = 0
    for match in _IN_SCRIPT.finditer(text, start, start + _LONGEST_SCRIPT):
        depth += {"{": 1, "}": -1}.get(match[0], 0)
        if depth in (0, _DEEPEST_SCRIPT):
            return None if depth else match.end()
    return None


def component_end(text: str, start: int, is_mdx: bool) -> int | None:
    """Where a JSX tag ends. Outside MDX, one that is plain HTML too does not count."""
    if not (tag := _TAG_START.match(text, start)):
        return None
    name, position = tag[1] or "", tag.end()
    is_component = is_mdx or (name[:1].isupper() and not name.isupper())
    while part := _IN_TAG.match(text, position, start + _LONGEST_SCRIPT):
        if part[1]:
            return part.end() if is_component else None
        if (end := script_end(text, part.start(2)) if part[2] else part.end()) is None:
            break
        position, is_component = end, is_component or bool(part[2])
    return None


def parameters(text: str, start: int, end: int) -> Iterator[Span]:
    """The values that people read in a component, a shortcode or a list of attributes."""
    tag = text[start:end]
    if (pair := TEMPLATE.match(tag)) and (pair[1] or pair[2]):
        return
    quote = "&quot;" if tag.startswith("<") else '\\"' if tag.startswith(("{{", "{%")) else "”"

    def escape(value: str) -> str:
        return " ".join(value.split("\n")).replace("'", "’").replace("\\", "").replace('"', quote)

    if tag.startswith(("{{<", "{{%")):
        unnamed = _UNNAMED_PROSE.finditer(text, start, end)
        yield from (
            Span(*match.span(1), "shortcode", escape=escape) for match in unnamed if match[1]
        )
    for match in _PARAMETER.finditer(text, start, end):
        group = 2 if match[2] else 3
        is_shown = match[1] != "name" or _TAB.match(tag)  # Other names are ids or files.
        if is_shown and not _NOT_PROSE.fullmatch(match[group]):
            yield Span(*match.span(group), match[1], match[1] == "attribution", escape)
