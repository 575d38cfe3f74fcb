"""A source segment, analysed once for all target languages."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from engine.chart.graph import SourceText
from engine.text.sentences import split_sentences
from engine.text.tokens import Token, Word, tokenise


@dataclass(frozen=True)
class Source:
    text: str
    language: str
    tokens: tuple[Token, ...]
    sentences: tuple[range, ...]  # of token positions

    @cached_property
    def words(self) -> list[Word]:
        return [token.word for token in self.tokens]

    @property
    def for_chart(self) -> SourceText:
        return SourceText(self.text, tuple(self.tokens[each[0]].start for each in self.sentences))


def analyse(coded: str, language: str) -> Source:
    tokens = tuple(tokenise(coded, language))
    starts = [token.start for token in tokens]
    cuts = {bisect_left(starts, start) for start, _ in split_sentences(coded, language)}
    cuts |= {0, len(tokens), *_around_outer_codes(tokens), *_around_breaks(tokens)}
    return Source(coded, language, tokens, tuple(range(*each) for each in pairwise(sorted(cuts))))


def _around_breaks(tokens: tuple[Token, ...]) -> Iterator[int]:
    """The splitter takes a code for a word, and so misses the end in `It rains.<br>We stay.`"""
    words = [token.word for token in tokens]
    for start in (at for at in range(2, len(words)) if words[at].is_code):
        end = next((at for at in range(start, len(words)) if not words[at].is_code), start)
        mark = start - 1 - (words[start - 1].identity in "\"')")
        follows_end = words[mark].text in (".", "!", "?", "...", "…") and mark > 0
        touches = "" in (words[start - 1].after, words[start].before)
        if follows_end and touches and words[end].text[0].isupper():
            yield from (start, end)


def _around_outer_codes(tokens: tuple[Token, ...]) -> list[int]:
    """Codes stuck to either end of a segment are markup, not words, and must stay at that end."""
    first, last = 0, len(tokens)
    while first + 1 < last and tokens[first].word.is_code and _touch(tokens, first):
        first += 1
    while last - 1 > first and tokens[last - 1].word.is_code and _touch(tokens, last - 2):
        last -= 1
    return [first, last]


def _touch(tokens: tuple[Token, ...], left: int) -> bool:
    return tokens[left].word.after == "" or (
        tokens[left + 1].word.is_code and tokens[left + 1].word.before == ""
    )
