"""Coded text as HTML: codes become chips or styles, and choice points and terms become marks."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from editors.styles import style_of
from engine.lexicon.termbase import TermPlace
from engine.selection.draft import ChoicePoint
from engine.text.codes import Code, pieces

LONGEST_LABEL = 14
ELEMENT = re.compile(r"<(\w{1,10})\s")


class Mark(NamedTuple):
    """An element to put round a span. Its name and attributes are trusted."""

    start: int
    end: int
    element: str
    attributes: str = ""


def render_text(coded: str, codes: Mapping[str, str] | None = None) -> SafeString:
    return render_marked(coded, codes or {}, [])


def render_choices(
    coded: str, codes: Mapping[str, str], choices: Sequence[ChoicePoint]
) -> SafeString:
    """Only the marked choice points show. The others are found by a click on their words."""
    marks = []
    for choice in (each for each in choices if each.marked or _shows_a_decision(each)):
        kind = "choice shared" if choice.shared else "choice"
        attributes = f' class="{kind}" data-start="{choice.start:d}" data-end="{choice.end:d}"'
        marks.append(Mark(choice.start, choice.end, "span", attributes))
    return render_marked(coded, codes, marks)


def _shows_a_decision(choice: ChoicePoint) -> bool:
    """A settled meaning stays marked, to be disputed. Facts such as address are too frequent."""
    against = (each for option in choice.options if option.ruled_out for each in option.decisions)
    return any(not each.variable.startswith("fact:") for each in against)


def render_terms(coded: str, codes: Mapping[str, str], places: Sequence[TermPlace]) -> SafeString:
    marks = [Mark(place.start, place.end, "span", ' class="term"') for place in places]
    return render_marked(coded, codes, marks)


def render_marked(coded: str, codes: Mapping[str, str], marks: Iterable[Mark]) -> SafeString:
    """Of two marks that overlap, the first is shown."""
    writer, parts, position = Writer(), [], 0
    for start, end, element, attributes in sorted(marks):
        if start >= position:
            parts.append(writer.html(coded[position:start], codes))
            parts.append(
                f"<{element}{attributes}>{writer.html(coded[start:end], codes)}</{element}>"
            )
            position = end
    return mark_safe("".join(parts) + writer.html(coded[position:], codes))


class Writer:
    """Writes a text stretch by stretch, and carries the styles of open pairs along."""

    def __init__(self) -> None:
        self._open: dict[int, str] = {}

    def html(self, coded: str, codes: Mapping[str, str]) -> str:
        return "".join(
            self._code(piece, codes) if isinstance(piece, Code) else self._text(piece)
            for piece in pieces(coded)
        )

    def _code(self, code: Code, codes: Mapping[str, str]) -> str:
        style = "" if code.kind == "lone" else style_of(codes.get(f"<g{code.number}>", ""))
        if code.kind == "open":
            self._open[code.number] = style
        elif code.kind == "close":
            self._open.pop(code.number, None)
        return _chip(code, codes.get(code.tag, ""), style)

    def _text(self, text: str) -> str:
        styles = " ".join(sorted({name for each in self._open.values() for name in each.split()}))
        return (
            f'<span class="styled {styles}">{_literal(text)}</span>' if styles else _literal(text)
        )


def _literal(text: str) -> str:
    return escape(text).replace("\r", "&#13;")  # an HTML parser would make it a line feed


def _chip(code: Code, markup: str, style: str) -> str:
    label = _short(markup.strip()) or str(code.number)
    styled = f'data-style="{style}" ' if style else ""
    return (
        f'<span class="chip {code.kind}" contenteditable="false" dir="ltr" {styled}'
        f'data-tag="{escape(code.tag)}" title="{escape(markup[:300])}">{escape(label)}</span>'
    )


def _short(markup: str) -> str:
    if len(markup) <= LONGEST_LABEL:
        return markup
    if markup.startswith(("`", "http", "<http")):  # the sentence is about this code or address
        return f"{markup[: LONGEST_LABEL - 1]}…"
    element = ELEMENT.match(markup)
    return f"<{element[1]}>" if element else ""
