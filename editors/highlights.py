"""Coded text as HTML with some of it marked: what a search found, or what has changed."""

from collections.abc import Iterable, Mapping

from django.utils.safestring import SafeString, mark_safe

from editors.markup import Mark, Writer, render_marked
from engine.memory.difference import difference


def marked(
    coded: str, spans: Iterable[tuple[int, int]], codes: Mapping[str, str] | None = None
) -> SafeString:
    return render_marked(coded, codes or {}, [Mark(start, end, "mark") for start, end in spans])


def compared(
    old: str, new: str, old_codes: Mapping[str, str], new_codes: Mapping[str, str]
) -> SafeString:
    forms = {"same": "{}", "removed": "<del>{}</del>", "added": "<ins>{}</ins>"}
    writer = Writer()
    parts = (
        forms[kind].format(writer.html(text, old_codes if kind == "removed" else new_codes))
        for kind, text in difference(old, new)
    )
    return mark_safe("".join(parts))
