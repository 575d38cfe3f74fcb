"""Finds stored sentences in their paragraph, whatever was then taken for a placeholder."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence

from engine.text.codes import CODE, escape, find_codes
from translation.formats.documents.inline import Codes
from translation.formats.documents.segments import Segment

_UNKNOWN = "\ufffc"  # stands for markup that has no spelling


def locate(
    sentences: Sequence[Segment], paragraph: str, codes: Codes
) -> Iterator[tuple[str, tuple[int, int]]]:
    """The id and span in the coded paragraph of each sentence that is there, in order."""
    if not sentences:
        return
    # The JSON lines of `extract` have codes without their markup.
    is_blind = any(CODE.search(each.source) and not each.codes for each in sentences)
    spelling, position = _Spelling(paragraph, {} if is_blind else codes.labels), 0
    for sentence in sentences:
        wanted = _Spelling(sentence.source, {} if is_blind else sentence.codes).text
        if span := spelling.find(wanted, position):
            position = span[1]
            yield sentence.id, (spelling.offset(span[0], False), spelling.offset(span[1], True))


class _Spelling:
    """Coded text with the markup in place of its codes, and plain spaces."""

    def __init__(self, coded: str, labels: Mapping[str, str]) -> None:
        self._codes = list(find_codes(coded))
        self._starts: list[int] = []
        self._ends: list[int] = []
        parts, position, length = [], 0, 0
        for code in self._codes:
            parts += [coded[position : code.start], escape(labels.get(code.tag) or _UNKNOWN)]
            self._starts.append(length + len(parts[-2]))
            self._ends.append(length := self._starts[-1] + len(parts[-1]))
            position = code.end
        self.text = re.sub(r"\s", " ", "".join(parts) + coded[position:])

    def find(self, wanted: str, position: int) -> tuple[int, int] | None:
        """A place between codes is best: a link's title may well repeat its text."""
        first = start = self.text.find(wanted, position)
        while start >= 0 and (self._is_in_code(start) or self._is_in_code(start + len(wanted))):
            start = self.text.find(wanted, start + 1)
        start = max(first, start)
        return (start, start + len(wanted)) if start >= 0 and wanted else None

    def offset(self, place: int, is_end: bool) -> int:
        """The same place in the coded text. A span that cuts a code takes all of it."""
        before = bisect_right(self._ends, place)
        if self._is_in_code(place):
            return self._codes[before].end if is_end else self._codes[before].start
        return self._codes[before - 1].end + place - self._ends[before - 1] if before else place

    def _is_in_code(self, place: int) -> bool:
        return bisect_left(self._starts, place) > bisect_right(self._ends, place)
