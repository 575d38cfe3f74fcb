"""The re-ranker: minimum Bayes risk, with edits as the loss and trust as the probability.

Any version may be the one that the revisor wants, in proportion to its share of the trust.
A version with more than half of it is therefore never overruled.
"""

import math
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from engine.packing.differences import Spelling

_LEAST_SUPPORT = 0.03  # the least trusted engine's wordings stay on offer
_TIE_BREAK = 0.01


class Reranker:
    def __init__(self, spellings: Sequence[Spelling], shares: Sequence[float]) -> None:
        self._texts, self._shares = [_as_text(each) for each in spellings], shares
        risks = [self._risk(text) for text in self._texts]
        self.backbone = risks.index(min(risks))
        self._least_risk = risks[self.backbone]

    def log_odds(self, span: range, wording: Spelling) -> float:
        """That the revisor wants this wording rather than what the backbone has in the span."""
        text, new = self._texts[self.backbone], _as_text(wording)
        saved = self._least_risk - self._risk(text[: span.start] + new + text[span.stop :])
        edits = max(1, Levenshtein.distance(text[span.start : span.stop], new))
        support = min(max((1 + saved / edits) / 2, _LEAST_SUPPORT), 1 - _LEAST_SUPPORT)
        return math.log(support / (1 - support)) - _TIE_BREAK

    def _risk(self, text: str) -> float:
        pairs = zip(self._shares, self._texts, strict=True)
        return sum(share * Levenshtein.distance(text, other) for share, other in pairs)


def _as_text(spelling: Spelling) -> str:
    """Strings are compared several times faster than lists."""
    return "".join(map(chr, spelling))
