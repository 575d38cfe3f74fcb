"""Tokens as the runs of a paragraph again.

Elements are moved and never copied, since a drawing may hold paragraphs that are written later.
"""

import re
from copy import deepcopy

from lxml import etree

from translation.formats.documents.inline import Close, Mark, Token, mark_of, markup
from translation.formats.documents.runs import Markup, Piece, Style
from translation.formats.documents.word.runs import PROPERTIES, content_of
from translation.formats.documents.xml_files import XML_SPACE, sibling_tag
from translation.formats.safe_xml import Element, local_name

_ELEMENTS = {"\t": "tab", "\n": "br", "\u2011": "noBreakHyphen"}


def write_runs(paragraph: Element, tokens: list[Token], base: Style) -> None:
    _clear(paragraph)
    stack = [(paragraph, base)]
    for token in tokens:
        parent, style = stack[-1]
        if isinstance(token, str) or mark_of(token).payload is None:
            _add_text(parent, token if isinstance(token, str) else markup(token), style, paragraph)
        elif isinstance(token, Close):
            stack.pop()
            _add_pieces(stack[-1][0], token.mark.payload.end)
        elif token.end is None:
            _add_pieces(parent, token.payload.start)
        else:
            stack.append(_open(token, parent, style))
    paragraph.extend(list(paragraph.iterchildren("{*}endParaRPr")))
    _unbind(paragraph)


def _open(mark: Mark, parent: Element, style: Style) -> tuple[Element, Style]:
    written: Markup = mark.payload
    _add_pieces(parent, written.start)
    if written.container is not None:
        parent.append(written.container)
        parent = content_of(written.container)
        _clear(parent)
    return parent, written.style if written.style and written.style.run is not None else style


def _clear(parent: Element) -> None:
    for element in list(parent):
        if local_name(element) not in PROPERTIES:
            parent.remove(element)


def _add_pieces(parent: Element, pieces: list[Piece]) -> None:
    for element, run in pieces:
        (parent if run is None else _add_run(parent, run.tag, run)).append(element)


def _add_text(parent: Element, text: str, style: Style, paragraph: Element) -> None:
    tag = sibling_tag(paragraph, "r") if style.run is None else style.run.tag
    run = _add_run(parent, tag, style.run)
    if "drawingml" in tag:
        first, *lines = re.split(r"[\r\n]+", text)
        etree.SubElement(run, sibling_tag(run, "t")).text = first
        for line in lines:
            _add_run(parent, sibling_tag(run, "br"), style.run)
            _add_text(parent, line, style, paragraph)
        return
    for part in filter(None, re.split("([\t\n\u2011])", re.sub(r"\r\n?", "\n", text))):
        element = etree.SubElement(run, sibling_tag(run, _ELEMENTS.get(part, "t")))
        if part not in _ELEMENTS:
            element.text = part
            element.set(XML_SPACE, "preserve")


def _add_run(parent: Element, tag: str, model: Element | None) -> Element:
    run = etree.SubElement(parent, tag)
    if model is not None:
        run.attrib.update(model.attrib)
        run.extend(map(deepcopy, model.iterchildren("{*}rPr")))
    return run


def _unbind(paragraph: Element) -> None:
    """Word refills a bound content control from its data, which would undo the translation."""
    for control in (*paragraph.iterancestors("{*}sdt"), *paragraph.iter("{*}sdt")):
        for properties in control.iterchildren("{*}sdtPr"):
            if next(properties.iterchildren("{*}date", "{*}showingPlcHdr"), None) is None:
                for binding in list(properties.iterchildren("{*}dataBinding")):
                    properties.remove(binding)
