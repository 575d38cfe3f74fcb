"""The re-ranker: minimum Bayes risk, with edits as the loss and trust as the probability.

Any version may be the one that the revisor wants, in proportion to its share of the trust.
A version with more than half of it is therefore never overruled.
"""

import math
from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Indel, Levenshtein

from engine.packing.differences import Spelling

_LEAST_SUPPORT = 0.03  # the least trusted engine's wordings stay on offer
_CONFIDENCE = 0.5  # trust ranks wordings well, but overstates the odds between them
_TIE_BREAK = 0.01
_SURROUNDINGS = 30  # units on each side of a wording that are compared with it


class Reranker:
    def __init__(self, spellings: Sequence[Spelling], shares: Sequence[float]) -> None:
        self._texts, self._shares = [_as_text(each) for each in spellings], shares
        risks = [self._risk(text, self._texts) for text in self._texts]
        self.backbone = risks.index(min(risks))
        self._places = [_places(self._texts[self.backbone], text) for text in self._texts]

    def log_odds(self, span: range, wording: Spelling) -> float:
        """That the revisor wants this wording rather than what the backbone has in the span."""
        text, new = self._texts[self.backbone], _as_text(wording)
        start, stop = max(0, span.start - _SURROUNDINGS), min(len(text), span.stop + _SURROUNDINGS)
        others = [t[at[start] : at[stop]] for t, at in zip(self._texts, self._places, strict=True)]
        changed = text[start : span.start] + new + text[span.stop : stop]
        saved = self._risk(text[start:stop], others) - self._risk(changed, others)
        edits = max(1, Levenshtein.distance(text[span.start : span.stop], new))
        support = min(max((1 + saved / edits) / 2, _LEAST_SUPPORT), 1 - _LEAST_SUPPORT)
        return _CONFIDENCE * math.log(support / (1 - support)) - _TIE_BREAK

    def _risk(self, text: str, others: list[str]) -> float:
        pairs = zip(self._shares, others, strict=True)
        return sum(share * Levenshtein.distance(text, other) for share, other in pairs)


def _places(backbone: str, other: str) -> list[int]:
    """For each boundary in the backbone, the matching one in the other text."""
    starts = {block.src_start: block.dest_start for block in Indel.opcodes(backbone, other)}
    known = starts | {0: 0, len(backbone): len(other)}
    return (
        np.interp(range(len(backbone) + 1), list(known), list(known.values())).astype(int).tolist()
    )


def _as_text(spelling: Spelling) -> str:
    """Strings are compared several times faster than lists."""
    return "".join(map(chr, spelling))
