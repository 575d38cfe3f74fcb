"""Whether a translation is likely to overflow its box on a slide. No font is measured."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from translation.formats.documents.omissions import excerpt
from translation.formats.documents.scripts import is_unspaced

# In ems: a mean character of a proportional font, and a line.
_CHARACTER_WIDTH, _LINE_HEIGHT = 0.5, 1.2
# The estimate is rough, so the text must be this much over both the box and its source.
_MARGIN = 1.2


class Line(NamedTuple):
    """A paragraph, or the part of one between two line breaks."""

    text: str
    size: float  # in points


class Box(NamedTuple):
    """Its inner size is in points."""

    place: str
    width: float
    height: float
    wraps: bool = True

    def fill(self, lines: Iterable[Line]) -> float:
        """The share of the box that the lines need."""
        widths = [(_width(line), line.size) for line in lines]
        if self.width <= 0 or not widths:
            return 0
        if not self.wraps:
            return max(width for width, _ in widths) / self.width
        rows = sum(max(1, math.ceil(width / self.width)) * size for width, size in widths)
        return rows * _LINE_HEIGHT / max(self.height, 1)

    def warning(self, before: list[Line], after: list[Line]) -> str:
        needed = self.fill(after)
        if needed <= _MARGIN * max(1, self.fill(before)):
            return ""
        start = excerpt(" ".join(line.text for line in after))
        return f"{self.place}: {start} needs about {needed:.1f} times the room that its box has."


def _width(line: Line) -> float:
    return line.size * sum(1 if is_unspaced(sign) else _CHARACTER_WIDTH for sign in line.text)


def number(text: str | None, default: float = 0) -> float:
    """A size from a file, which may be missing or nonsense."""
    try:
        value = float(text or default)
    except ValueError:
        return default
    return value if abs(value) < 1e12 else default
