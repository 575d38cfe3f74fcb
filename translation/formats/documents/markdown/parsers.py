"""The parser for each version of the reader, and for MDX."""

from functools import cache, partial
from typing import Any

from markdown_it import MarkdownIt, rules_block, rules_inline
from markdown_it.rules_block import StateBlock

from translation.formats.documents.markdown import blocks, directives, spans
from translation.formats.documents.markdown.syntax import MAX_NESTING

_RECORDED: dict[str, spans.Rule] = {
    "link": rules_inline.link,
    "image": rules_inline.image,
    "autolink": rules_inline.autolink,
    "backticks": rules_inline.backtick,
    "newline": rules_inline.newline,
    "escape": rules_inline.escape,
}
_WITH_ATTRIBUTES = ("link", "image", "backticks")


@cache
def make_parser(has_dialects: bool = True, is_mdx: bool = False) -> MarkdownIt:
    """CommonMark with tables and strikethrough. MDX has no indented code or blocks of HTML."""
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING}).enable(
        ["table", "strikethrough"]
    )
    inline, block = parser.inline.ruler, parser.block.ruler
    block.at("reference", _reference)
    for name, rule in _RECORDED.items():
        inline.at(name, partial(spans.recording, rule, has_dialects and name in _WITH_ATTRIBUTES))
    if not has_dialects:
        inline.before("text", "extension", spans.first_syntax)
        return parser
    inline.after("text", "syntax", spans.syntax)
    inline.after("text", "pair", spans.pair)
    inline.before("link", "loose_link", partial(spans.recording, spans.loose_link, True))
    interrupts: Any = {"alt": ["paragraph", "reference", "blockquote", "list"]}
    for opener in (
        directives.directive,
        blocks.admonition,
        blocks.marker,
        blocks.tags,
        blocks.hanging,
    ):
        block.before("table", opener.__name__, opener, interrupts)
    block.before("table", "module", blocks.module)
    return parser.disable(["code", "html_block"]) if is_mdx else parser


def _reference(state: StateBlock, first: int, last: int, silent: bool) -> bool:
    """A footnote of one word would otherwise be read as the address of a link."""
    is_footnote = state.src.startswith("[^", state.bMarks[first] + state.tShift[first])
    return not is_footnote and rules_block.reference(state, first, last, silent)
