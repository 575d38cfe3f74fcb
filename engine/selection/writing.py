"""Writing a reading out as a person would type it."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from engine.chart.building import Anchored
from engine.chart.graph import NO_ANCHOR, Chart, SourceText
from engine.selection.code_placement import boundary_for, place_pairs
from engine.text.codes import plain
from engine.text.shapes import CAPITALISED, CAPITALS, PLAIN, capitalised
from engine.text.tokens import NARROW_GAPS, SPACE, Token, Word, gap, tokenise

# White space that lays a text out, and that the translation should therefore keep.
_LAYOUT = re.compile(r"(?<=\S)(?:\s*[\t\n\r]\s*| {2,})(?=\S)")
_LONE_CODE = re.compile(r"<x\d+/>")


class Written(NamedTuple):
    text: str
    tokens: list[Token]


def write(chart: Chart, reading: Sequence[Anchored]) -> Written:
    for wording in chart.source.wordings:
        tokens = tokenise(wording, chart.language)
        if [token.word.key for token in tokens] == [word.key for word, _ in reading]:
            return Written(wording, tokens)
    source, anchors = chart.source.text, filled_anchors([anchor for _, anchor in reading])
    words, tags = cased(chart.source, reading), place_pairs(source, anchors)
    # A space beside a lone code lies inside the text, not at its edge.
    visible = plain(_LONE_CODE.sub("x", source))
    leading = visible[: len(visible) - len(visible.lstrip())]
    gaps = [leading, *(typed_gap(*pair) for pair in pairwise(words))]
    for layout in _LAYOUT.finditer(source):
        if 0 < (position := boundary_for(layout.start(), anchors, range(len(words)))) < len(words):
            gaps[position] = layout[0]
    text, tokens = "" if words else leading, []
    for word, space, before, after in zip(words, gaps, tags.before, tags.after, strict=False):
        text += space + before
        tokens.append(Token(word, len(text), len(text) + len(word.text)))
        text += word.text + after
    trailing = visible[len(visible.rstrip()) :] if visible.strip() else ""
    return Written(text + tags.before[-1] + trailing, tokens)


def spell(words: Sequence[Word]) -> str:
    rest = (typed_gap(left, right) + right.text for left, right in pairwise(words))
    return words[0].text + "".join(rest) if words else ""


def typed_gap(left: Word, right: Word) -> str:
    return between if (between := gap(left, right)) in NARROW_GAPS else SPACE


def cased(source: SourceText, reading: Sequence[Anchored]) -> list[Word]:
    """Each sentence starts with a capital, or is all in capitals, if its original is."""
    starts, shapes = _sentence_shapes(source)
    words, sentence, started = [], 0, False
    for word, anchor in reading:
        if sentence < len(starts) and anchor >= starts[sentence]:
            sentence, started = bisect_right(starts, anchor), False
        if shapes[sentence] == CAPITALS and word.text[0].isalpha():
            word = word._replace(text=word.text.upper())
        elif not started and word.text[0].isalnum():
            word, started = capitalised(word) if shapes[sentence] == CAPITALISED else word, True
        words.append(word)
    return words


@lru_cache(maxsize=64)
def _sentence_shapes(source: SourceText) -> tuple[tuple[int, ...], list[int]]:
    """Where each sentence but the first starts, and the case of each."""
    starts = source.sentence_starts[1:]
    bounds = pairwise([0, *starts, len(source.text)])
    return starts, [_shape(plain(source.text[start:end])) for start, end in bounds]


def _shape(sentence: str) -> int:
    # A single word in capitals is more likely an abbreviation.
    if sentence.isupper() and len(re.findall(r"[^\W\d]{2,}", sentence)) > 1:
        return CAPITALS
    letter = next((character for character in sentence if character.isalnum()), "a")
    return PLAIN if letter.islower() else CAPITALISED


def filled_anchors(anchors: list[int]) -> list[int]:
    """A word that translates nothing in particular goes with the next one that does."""
    anchors, following = anchors.copy(), max(anchors, default=0)
    for position in reversed(range(len(anchors))):
        following = anchors[position] = (
            following if anchors[position] == NO_ANCHOR else anchors[position]
        )
    return anchors
