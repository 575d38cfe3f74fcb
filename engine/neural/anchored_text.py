"""Text that remembers where each of its characters came from."""

from typing import NamedTuple


class AnchoredText(NamedTuple):
    """A text, and for each of its characters an offset into another."""

    text: str
    offsets: list[int]

    def __add__(self, other: "AnchoredText") -> "AnchoredText":  # type: ignore[override]
        return AnchoredText(self.text + other.text, self.offsets + other.offsets)

    def part(self, start: int, end: int | None = None) -> "AnchoredText":
        return AnchoredText(self.text[start:end], self.offsets[start:end])

    def replaced(self, start: int, end: int, text: str, offset: int) -> "AnchoredText":
        return self.part(0, start) + AnchoredText(text, [offset] * len(text)) + self.part(end)
