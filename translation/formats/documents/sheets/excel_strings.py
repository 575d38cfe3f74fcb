"""The text of an Excel cell, plain or in formatted runs."""

import re
from copy import deepcopy

from lxml import etree

from translation.formats.documents.inline import Close, Mark, Token, mark_of, markup
from translation.formats.documents.runs import Style
from translation.formats.documents.word.styles import style_of
from translation.formats.documents.xml_files import XML_SPACE, child, children, sibling_tag
from translation.formats.safe_xml import Element, xml_text

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read_string(string: Element) -> list[Token]:
    """The tokens of a shared or inline string. Formatting that differs from none is a pair."""
    tokens: list[Token] = [_text(string)]
    previous: Style | None = None
    for run in children(string, "r"):
        style, last = style_of(run), tokens[-1]
        if not style.properties:
            tokens.append(_text(run))
        elif isinstance(last, Close) and previous and previous.properties == style.properties:
            tokens.insert(-1, _text(run))
        else:
            label = style.label
            mark = Mark(f"<{label}>", f"</{label}>", run, required=False, repeatable=True)
            tokens += [mark, _text(run), Close(mark)]
        previous = style
    return tokens


def _text(parent: Element) -> str:
    element = child(parent, "t")
    text = "" if element is None else (element.text or "").replace("_x000D_", "")
    return xml_text(_ESCAPE.sub(lambda match: chr(int(match[1], 16)), text))


def write_string(string: Element, tokens: list[Token]) -> None:
    runs: list[tuple[Element | None, str]] = []
    formats: list[Element | None] = [None]
    for token in tokens:
        if not isinstance(token, str) and mark_of(token).payload is not None:
            formats = formats[:-1] if isinstance(token, Close) else [*formats, token.payload]
            continue
        text = token if isinstance(token, str) else markup(token)
        if runs and runs[-1][0] is formats[-1]:
            text = runs.pop()[1] + text
        runs.append((formats[-1], text))
    is_plain = all(model is None for model, _ in runs)
    for model, text in runs:
        parent = string if is_plain else etree.SubElement(string, sibling_tag(string, "r"))
        parent.extend(() if model is None else map(deepcopy, children(model, "rPr")))
        element = etree.SubElement(parent, sibling_tag(string, "t"), {XML_SPACE: "preserve"})
        element.text = _ESCAPE.sub(r"_x005F\g<0>", text)
