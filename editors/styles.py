"""How the text between a pair of codes looks, as far as the markup behind them tells."""

import re
from functools import lru_cache

# By style, the names that HTML, Word, XLIFF and others give it.
NAMES = {
    "bold": {"b", "bold", "strong"},
    "italic": {"i", "em", "emph", "emphasis", "italic", "italics", "cite"},
    "underline": {"u", "underline", "underlined"},
    "struck": {"s", "del", "strike", "strikethrough"},
    "link": {"a", "link", "hyperlink", "hlnk", "xref", "ulink"},
    "monospace": {"code", "kbd", "samp", "tt"},
    "raised": {"sup", "superscript"},
    "lowered": {"sub", "subscript"},
}
MARKDOWN = {
    **dict.fromkeys(["**", "__"], "bold"),
    **dict.fromkeys(["*", "_"], "italic"),
    **{"***": "bold italic", "~~": "struck", "[": "link"},
}
_SWITCHED_OFF = {"0", "false", "off", "none"}
_TAG = re.compile(r"<([^<>]*)>")
_KIND = re.compile(r'\b(?:ctype|subType|class)="(?:xlf:|x-html-|x-)?(\w+)"')


@lru_cache(maxsize=1024)
def style_of(markup: str) -> str:
    """CSS classes, or nothing if the markup means something else or does not say."""
    if markup in MARKDOWN:
        return MARKDOWN[markup]
    names = {name.lower() for tag in _TAG.findall(markup[:500]) for name in _names_in(tag)}
    return " ".join(style for style, known in sorted(NAMES.items()) if names & known)


def _names_in(tag: str) -> list[str]:
    """An element's name and kind, or the properties that Word lists: `bold, style Emphasis`."""
    if '"' in tag:
        return [tag.split()[0], *_KIND.findall(tag)]
    properties = [each.split() for each in tag.split(",") if each.strip()]
    return [
        name
        for first, *values in properties
        if not _SWITCHED_OFF.intersection(values)
        for name in (values if first in ("style", "position", "vertAlign") else [first])
    ]
