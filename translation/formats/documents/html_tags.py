"""Which HTML elements and attributes hold text, and how that text is written."""

import re
from collections.abc import Iterator
from functools import partial

from engine.languages import base_language
from translation.formats.documents.html_syntax import Attribute, Piece
from translation.formats.documents.inline import Mark, Token, markup
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import ReadSpec
from translation.formats.documents.templates import Placed, Prose, Template, fill


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


INLINE = _names(
    "a abbr acronym b bdi bdo big blink br cite code data del dfn em font i img input ins kbd mark "
    "nobr output q rb rp rt ruby s samp small span strike strong sub sup time tt u var wbr"
)
VOID = _names(
    "area base basefont br col embed frame hr img input isindex link meta param source track wbr"
)
_TEXT_ATTRIBUTES = _names(
    "alt title placeholder label summary abbr standby aria-label aria-description "
    "aria-placeholder aria-roledescription aria-valuetext"
)
_TEXT_META = _names(
    "description keywords application-name og:title og:description og:image:alt twitter:title "
    "twitter:description dc.title dc.description"
)
SPACE = re.compile(r"[ \t\r\n\f]+")


def is_translatable(attributes: dict[str, Attribute], inherited: bool) -> bool:
    if "translate" in attributes and attributes["translate"].value.lower() in ("", "yes", "no"):
        return attributes["translate"].value.lower() != "no"
    return inherited and not ("class" in attributes and "notranslate" in attributes["class"].value)


def tag_template(piece: Piece, keys: Iterator[str], spec: ReadSpec) -> Template:
    """A start tag with a slot for each attribute that people read."""
    return list(fill(piece.raw, _attribute_slots(piece, keys, spec)))


def _attribute_slots(piece: Piece, keys: Iterator[str], spec: ReadSpec) -> Iterator[Placed]:
    attributes = piece.attributes()
    for name, attribute in attributes.items():
        raw = piece.raw[attribute.start : attribute.end]
        if attribute.value.strip() and _holds_text(piece.name, name, attributes):
            text = SPACE.sub(" ", attribute.value)
            paragraph = Paragraph(next(keys), [text], spec, context=f"{piece.name} {name}")
            yield attribute.start, attribute.end, Prose(paragraph, raw, partial(_quoted, raw=raw))
        elif (
            piece.name == "html"
            and name in ("lang", "xml:lang")
            and base_language(attribute.value) == base_language(spec.source_language)
        ):
            yield (
                attribute.start,
                attribute.end,
                raw.replace(attribute.value, spec.target_language),
            )


def _holds_text(element: str, name: str, attributes: dict[str, Attribute]) -> bool:
    def value(attribute: str) -> str:
        return attributes[attribute].value.lower() if attribute in attributes else ""

    if (element, name) == ("input", "value"):
        return value("type") in ("submit", "reset", "button")
    if (element, name) == ("meta", "content"):
        return (value("name") or value("property")) in _TEXT_META
    return name in _TEXT_ATTRIBUTES


def spell_html(tokens: list[Token], raw: str, quote: str = "") -> str:
    """`raw` is the original, which shows whether a placeholder was written with entities."""
    parts = []
    for token in tokens:
        if isinstance(token, str):
            parts.append(_escape(token, quote))
        elif isinstance(token, Mark) and token.repeatable and token.start not in raw:
            parts.append(_escape(token.start, quote))
        else:
            parts.append(markup(token))
    return "".join(parts)


def _quoted(tokens: list[Token], raw: str) -> str:
    quote = "'" if raw.startswith("'") else '"'
    return quote + spell_html(tokens, raw, quote) + quote


def _escape(text: str, quote: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = text.replace("\xa0", "&#160;")
    return text.replace(quote, "&quot;" if quote == '"' else "&#39;") if quote else text
