"""Keeping out candidates that are no translation of the segment.

Each test compares the candidates with one another, and asks for clear evidence: good short
translations can share next to nothing.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from engine.interfaces import Candidate
from engine.text.codes import plain
from engine.text.lemmas import has_lemmas, is_known

_MOST_CANDIDATES = 12
_LENGTH_RATIO = 1.7
_SLACK = 25  # characters added to both sides of a ratio, so that short texts may vary more
_FEWEST_WORDS = 4  # that show a text to be in another language
_WORD = re.compile(r"[^\W\d_]{3,}")
_LEFT_AS_IT_IS = re.compile(r"(?<!\S)(?:[#@]|https?://)\S+")

_is_known = lru_cache(maxsize=1 << 16)(is_known)


class _Text(NamedTuple):
    origin: str
    text: str
    new_words: list[str]  # those not in the source: names are in no dictionary


def screen(source: str, candidates: Sequence[Candidate], language: str) -> list[Candidate]:
    """The candidates worth packing, in order. Of those that hold any text, some always pass."""
    original = plain(source).lower()
    copied, texts = set(_WORD.findall(original)), {}
    for each in candidates:
        text = plain(each.text).lower()
        if original.strip() and text.strip():
            new_words = [word for word in _WORD.findall(text) if word not in copied]
            texts[each] = _Text(each.origin, text, new_words)
    for test in (_in_language, _translated, _usual_length, _near_the_others):
        if len(texts) > 1:
            passed = zip(texts, test(original, list(texts.values()), language), strict=True)
            texts = {each: texts[each] for each, fine in passed if fine} or texts
    return _best_variants(list(texts))


def _in_language(source: str, texts: list[_Text], language: str) -> list[bool]:
    if not has_lemmas(language):
        return [True] * len(texts)
    unknown = [sum(not _is_known(word, language) for word in each.new_words) for each in texts]
    known = [
        1 - n / len(t.new_words) if t.new_words else 0 for n, t in zip(unknown, texts, strict=True)
    ]
    return [
        count < _FEWEST_WORDS or share >= max(known) / 2
        for count, share in zip(unknown, known, strict=True)
    ]


def _translated(source: str, texts: list[_Text], language: str) -> list[bool]:
    """A copy of the source fails where most of the others have found words for it."""
    to_translate = len(_WORD.findall(_LEFT_AS_IT_IS.sub("", source)))
    usual = min(to_translate, median(len(each.new_words) for each in texts))
    return [usual < _FEWEST_WORDS / 2 or len(each.new_words) > usual / 4 for each in texts]


def _usual_length(source: str, texts: list[_Text], language: str) -> list[bool]:
    firsts = {each.origin: len(each.text) for each in reversed(texts)}
    usual = median([*firsts.values(), len(source)]) + _SLACK
    return [1 / _LENGTH_RATIO < (len(each.text) + _SLACK) / usual < _LENGTH_RATIO for each in texts]


def _near_the_others(source: str, texts: list[_Text], language: str) -> list[bool]:
    """A text about something else shares little with any other engine's."""
    grams = [(each.origin, _grams(each.text)) for each in texts]
    nearest = [
        max((_overlap(ours, theirs) for other, theirs in grams if other != origin), default=0)
        for origin, ours in grams
    ]
    return [each >= max(nearest) / 4 for each in nearest]


def _best_variants(candidates: list[Candidate]) -> list[Candidate]:
    """No engine loses its first variant to another's fifth."""
    origins = [each.origin for each in candidates]
    order = sorted(range(len(origins)), key=lambda at: origins[:at].count(origins[at]))
    return [candidates[at] for at in sorted(order[:_MOST_CANDIDATES])]


def _grams(text: str) -> set[str]:
    return {text[at : at + 5] for at in range(len(text) - 4)}


def _overlap(ours: set[str], theirs: set[str]) -> float:
    return (2 * len(ours & theirs) + _SLACK) / (len(ours) + len(theirs) + _SLACK)
