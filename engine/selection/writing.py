"""Writing a reading out as a person would type it."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from engine.chart.building import Anchored
from engine.chart.graph import NO_ANCHOR, Chart, SourceText
from engine.selection.code_placement import boundary_for, place_pairs
from engine.text.codes import plain
from engine.text.shapes import capitalised, first_word
from engine.text.tokens import NARROW_GAPS, SPACE, Token, Word, gap, tokenise

# White space that lays a text out, and that the translation should therefore keep.
_LAYOUT = re.compile(r"(?<=\S)(?:\s*[\t\n\r]\s*| {2,})(?=\S)")


class Written(NamedTuple):
    text: str
    tokens: list[Token]


def write(chart: Chart, reading: Sequence[Anchored]) -> Written:
    for wording in chart.source.wordings:
        tokens = tokenise(wording, chart.language)
        if [token.word.key for token in tokens] == [word.key for word, _ in reading]:
            return Written(wording, tokens)
    source, anchors = chart.source.text, _filled([anchor for _, anchor in reading])
    words, tags = cased(chart.source, reading), place_pairs(source, anchors)
    visible = plain(source)
    leading = visible[: len(visible) - len(visible.lstrip())]
    gaps = [leading, *(typed_gap(*pair) for pair in pairwise(words))]
    for space in _LAYOUT.finditer(source):
        if 0 < (position := boundary_for(space.start(), anchors, range(len(words)))) < len(words):
            gaps[position] = space[0]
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
    bounds = [*source.sentence_starts[1:], len(source.text)]
    sentences, latest = [], 0
    for _, anchor in reading:
        latest = max(latest, bisect_right(bounds, anchor))
        sentences.append(latest)
    words: list[Word] = []
    for number, group in groupby(zip(sentences, reading, strict=True), key=lambda pair: pair[0]):
        original = source.text[bounds[number - 1] if number else 0 : bounds[number]]
        words += _cased_like(plain(original), [word for _, (word, _) in group])
    return words


def _cased_like(original: str, words: list[Word]) -> list[Word]:
    if (
        original.isupper()
        and sum(len(word) > 1 and word.isalpha() for word in original.split()) > 1
    ):
        return [w._replace(text=w.text.upper()) if w.text[0].isalpha() else w for w in words]
    first = first_word(words)
    letter = next((character for character in original if character.isalnum()), "a")
    if first is not None and not letter.islower():
        words[first] = capitalised(words[first])
    return words


def _filled(anchors: list[int]) -> list[int]:
    """A word that translates nothing in particular goes with the next one that does."""
    following = max(anchors, default=0)
    for position in reversed(range(len(anchors))):
        following = anchors[position] = (
            following if anchors[position] == NO_ANCHOR else anchors[position]
        )
    return anchors
