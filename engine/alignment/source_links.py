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


class SoftLinks(NamedTuple):
    evidence: Floats  # [token, word], the aligner's links
    likelihood: Floats  # [token, word], those weighed by nearness to the expected place
    expected: Floats


class SourceLinks(NamedTuple):
    token: Ints  # [word], a position in the source
    evidence: Floats  # [word], from 0 to 1
    expected: Floats  # [word], the position that the landmarks suggest
    soft: SoftLinks | None = None


def link(source: Source, text: str, tokens: Sequence[Token], aligner: Aligner) -> SourceLinks:
    """Neither the source nor the translation may be without tokens."""
    if not fits(source, tokens):
        expected = _between_landmarks(source, tokens)
        return SourceLinks(expected.round().astype(np.int64), np.zeros(len(tokens)), expected)
    evidence, likelihood, expected = soft = soft_links(source, tokens, aligner)
    if "<g" in text:
        same = _enclosing(source.text, source.tokens)[:, None] == _enclosing(text, tokens)
        likelihood = likelihood * (1 + _SAME_CODES * same)
    best = likelihood.argmax(axis=0)
    return SourceLinks(best, evidence[best, np.arange(len(tokens))], expected, soft)


def fits(source: Source, tokens: Sequence[Token]) -> bool:
    """Whether a table of every token against every word is small enough to make."""
    return 0 < len(source.tokens) * len(tokens) <= _MOST_CELLS


def soft_links(source: Source, tokens: Sequence[Token], aligner: Aligner) -> SoftLinks:
    expected = _between_landmarks(source, tokens)
    evidence = aligner.links(source, [token.word for token in tokens])
    nearness = 1 / (1 + ((np.arange(len(source.tokens))[:, None] - expected) / _REACH) ** 2)
    return SoftLinks(evidence, (evidence + _NO_EVIDENCE) * nearness, expected)


def _between_landmarks(source: Source, tokens: Sequence[Token]) -> Floats:
    ours, theirs = [word.key for word in source.words], [token.word.key for token in tokens]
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
