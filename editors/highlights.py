"""Coded text as HTML with some of it marked: what a search found, or what has changed."""

from collections.abc import Iterable, Mapping

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from editors.markup import render_text
from engine.memory.difference import difference


def marked(
    coded: str, spans: Iterable[tuple[int, int]], codes: Mapping[str, str] | None = None
) -> SafeString:
    parts, position = [], 0
    for start, end in spans:
        if start >= position:
            parts.append(render_text(coded[position:start], codes))
            parts.append(format_html("<mark>{}</mark>", render_text(coded[start:end], codes)))
            position = end
    return mark_safe("".join([*parts, render_text(coded[position:], codes)]))


def compared(
    old: str, new: str, old_codes: Mapping[str, str], new_codes: Mapping[str, str]
) -> SafeString:
    forms = {"same": "{}", "removed": "<del>{}</del>", "added": "<ins>{}</ins>"}
    parts = (
        format_html(forms[kind], render_text(text, old_codes if kind == "removed" else new_codes))
        for kind, text in difference(old, new)
    )
    return mark_safe("".join(parts))
