"""Cutting a text that has no sentence ends into parts that can be translated."""

from collections.abc import Iterator

import regex

from engine.text.codes import CODE, ENTITY

Span = tuple[int, int]

_WHOLE = regex.compile(f"{CODE.pattern}|{ENTITY.pattern}")
# The best kind of place first. Each pattern searches backwards, and ends where the cut is.
_PLACES = [
    regex.compile(pattern, regex.REVERSE)
    for pattern in (
        r"\n|[.!?…;:؛؟।]\s|[。！？；：]",
        r"[,،)–—]\s|[，、]",
        r"[^\S\xa0\u2007\u202f]|\u200b",
        r"[^\u200d](?=[^\p{M}\u200d])",
    )
]
_MASK = "\u200d"  # the joiner, beside which nothing is cut


def split_clauses(coded: str, longest: int) -> Iterator[Span]:
    """Parts of at most `longest` characters, cut at clause ends, or else spaces, or else anywhere.

    No code, and no pair of codes, is cut: a pair that is too long is a part by itself.
    """
    text, start = _masked(coded), 0
    while len(text) - start > longest:
        end = _cut(text, start, longest)
        yield start, end
        start = end
    if start < len(text):
        yield start, len(text)


def _cut(text: str, start: int, longest: int) -> int:
    for places in _PLACES:
        if found := places.search(text, start + longest // 4, start + longest):
            return found.end()
    opening = text.find(_MASK, start, start + longest + 1)
    if opening > start and text[start:opening].strip():
        return opening
    rest = regex.compile(rf"\s*{_MASK}+[^\w\s{_MASK}]*").match(text, start)
    return rest.end() if rest else start + longest


def _masked(coded: str) -> str:
    """The text with joiners in place of all that must stay whole."""
    parts, position, depth = [], 0, 0
    for found in _WHOLE.finditer(coded):
        before = coded[position : found.start()]
        parts += [_MASK * len(before) if depth else before, _MASK * len(found[0])]
        depth += found[0].startswith("<g") - found[0].startswith("</g")
        position = found.end()
    return "".join(parts) + coded[position:]
