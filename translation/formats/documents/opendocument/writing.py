"""Tokens as the spans of a paragraph again, in the target's language and direction."""

import re
from copy import deepcopy

from lxml import etree

from translation.formats.documents.inline import Close, Token, mark_of, markup
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.runs import CONTAINERS
from translation.formats.documents.opendocument.styles import Styles
from translation.formats.documents.runs import Markup, Style
from translation.formats.documents.scripts import locale_of, new_direction, script_class
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.xml_files import append_text, empty
from translation.formats.safe_xml import Element, local_name

WRITING_MODES = {"rtl": "rl-tb", "ltr": "lr-tb"}
_STYLE = full("text:style-name")
_ELEMENTS = {"\t": "text:tab", "\n": "text:line-break"}
_FROM_PROPERTIES = ("title", "subject", "keywords", "description", "user-defined")
_OTHER_SIDE = {"start": "end", "end": "start", "left": "right", "right": "left"}


class SpanWriter:
    """Writes paragraphs, moving the elements behind their marks unless it `copies` them.

    A note or a frame must be moved, since it holds paragraphs that are written later.
    """

    def __init__(self, styles: Styles, spec: ReadSpec, copies: bool = False) -> None:
        self._styles, self._copies = styles, copies
        self._direction = new_direction(spec.source_language, spec.target_language)
        language, *rest = locale_of(spec.target_language).split("-")
        self._script = kind = script_class(spec.target_language)
        names = ("fo:{}" if kind == "western" else f"style:{{}}-{kind}").format
        self._language = {names("language"): language, names("country"): (rest or ["none"])[-1]}

    def write(self, paragraph: Element, base: Style, tokens: list[Token]) -> None:
        # LibreOffice does not look inside spans in a chart or in a cell's help.
        is_plain = (
            next(paragraph.iterancestors("{*}chart", "{*}content-validation"), None) is not None
        )
        empty(paragraph)
        stack: list[tuple[Element, Element | None]] = [(paragraph, None if is_plain else base.run)]
        for token in tokens:
            parent, model = stack[-1]
            if isinstance(token, str) or mark_of(token).payload is None:
                text = token if isinstance(token, str) else markup(token)
                changes = self._language | self._own_fonts(paragraph, model)
                _add_text(self._span(parent, model, changes), text)
            elif isinstance(token, Close):
                stack.pop()
            elif token.end is None:
                for element, run in token.payload.start:
                    self._span(parent, run, {}).append(self._taken(element))
            else:
                stack.append(self._open(token.payload, parent, model, is_plain))
        if self._direction and not is_plain:
            self._turn(paragraph)

    def _own_fonts(self, paragraph: Element, model: Element | None) -> dict[str, str]:
        """Bold, italic and size are kept apart for Asian scripts and for complex ones."""
        if self._script == "western" or model is None:
            return {}
        shown = self._styles.around(paragraph) | self._styles.of_spans(
            model.get("names", "").split()
        )
        names = (name for name in ("font-weight", "font-style", "font-size") if name in shown)
        return {
            f"style:{name}-{self._script}": shown[name] for name in names if "%" not in shown[name]
        }

    def _turn(self, paragraph: Element) -> None:
        """Gives it the target's direction. To LibreOffice, "start" is always the left."""
        side = self._styles.around(paragraph, "paragraph").get("text-align", "start")
        changes = {
            "style:writing-mode": WRITING_MODES[self._direction],
            "fo:text-align": _OTHER_SIDE.get(side, side),
        }
        name = self._styles.derive("paragraph", paragraph.get(_STYLE), "paragraph", changes)
        paragraph.set(_STYLE, name)

    def _open(
        self, written: Markup, parent: Element, model: Element | None, is_plain: bool
    ) -> tuple[Element, Element | None]:
        inner = written.style.run if written.style and not is_plain else model
        if written.container is None:
            return parent, inner if model is not None else None
        container = self._taken(written.container)
        empty(container)
        if local_name(container) in CONTAINERS:
            parent.append(container)
            return container, inner
        if local_name(container) in _FROM_PROPERTIES:
            container.set(full("text:fixed"), "true")  # Otherwise the source would come back.
        self._span(parent, inner, {}).append(container)  # A field holds plain text.
        return container, None

    def _taken(self, element: Element) -> Element:
        element = deepcopy(element) if self._copies else element
        element.tail = None
        return element

    def _span(self, parent: Element, model: Element | None, changes: dict[str, str]) -> Element:
        if model is None:
            return parent
        names = model.get("names", "").split()
        if changes:
            names[-1:] = [self._styles.derive("text", "".join(names[-1:]), "text", changes)]
        for name in names:
            parent = etree.SubElement(parent, full("text:span"), {_STYLE: name})
        return parent


def _add_text(parent: Element, text: str) -> None:
    """Repeated spaces would count as one, so the later ones are elements."""
    for part in filter(None, re.split(r"([\t\n]|(?<= ) +)", re.sub(r"\r\n?", "\n", text))):
        if part in _ELEMENTS:
            etree.SubElement(parent, full(_ELEMENTS[part]))
        elif not part.strip(" ") and (parent.text or len(parent)):
            etree.SubElement(parent, full("text:s"), {full("text:c"): str(len(part))})
        else:
            append_text(parent, part)
