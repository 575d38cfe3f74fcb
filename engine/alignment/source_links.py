"""Which source token each word of a translation stands for.

The evidence is an aligner's links and the paired codes. Words that occur on both sides serve
as landmarks, and the rest are placed between them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from engine.analysis.source import Source
from engine.compiled import Floats, Ints
from engine.interfaces import Aligner
from engine.text.codes import find_codes
from engine.text.tokens import Token

_MOST_CELLS = 1 << 22  # beyond this, words are placed by the landmarks alone
_REACH = 5.0  # tokens from its expected place, over which evidence for a word fades
_NO_EVIDENCE = 0.02
_SAME_CODES = 1e6


class SourceLinks(NamedTuple):
    token: Ints  # [word], a position in the source
    evidence: Floats  # [word], from 0 to 1
    expected: Floats  # [word], the position that the landmarks suggest


def link(source: Source, text: str, tokens: Sequence[Token], aligner: Aligner) -> SourceLinks:
    """Neither the source nor the translation may be without tokens."""
    ours, theirs = [word.key for word in source.words], [token.word.key for token in tokens]
    expected = _between_landmarks(ours, theirs)
    if len(ours) * len(theirs) > _MOST_CELLS:
        return SourceLinks(expected.round().astype(np.int64), np.zeros(len(theirs)), expected)
    evidence = aligner.links(source, [token.word for token in tokens])  # [token, word]
    nearness = 1 / (1 + ((np.arange(len(ours))[:, None] - expected) / _REACH) ** 2)
    likelihood = (evidence + _NO_EVIDENCE) * nearness
    if "<g" in text:
        same = _enclosing(source.text, source.tokens)[:, None] == _enclosing(text, tokens)
        likelihood *= 1 + _SAME_CODES * same
    best = likelihood.argmax(axis=0)
    return SourceLinks(best, evidence[best, np.arange(len(theirs))], expected)


def _between_landmarks(ours: list[str], theirs: list[str]) -> Floats:
    landmarks = [
        (block.b + step, block.a + step)
        for block in Indel.opcodes(ours, theirs).as_matching_blocks()
        for step in range(block.size)
    ]
    words, tokens = zip((-1, -1), *landmarks, (len(theirs), len(ours)), strict=True)
    return np.interp(np.arange(len(theirs)), words, tokens).clip(0, len(ours) - 1)


def _enclosing(text: str, tokens: Sequence[Token]) -> Ints:
    """The number of the innermost pair of codes round each token, or -1."""
    starts = np.array([token.start for token in tokens])
    numbers, opened = np.full(len(tokens), -1), [-1]
    for code in find_codes(text):
        if code.kind == "open":
            opened.append(code.number)
        elif code.kind == "close" and len(opened) > 1:
            opened.pop()
        numbers[starts >= code.end] = opened[-1]
    return numbers
