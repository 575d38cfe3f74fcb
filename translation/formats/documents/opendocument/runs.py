"""The spans of a paragraph as text and marks."""

import re
from collections.abc import Iterator

from translation.formats.documents.inline import Mark
from translation.formats.documents.opendocument.names import full
from translation.formats.documents.opendocument.styles import Styles
from translation.formats.documents.ruby import Ruby
from translation.formats.documents.runs import HIDDEN_LABEL, Group, Item, Markup, Piece, Style, Text
from translation.formats.safe_xml import Element, local_name, text_of

_SPACE = re.compile(r"[ \t\r\n]+")
_MOST_SPACES = 1000
_UNSEEN = re.compile(
    r".*-(asian|complex)|.*rsid|language|country|script|rfc-language-tag|letter-kerning|hyphen.*"
    r"|font-(charset|pitch|family-generic|style-name)|text-\w+(-through)?-(width|color|mode|type)"
    r"|use-window-font-color|opacity"
)
_NONE = frozenset({"normal", "none", "false", "transparent", "0% 100%"})
_LABELS = {
    "a": "link",
    "line-break": "line break",
    "note": "footnote",
    "annotation": "comment",
    "frame": "drawing",
    "custom-shape": "drawing",
    "change": "deleted text",
}
_NAMES = {
    ("font-weight", "bold"): ("bold", ""),
    ("font-style", "italic"): ("italic", ""),
    ("text-underline-style", "solid"): ("underline", ""),
}
CONTAINERS = frozenset({"a", "meta", "meta-field"})
# What these show is worked out anew whenever the file is opened.
_COMPUTED = re.compile(
    r"page-.*|.*date|.*time|.*-count|(file|sheet)-name|author-.*|.*creator|script"
)
_UNSEEN_MARKS = re.compile(r".*(-start|-end|mark)|change|tab|line-break|note|number|hidden-.*")


class SpanReader:
    """For one paragraph. A style's `run` is a span that names the nested styles, with spaces."""

    def __init__(self, paragraph: Element, styles: Styles, skips_hidden: bool) -> None:
        self._paragraph, self._styles, self._skips_hidden = paragraph, styles, skips_hidden
        self._inherited = styles.around(paragraph)
        self._after_space = True  # White space counts once, and not at the start.

    def items(self, parent: Element | None = None, names: tuple[str, ...] = ()) -> list[Item]:
        return list(self._items(self._paragraph if parent is None else parent, names))

    def _items(self, parent: Element, names: tuple[str, ...]) -> Iterator[Item]:
        style = self._style(names)
        yield from self._text(parent.text, style)
        for element in parent:
            yield from self._element(element, names, style)
            yield from self._text(element.tail, style)

    def _text(self, raw: str | None, style: Style) -> Iterator[Text]:
        text = _SPACE.sub(" ", raw or "").replace("\xad", "")
        if text := text.lstrip(" ") if self._after_space else text:
            self._after_space = text.endswith(" ")
            yield Text(text, style)

    def _element(self, element: Element, names: tuple[str, ...], style: Style) -> Iterator[Item]:
        name = local_name(element)
        is_text = bool(name) and element.tag.startswith(full("text:"))
        label = _LABELS.get(name, name)
        if name == "span":
            inner = (*names, *element.get(full("text:style-name"), "").split())
            if self._skips_hidden and self._styles.of_spans(inner).get("display") == "none":
                self._after_space = False
                yield Mark(HIDDEN_LABEL, payload=Markup([Piece(element)]))
            else:
                yield from self._items(element, inner)
        elif name == "s":
            spaces = element.get(full("text:c"), "1")
            self._after_space = False
            yield Text(" " * min(int(spaces[:9]) if spaces.isdecimal() else 1, _MOST_SPACES), style)
        elif is_text and _holds_words(element, name):
            mark = Mark(f"<{label}>", f"</{label}>", Markup([], [], element, style))
            yield Group(mark, self.items(element, names))
        elif name and name != "soft-page-break":
            is_words = is_text and not _UNSEEN_MARKS.fullmatch(name)
            mark = Mark(
                f"<{label}/>",
                payload=Markup([Piece(element, style.run)]),
                placeholder=is_words,
                ordered=name.endswith(("-start", "-end")),
            )
            self._after_space &= mark.ordered or name in ("bookmark", "change")
            base = element.find(full("text:ruby-base"))
            yield mark if base is None else Text(Ruby.of(text_of(base), mark), style)

    def _style(self, names: tuple[str, ...]) -> Style:
        shown = (
            _NAMES.get((key, value), (key, value))
            for key, value in self._styles.of_spans(names).items()
            if not _UNSEEN.fullmatch(key)
            and value != self._inherited.get(key, value if value in _NONE else "")
        )
        model = self._paragraph.makeelement(full("text:span"), {"names": " ".join(names)})
        return Style(tuple(sorted(shown)), model)


def _holds_words(element: Element, name: str) -> bool:
    """A link, or a field whose result has words."""
    if name in CONTAINERS:
        return bool((element.text or "").strip()) or element.find(".//{*}span") is not None
    is_field = len(element) == 0 and not (
        _COMPUTED.fullmatch(name) or _UNSEEN_MARKS.fullmatch(name)
    )
    return is_field and any(map(str.isalpha, element.text or ""))
