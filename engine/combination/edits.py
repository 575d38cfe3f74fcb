"""Replacing some words of a draft: finding such edits, and making them in coded text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel

from engine.selection.writing import spell, typed_gap
from engine.text.tokens import Token, Word

_MOST_BETWEEN = 2  # words that two differences may share and still be one edit, as in a move
_CODES_AROUND_GAP = re.compile(r"((?:</g\d+>)*)[ \xa0\u202f]*((?:<g\d+>)*)")


class Edit(NamedTuple):
    """The draft's words from `start` to `stop` give way to `words`."""

    start: int
    stop: int
    words: tuple[Word, ...]

    @property
    def key(self) -> tuple[int | str, ...]:
        """The same whatever the spacing."""
        return self.start, self.stop, *(word.text for word in self.words)

    def made_in(self, words: Sequence[Word]) -> list[Word]:
        return [*words[: self.start], *self.words, *words[self.stop :]]

    def touches(self, other: "Edit") -> bool:
        return self.start <= other.stop and other.start <= self.stop


def differences(draft: Sequence[Word], other: Sequence[Word]) -> list[tuple[range, range]]:
    """The stretches of each in which they differ, if only in case."""
    blocks = Indel.opcodes(*([word.text for word in words] for words in (draft, other)))
    found, ours, theirs = [], 0, 0
    for same in blocks.as_matching_blocks():
        if (ours, theirs) != (same.a, same.b):
            found.append((range(ours, same.a), range(theirs, same.b)))
        ours, theirs = same.a + same.size, same.b + same.size
    return found


def edits_towards(draft: Sequence[Word], other: Sequence[Word]) -> Iterator[Edit]:
    """Each difference, its first and its last word alone, neighbours together, and all at once."""
    found = differences(draft, other)
    spans = [(each, each) for each in found] + [(found[0], found[-1]) for _ in found[2:3]]
    spans += [(a, b) for a, b in pairwise(found) if b[0].start - a[0].stop <= _MOST_BETWEEN]
    for first, last in spans:
        yield Edit(first[0].start, last[0].stop, tuple(other[first[1].start : last[1].stop]))
    for ours, theirs in found:
        if ours and theirs and len(ours) + len(theirs) > 2:
            yield from (Edit(ours[at], ours[at] + 1, (other[theirs[at]],)) for at in (0, -1))


def can_be_made(text: str, tokens: Sequence[Token], edit: Edit) -> bool:
    """Codes, line breaks and the words beside them stay where they are."""
    old = tokens[edit.start : edit.stop]
    if any(word.is_code for word in (*edit.words, *(token.word for token in old))):
        return False
    gaps = [
        text[a.end : b.start] for a, b in pairwise(tokens[max(0, edit.start - 1) : edit.stop + 1])
    ]
    if not all(map(_CODES_AROUND_GAP.fullmatch, gaps)):
        return False
    if edit.words:
        return not old or "<" not in text[old[0].start : old[-1].end]
    before = tokens[edit.start - 1].end if edit.start else 0
    after = tokens[edit.stop].start if edit.stop < len(tokens) else len(text)
    return len(old) < len(tokens) and "<" not in text[before:after]


def with_edits(text: str, tokens: Sequence[Token], edits: Iterable[Edit]) -> str:
    """For edits that `can_be_made`, of which none touches another."""
    for edit in sorted(edits, key=lambda each: -each.start):
        text = _with_edit(text, tokens, edit)
    return text


def _with_edit(text: str, tokens: Sequence[Token], edit: Edit) -> str:
    start, stop, words = edit
    left = tokens[start - 1] if start else None
    right = tokens[stop] if stop < len(tokens) else None
    begin, end = left.end if left else tokens[0].start, right.start if right else tokens[-1].end
    if not words:
        return (
            text[:begin] + (typed_gap(left.word, right.word) if left and right else "") + text[end:]
        )
    if start < stop:
        before, after = text[begin : tokens[start].start], text[tokens[stop - 1].end : end]
    else:
        before, after = _codes_around(text[begin:end])
    if left:
        before = typed_gap(left.word, words[0]).join(_codes_around(before))
    if right:
        after = typed_gap(words[-1], right.word).join(_codes_around(after))
    return text[:begin] + before + spell(words) + after + text[end:]


def _codes_around(gap: str) -> tuple[str, str]:
    """Those that close before the space, and those that open after it."""
    found = _CODES_AROUND_GAP.fullmatch(gap)
    return (found[1], found[2]) if found else (gap, "")
