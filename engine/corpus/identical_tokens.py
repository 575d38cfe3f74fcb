"""Tokens that stand unchanged in both sentences of a pair."""

import numpy as np

from engine.compiled import Ints
from engine.corpus.aligned_corpus import MOST_TOKENS
from engine.corpus.sentences import Sentences
from engine.corpus.vocabulary import is_number


def find_identical(source: Sentences, target: Sentences) -> tuple[Ints, Ints]:
    """The places of such tokens on each side. Repeated tokens pair up in order; 1,000 is 1.000."""
    spellings: dict[str, int] = {}
    numbers = [
        np.array([spellings.setdefault(_spelling(key), len(spellings)) for key in side.keys], int)
        for side in (source, target)
    ]
    ours, theirs = [
        _label(side.sentence.astype(np.int64) * len(spellings) + spelling[side.key])
        for side, spelling in zip((source, target), numbers, strict=True)
    ]
    _, in_source, in_target = np.intersect1d(ours, theirs, assume_unique=True, return_indices=True)
    return in_source, in_target


def _spelling(key: str) -> str:
    return "".join(filter(str.isdigit, key)) if is_number(key) else key


def _label(kinds: Ints) -> Ints:
    """Tell tokens of one kind apart by how many came before them."""
    order = np.argsort(kinds, kind="stable")
    earlier = np.empty_like(order)
    earlier[order] = np.arange(len(order)) - np.searchsorted(kinds[order], kinds[order])
    return kinds * MOST_TOKENS + earlier
