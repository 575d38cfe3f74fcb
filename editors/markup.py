"""Coded text as HTML: codes become chips, and choice points and terms become marks."""

import re
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from django.utils.safestring import SafeString, mark_safe

from engine.lexicon.termbase import TermPlace
from engine.text.codes import Code, pieces

LONGEST_LABEL = 14
ELEMENT = re.compile(r"<(\w{1,10})\s")


def render_text(coded: str, codes: Mapping[str, str] | None = None) -> SafeString:
    return mark_safe(_html(coded, codes or {}))


def render_choices(
    coded: str, codes: Mapping[str, str], choices: Sequence[Mapping[str, Any]]
) -> SafeString:
    marks = []
    for choice in choices:
        start, end = int(choice["start"]), int(choice["end"])
        kind = "choice shared" if choice["shared"] else "choice"
        marks.append((start, end, f'class="{kind}" data-start="{start}" data-end="{end}"'))
    return _marked(coded, codes, marks)


def render_terms(coded: str, codes: Mapping[str, str], places: Sequence[TermPlace]) -> SafeString:
    return _marked(coded, codes, [(place.start, place.end, 'class="term"') for place in places])


def _marked(coded: str, codes: Mapping[str, str], marks: list[tuple[int, int, str]]) -> SafeString:
    """A mark is a span and its attributes. Of two that overlap, the first is shown."""
    parts, position = [], 0
    for start, end, attributes in sorted(marks):
        if start >= position:
            parts.append(_html(coded[position:start], codes))
            parts.append(f"<span {attributes}>{_html(coded[start:end], codes)}</span>")
            position = end
    return mark_safe("".join(parts) + _html(coded[position:], codes))


def _html(coded: str, codes: Mapping[str, str]) -> str:
    return "".join(
        _chip(piece, codes.get(piece.tag, "")) if isinstance(piece, Code) else _literal(piece)
        for piece in pieces(coded)
    )


def _literal(text: str) -> str:
    return escape(text).replace("\r", "&#13;")  # an HTML parser would make it a line feed


def _chip(code: Code, markup: str) -> str:
    label = _short(markup.strip()) or str(code.number)
    return (
        f'<span class="chip {code.kind}" contenteditable="false" dir="ltr" '
        f'data-tag="{escape(code.tag)}" title="{escape(markup[:300])}">{escape(label)}</span>'
    )


def _short(markup: str) -> str:
    if len(markup) <= LONGEST_LABEL:
        return markup
    element = ELEMENT.match(markup)
    return f"<{element[1]}>" if element else ""
