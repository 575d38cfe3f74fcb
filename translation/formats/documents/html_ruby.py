"""HTML's `<ruby>` elements as their base text."""

from collections.abc import Iterable, Iterator

from translation.formats.documents.html_syntax import Piece, resolve_references, scan
from translation.formats.documents.html_tags import INLINE, SPACE
from translation.formats.documents.inline import Mark
from translation.formats.documents.ruby import Ruby

_READINGS = ("rt", "rp", "rtc")


def with_rubies(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """The same pieces, with one for the whole of each `<ruby>` that is closed in its block."""
    held: list[Piece] = []
    depth = 0
    for piece in pieces:
        depth += {"start": 1, "end": -1}[piece.kind] if piece.name == "ruby" else 0
        held.append(piece)
        if depth == 0 and len(held) > 1:
            held = [Piece("ruby", "".join(each.raw for each in held))]
        if depth <= 0 or (piece.name and piece.name not in INLINE and piece.name != "rtc"):
            yield from held
            held, depth = [], 0
    yield from held


def ruby_token(ruby: Piece) -> Ruby:
    base, is_reading = [], False
    for piece in scan(ruby.raw):
        if piece.name in (*_READINGS, "rb", "ruby"):
            is_reading = piece.kind == "start" and piece.name in _READINGS
        elif piece.kind == "text" and not is_reading:
            base.append(piece.raw.strip() if "\n" in piece.raw else piece.raw)
    return Ruby.of(resolve_references(SPACE.sub(" ", "".join(base))), Mark(ruby.raw))
