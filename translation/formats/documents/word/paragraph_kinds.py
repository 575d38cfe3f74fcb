"""Telling headings and list items from other paragraphs."""

from collections.abc import Iterable, Iterator

from translation.formats.documents.segments import heading_context
from translation.formats.documents.word.styles import attribute
from translation.formats.safe_xml import Element

_LEVELS = "012345678"  # the ninth is body text


class ParagraphKinds:
    """Gives a paragraph's kind by its name in HTML, or nothing for body text."""

    def __init__(self, styles: Iterable[Element]) -> None:
        self._styles = {attribute(style, "styleId"): style for style in styles}

    def __call__(self, paragraph: Element) -> str:
        holders = list(self._with_styles(paragraph))
        if (level := _setting(holders, "{*}pPr/{*}outlineLvl")) in set(_LEVELS):
            return heading_context(int(level) + 1)
        if _setting(holders, "{*}name") == "Title":  # stored in English, whatever Word's language
            return "h1"
        return "" if _setting(holders, "{*}pPr/{*}numPr/{*}numId") in ("", "0") else "li"

    def _with_styles(self, paragraph: Element) -> Iterator[Element]:
        """The paragraph, its style, and those that the style is based on."""
        yield paragraph
        name, seen = _setting([paragraph], "{*}pPr/{*}pStyle"), set()
        while name in self._styles and name not in seen:
            seen.add(name)
            yield self._styles[name]
            name = _setting([self._styles[name]], "{*}basedOn")


def _setting(holders: Iterable[Element], path: str) -> str:
    found = (holder.find(path) for holder in holders)
    return next((attribute(each, "val") for each in found if each is not None), "")
