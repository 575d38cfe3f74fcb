"""Searching for a phrase whatever its case and accents."""

import re
import unicodedata
from functools import lru_cache

from engine.text.codes import CODE, ENTITY, escape, unescape

_PIECE = re.compile(rf"{CODE.pattern}|{ENTITY.pattern}|.", re.DOTALL)
# Letters and signs that Unicode does not take apart.
_PLAIN = str.maketrans(
    dict(zip("øłđħıð’‘‚“”„«»–—‐", 'oldhid\'\'\'"""""---', strict=True)) | {"œ": "oe", "æ": "ae"}
)
# Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel points, and invisible signs.
_IGNORED = re.compile("[\u0300-\u036f\u0591-\u05bd\u064b-\u0652\xad\u200b\u200e\u200f]")


def fold(coded: str) -> str:
    """The form to store beside a segment, and to search with `LIKE`."""
    return " ".join("".join(map(_folded, _PIECE.findall(coded))).split())


def fold_query(typed: str) -> str:
    return fold(escape(typed))


def occurrences(typed: str, coded: str) -> list[tuple[int, int]]:
    """Where a typed phrase stands in coded text, as offsets for highlighting."""
    words = fold_query(typed).split()
    if not words:
        return []
    folded = ""
    spans: list[tuple[int, int]] = []
    for piece in _PIECE.finditer(coded):
        letters = _folded(piece[0])
        folded += letters
        spans += [piece.span()] * len(letters)
        if spans and unicodedata.combining(piece[0][0]):
            spans[-1] = spans[-1][0], piece.end()
    found = re.finditer(r"\s+".join(map(re.escape, words)), folded)
    return [(spans[match.start()][0], spans[match.end() - 1][1]) for match in found]


@lru_cache(maxsize=2**16)
def _folded(piece: str) -> str:
    if CODE.fullmatch(piece):
        return " " if piece.startswith("<x") else ""
    letters = unicodedata.normalize("NFKD", unescape(piece)).casefold()
    return _IGNORED.sub("", unicodedata.normalize("NFKD", letters)).translate(_PLAIN)
