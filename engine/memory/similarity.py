"""How alike two source segments are, in percent."""

import heapq
from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from rapidfuzz.distance import Levenshtein

from engine.memory.words import ANY_NUMBER, WORD, comparable, visible, written_words
from engine.text.codes import CODE

FUZZY_MINIMUM = 75

_CASE_PENALTY = 1
_PUNCTUATION_PENALTY = 1
_NUMBER_PENALTY = 2
_CODE_PENALTY = 2

Key = TypeVar("Key")


class SourceMatch(NamedTuple, Generic[Key]):
    key: Key
    source: str
    percent: int


def best_matches(
    text: str,
    candidates: Iterable[tuple[Key, str]],
    minimum: int = FUZZY_MINIMUM,
    limit: int = 5,
) -> list[SourceMatch[Key]]:
    """The closest of the (key, source) candidates. Equals stay in the order given."""
    query = _Segment(text)
    matches = (
        SourceMatch(key, source, percent)
        for key, source in candidates
        if (percent := _percent(query, _Segment(source), minimum)) >= minimum
    )
    return heapq.nlargest(limit, matches, key=lambda match: match.percent)


class _Segment:
    def __init__(self, coded: str) -> None:
        self.coded = coded
        self.text = visible(coded)
        self.written = written_words(self.text)
        self.words = [comparable(word) for word in self.written]

    def punctuation(self) -> str:
        return "".join(WORD.sub("", self.text).split())


def _percent(first: _Segment, second: _Segment, minimum: int) -> int:
    """The share of words that need no edit, less small penalties. Only equal texts get 100.

    Below `minimum`, penalties are not worth working out.
    """
    if first.coded == second.coded:
        return 100
    length = max(len(first.words), len(second.words))
    percent = 100 * (length - Levenshtein.distance(first.words, second.words)) // length
    if percent < minimum:
        return percent
    return max(0, min(99, percent - _penalty(first, second)))


def _penalty(first: _Segment, second: _Segment) -> int:
    respelled = {
        first.words[block.a + offset]
        for block in Levenshtein.editops(first.words, second.words).as_matching_blocks()
        for offset in range(block.size)
        if first.written[block.a + offset] != second.written[block.b + offset]
    }
    return (
        _CASE_PENALTY * bool(respelled - {ANY_NUMBER})
        + _NUMBER_PENALTY * (ANY_NUMBER in respelled)
        + _PUNCTUATION_PENALTY * (first.punctuation() != second.punctuation())
        + _CODE_PENALTY * (CODE.findall(first.coded) != CODE.findall(second.coded))
    )
