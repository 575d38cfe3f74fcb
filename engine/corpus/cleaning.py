"""Leaving out the sentence pairs that would teach a model the wrong thing."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from engine.alignment.aligner import Links
from engine.compiled import Flags
from engine.corpus.aligned_corpus import MOST_TOKENS
from engine.corpus.identical_tokens import find_identical
from engine.corpus.sentences import Sentences
from engine.text.codes import plain
from engine.text.lemmas import has_lemmas, is_known
from engine.text.sentences import split_sentences

Pair = tuple[str, str]

_INNER_STOP = re.compile(r"[.!?][^\s.!?]* |[。！？].")
_LENGTH_RATIO, _LENGTH_SLACK = 2.5, 6
_WORDS_TO_JUDGE = 4
_PAIRS_TO_JUDGE_LINKS = 300
_COMMON = 20


def distinct_pairs(pairs: Iterable[Pair], dropped: Counter[str]) -> list[Pair]:
    kept: dict[Pair, None] = {}
    for source, target in pairs:
        pair = source.strip(), target.strip()
        if not (plain(source).strip() and plain(target).strip()):
            dropped["empty"] += 1
        elif pair in kept:
            dropped["repeated"] += 1
        else:
            kept[pair] = None
    return list(kept)


def sentence_pairs(pair: Pair, source_language: str, target_language: str) -> Iterator[Pair]:
    """A pair of paragraphs comes apart if both have the same number of sentences."""
    source, target = pair
    if _INNER_STOP.search(source) and _INNER_STOP.search(target):
        ours = [source[start:end] for start, end in split_sentences(source, source_language)]
        theirs = [target[start:end] for start, end in split_sentences(target, target_language)]
        if len(ours) == len(theirs):
            yield from zip(ours, theirs, strict=True)
            return
    yield pair


def faults(source: Sentences, target: Sentences) -> dict[str, Flags]:
    """[sentence] for each fault that shows before alignment."""
    longer = np.maximum(source.lengths, target.lengths)
    shorter = np.minimum(source.lengths, target.lengths)
    in_source, in_target = find_identical(source, target)
    words, changed = _words(target), _words(target)
    changed[in_target] = False
    untranslated = (target.count_each(words) >= _WORDS_TO_JUDGE) & (target.count_each(changed) == 0)
    source_changed = _words(source)
    source_changed[in_source] = False
    return {
        "too long": longer > MOST_TOKENS,
        "untranslated": _unless_usual(untranslated),
        "in the wrong language": _foreign(source, source_changed) | _foreign(target, changed),
        "misaligned": (shorter == 0)
        | _unless_usual(longer > _LENGTH_RATIO * shorter + _LENGTH_SLACK),
    }


def poorly_linked(source: Sentences, target: Sentences, links: Links) -> Flags:
    """[sentence]: far fewer of its words are surely linked than is usual in this corpus."""
    sentences = len(source.lengths)
    if sentences < _PAIRS_TO_JUDGE_LINKS:
        return np.zeros(sentences, np.bool_)
    # Articles and full stops find a partner in any sentence, so a link counts by its rarity.
    seen = np.bincount(source.key)[source.key]
    rarity, belief = np.log(sentences / seen).clip(0.1, 4), np.zeros(len(source.key))
    # A common word that is linked to some word here and nowhere else proves nothing.
    pairs = source.key[links.source].astype(np.int64) << 32 | target.key[links.target]
    _, pair, repeats = np.unique(pairs, return_inverse=True, return_counts=True)
    telling = (repeats[pair] > 1) | (seen[links.source] < _COMMON)
    np.maximum.at(belief, links.source, links.belief * np.where(telling, 1, 0.3))
    share = np.bincount(source.sentence, belief * rarity) / np.bincount(source.sentence, rarity)
    return (share < 0.4 * np.median(share)) & (source.lengths >= _WORDS_TO_JUDGE)


def _words(side: Sentences) -> Flags:
    return np.array([key.isalpha() for key in side.keys], np.bool_)[side.key]


def _foreign(side: Sentences, judged: Flags) -> Flags:
    if not has_lemmas(side.language):
        return np.zeros(len(side.lengths), np.bool_)
    # Dictionaries hold most short strings, and lack most long compounds.
    telling = np.array([2 < len(key) < 11 for key in side.keys], np.bool_)[side.key] & judged
    known = np.array([is_known(key, side.language) for key in side.keys], np.bool_)[side.key]
    words, strange = side.count_each(telling), side.count_each(telling & ~known)
    return _unless_usual((words >= _WORDS_TO_JUDGE) & (strange > 0.55 * words))


def _unless_usual(flags: Flags) -> Flags:
    """What most of a corpus does is its nature, such as a dialect, and no fault."""
    return flags & (2 * flags.sum() < len(flags))
