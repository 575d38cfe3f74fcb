"""Runs of formatted text joined into few codes, for every format that stores text in runs.

Programs cut text into runs for reasons that nobody sees, such as revision ids and proofing marks.
Those cuts are dropped. Formatting becomes a pair only where it differs from the text around it.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from translation.formats.documents.inline import Close, Mark, Token
from translation.formats.safe_xml import Element

# The names that Word, DrawingML, OpenDocument and InDesign give to what shows on a space too.
_SHOWN_ON_SPACE = frozenset(
    {"u", "strike", "dstrike", "highlight", "shd", "bdr", "vanish", "link", "underline"}
    | {"text-line-through-style", "background-color", "StrikeThru"}
)
HIDDEN_LABEL = "<hidden text/>"
_NAMES = {
    "b": "bold",
    "i": "italic",
    "u": "underline",
    "sz": "size",
    "rFonts": "font",
    "rStyle": "style",
    "vertAlign": "position",
    "vanish": "hidden",
}

Properties = tuple[tuple[str, str], ...]


class Style(NamedTuple):
    """The properties that show, and a run that has them."""

    properties: Properties
    run: Element | None = None

    @property
    def label(self) -> str:
        names = (f"{_NAMES.get(name, name)} {value}".strip() for name, value in self.properties)
        return ", ".join(names) or "plain"

    @property
    def shows_on_space(self) -> bool:
        return any(name in _SHOWN_ON_SPACE for name, _ in self.properties)


class Piece(NamedTuple):
    """An element, and the run that it lay in, if it did."""

    element: Element
    run: Element | None = None


@dataclass(slots=True)
class Markup:
    """What a mark writes. Text inside a pair has its style, and goes into its container."""

    start: list[Piece] = field(default_factory=list)
    end: list[Piece] = field(default_factory=list)
    container: Element | None = None
    style: Style | None = None


class Text(NamedTuple):
    text: str
    style: Style


@dataclass(slots=True)
class Group:
    """A link, a field or the like, with what it holds."""

    mark: Mark
    items: list["Item"]


Item = Text | Mark | Group


def join_runs(items: list[Item]) -> tuple[list[Token], Style]:
    """The tokens, and the style of the text that lies in no pair."""
    base = _base_style([item for item in items if isinstance(item, Text)])
    tokens: list[Token] = []
    current, opened = base, None
    for item in items:
        style = _style_for(item, current) if isinstance(item, Text) else base
        if style.properties != current.properties:
            tokens += [Close(opened)] if opened else []
            current, opened = style, None
            if style.properties != base.properties:
                opened = Mark(
                    f"<{style.label}>",
                    f"</{style.label}>",
                    Markup(style=style),
                    required=False,
                    repeatable=True,
                )
                tokens.append(opened)
        if isinstance(item, Group):
            inside, item.mark.payload.style = join_runs(item.items)
            tokens += [item.mark, *inside, Close(item.mark)]
        else:
            tokens.append(item.text if isinstance(item, Text) else item)
    return tokens + ([Close(opened)] if opened else []), base


def _style_for(item: Text, current: Style) -> Style:
    is_unseen = item.text.isspace() and not (item.style.shows_on_space or current.shows_on_space)
    return current if is_unseen else item.style


def _base_style(texts: list[Text]) -> Style:
    """The plainest style, and of those the most used."""
    texts = [text for text in texts if text.text.strip()] or texts
    lengths: Counter[object] = Counter()
    for text in texts:
        lengths[text.style.properties] += len(text.text)
    styles = (text.style for text in texts)
    return min(styles, key=lambda s: (len(s.properties), -lengths[s.properties]), default=Style(()))
