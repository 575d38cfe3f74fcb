"""What a scorer said of one candidate, carried over to texts that are like it."""

from collections.abc import Sequence

import numpy as np

from engine.analysis.source import Source
from engine.compiled import Floats
from engine.interfaces import Candidate, ScoredWord
from engine.text.matching import counterparts
from engine.text.tokens import Word, words_of

_SAME_WORD, _SAME_PLACE = 0.6, 0.2  # strengths of links: a name spelt alike still counts for more


class ScoredText:
    """Also an Aligner, since a scored word knows what it translates."""

    def __init__(self, candidate: Candidate, language: str) -> None:
        words = [word.identity for word in words_of(candidate.text, language)]
        # A stored candidate may have been cut into words by another release.
        self._words, self._scored = (words, candidate.words)
        if len(words) != len(candidate.words):
            self._words, self._scored = [], ()

    def of(self, words: Sequence[Word]) -> list[ScoredWord | None]:
        """None for a word that the scored candidate does not have in that place."""
        pairs = counterparts([word.identity for word in words], self._words)
        return [self._scored[at] if is_same else None for at, is_same in pairs]

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        links = np.zeros((len(source.tokens), len(words)), np.float32)
        starts = [token.start for token in source.tokens[1:]]
        pairs = counterparts([word.identity for word in words], self._words)
        for number, (word, (at, is_same)) in enumerate(zip(words, pairs, strict=True)):
            if not is_same and self._words.count(word.identity) == 1:  # it has moved
                at, is_same = self._words.index(word.identity), True
            if self._scored and (anchor := self._scored[at].anchor) >= 0:
                token = np.searchsorted(starts, anchor, side="right")
                links[token, number] = _SAME_WORD if is_same else _SAME_PLACE
        return links
