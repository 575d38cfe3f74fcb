"""A text file as stretches that are kept byte for byte, and slots that are translated."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol

from translation.formats.documents.inline import Close, Mark, Token
from translation.formats.documents.paragraphs import Paragraph
from translation.formats.documents.segments import Segment, Targets


class Slot(Protocol):
    segments: list[Segment]

    def write(self, targets: Targets) -> str:
        """The text with its targets, or exactly as it was if it has none."""


Template = Sequence[str | Slot]
Placed = tuple[int, int, str | Slot]  # a start and an end in the text, and what stands there


def render(template: Template, targets: Targets) -> str:
    return "".join(part if isinstance(part, str) else part.write(targets) for part in template)


def segments_of(template: Template) -> list[Segment]:
    return [segment for part in template if not isinstance(part, str) for segment in part.segments]


def fill(text: str, slots: Iterable[Placed]) -> Iterator[str | Slot]:
    """A template of the text, given its slots in order."""
    position = 0
    for start, end, slot in slots:
        yield text[position:start]
        yield slot
        position = end
    yield text[position:]


class Nested(NamedTuple):
    """The payload of a mark that has text of its own, such as an image's description."""

    start: Template
    end: Template = ()


class Prose:
    """A slot for a paragraph. `spell` writes tokens in the syntax of the file."""

    __slots__ = ("_nested", "_paragraph", "_raw", "_spell", "segments")

    def __init__(
        self,
        paragraph: Paragraph,
        raw: str,
        spell: Callable[[list[Token]], str],
        tokens: Iterable[Token] = (),
    ) -> None:
        self._paragraph, self._raw, self._spell = paragraph, raw, spell
        self._nested = [
            mark for mark in tokens if isinstance(mark, Mark) and isinstance(mark.payload, Nested)
        ]
        inner = [part for mark in self._nested for side in mark.payload for part in side]
        self.segments = paragraph.segments + segments_of(inner)

    def write(self, targets: Targets) -> str:
        if not any(segment.id in targets for segment in self.segments):
            return self._raw
        written: dict[Token, Token] = {}
        for mark in self._nested:
            start, end = (render(side, targets) for side in mark.payload)
            written[mark] = translated = replace(mark, start=start, end=end or mark.end)
            written[Close(mark)] = Close(translated)
        return self._spell([written.get(t, t) for t in self._paragraph.translate(targets)])


class TextDocument:
    def __init__(self, template: Iterable[str | Slot], encode: Callable[[str], bytes]) -> None:
        self._template, self._encode = list(template), encode
        self.segments = segments_of(self._template)

    def write(self, targets: Targets) -> bytes:
        return self._encode(render(self._template, targets))
