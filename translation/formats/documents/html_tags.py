"""Which HTML elements and attributes hold text, and how that text is written."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from engine.languages import base_language
from translation.formats.documents.html_syntax import EMBEDDED, Attribute, Piece, resolve_references
from translation.formats.documents.inline import Mark, Token, markup
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.scripts import new_direction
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
_LATER_ATTRIBUTES = _names(
    "data-title data-label data-tooltip data-placeholder data-confirm data-caption data-bs-title "
    "data-bs-content"
)
_HIDING = re.compile(r"(?i)(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*hidden)")
_PRINTS = re.compile(r"<[?%]=|<\?(?:php)?\s+(?:echo|print|_e|esc_\w+)|\{\{(?!\s*[#/!^<%])")
# Their direction is that of what they hold, such as a command or an address.
_KEEP_DIRECTION = _names("bdi bdo code input kbd pre samp var")
SPACE = re.compile(r"[ \t\r\n\f]+")


def is_translatable(attributes: dict[str, Attribute], inherited: bool) -> bool:
    if "translate" in attributes and attributes["translate"].value.lower() in ("", "yes", "no"):
        return attributes["translate"].value.lower() != "no"
    return inherited and not ("class" in attributes and "notranslate" in attributes["class"].value)


def is_hidden(piece: Piece, spec: ReadSpec, has_scripts: bool = False) -> bool:
    """Whether an element is left out as unseen. One with an id may be shown by a script."""
    if spec.version < 2 or spec.options.hidden or piece.name in ("html", "body"):
        return False
    values = {name: attribute.value.lower() for name, attribute in piece.attributes().items()}
    if has_scripts and "id" in values:
        return False
    has_attribute = values.get("hidden", "until-found") != "until-found"
    return (
        has_attribute or piece.name == "template" or bool(_HIDING.search(values.get("style", "")))
    )


def code_mark(code: str) -> Mark:
    """A mark for PHP or a template's tag. It stands for words if it prints, and else steers."""
    prints = bool(_PRINTS.match(code))
    return Mark(code, placeholder=prints, ordered=not prints)


def text_tokens(raw: str, read_text: Callable[[str], list[Token]]) -> list[Token]:
    """Text that may hold PHP or a template's tags."""
    tokens, position = list[Token](), 0
    for code in EMBEDDED.finditer(raw):
        tokens += [*read_text(raw[position : code.start()]), code_mark(code[0])]
        position = code.end()
    return tokens + read_text(raw[position:])


def tag_template(piece: Piece, keys: Iterator[str], spec: ReadSpec) -> Template:
    """A start tag with a slot for each attribute that people read."""
    return list(fill(piece.raw, _attribute_slots(piece, keys, spec)))


def _attribute_slots(piece: Piece, keys: Iterator[str], spec: ReadSpec) -> Iterator[Placed]:
    attributes = piece.attributes()
    direction = new_direction(spec.source_language, spec.target_language)
    if direction == "rtl" and piece.name == "html" and "dir" not in attributes:
        language = "" if "lang" in attributes else f' lang="{spec.target_language}"'
        yield len("<html"), len("<html"), f'{language} dir="rtl"'
    for name, attribute in attributes.items():
        raw, value = piece.raw[attribute.start : attribute.end], attribute.value
        if value.strip() and _holds_text(piece.name, name, attributes, spec):
            tokens = _value_tokens(raw, value, spec)
            paragraph = Paragraph(next(keys), tokens, spec, context=f"{piece.name} {name}")
            yield attribute.start, attribute.end, Prose(paragraph, raw, partial(_quoted, raw=raw))
        elif name in ("lang", "xml:lang"):
            if base_language(value) == base_language(spec.source_language):
                yield attribute.start, attribute.end, raw.replace(value, spec.target_language)
        elif name == "dir" and value.lower() in ("ltr", "rtl") and direction:
            language = attributes["lang"].value if "lang" in attributes else spec.source_language
            is_own = base_language(language) == base_language(spec.source_language)
            if is_own and piece.name not in _KEEP_DIRECTION:
                yield attribute.start, attribute.end, raw.replace(value, direction)


def _value_tokens(raw: str, value: str, spec: ReadSpec) -> list[Token]:
    if spec.version < 2:
        return [SPACE.sub(" ", value)]
    inside = raw[1:-1] if raw.startswith(('"', "'")) else raw
    return text_tokens(inside, lambda text: [SPACE.sub(" ", resolve_references(text))])


def _holds_text(element: str, name: str, attributes: dict[str, Attribute], spec: ReadSpec) -> bool:
    def value(attribute: str) -> str:
        return attributes[attribute].value.lower() if attribute in attributes else ""

    if (element, name) == ("input", "value"):
        is_filled_in = spec.version > 1 and value("type") in ("", "text", "search")
        return is_filled_in or value("type") in ("submit", "reset", "button")
    if (element, name) == ("meta", "content"):
        return (value("name") or value("property")) in _TEXT_META
    return name in _TEXT_ATTRIBUTES or (spec.version > 1 and name in _LATER_ATTRIBUTES)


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
