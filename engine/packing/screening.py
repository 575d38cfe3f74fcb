"""Keeping out candidates that are no translation of the segment."""

from collections.abc import Sequence
from functools import lru_cache
from statistics import median

from engine.analysis.source import Source
from engine.packing.candidate import Candidate
from engine.text.codes import plain
from engine.text.lemmas import has_lemmas, is_known

_MOST_CANDIDATES = 12
_LENGTH_RATIO = 1.7
_LENGTH_SLACK = 25  # characters, since short texts vary more
_FEWEST_WORDS = 3  # that say anything about a text's language
_BEHIND = 0.5  # of what the others reach


def screen(source: Source, candidates: Sequence[Candidate], language: str) -> list[Candidate]:
    """Each test compares the candidates with one another, so some always pass it."""
    has_text = bool(plain(source.text).strip())
    kept = [each for each in dict.fromkeys(candidates) if has_text and plain(each.text).strip()]
    for test in (_in_language, _translated, _usual_length, _near_the_others):
        if len(kept) > 1:
            passed = test(
                plain(source.text),
                [each._replace(text=plain(each.text)) for each in kept],
                language,
            )
            kept = [each for each, fine in zip(kept, passed, strict=True) if fine] or kept
    return _best_variants(kept)


def _in_language(source: str, candidates: list[Candidate], language: str) -> list[bool]:
    """Judged by the words that are not the source's, since names are in no dictionary."""
    if not has_lemmas(language):
        return [True] * len(candidates)
    copied = set(_words(source))
    own = [[w for w in _words(each.text) if w not in copied and len(w) > 2] for each in candidates]
    known = [sum(_is_known(w, language) for w in words) / max(1, len(words)) for words in own]
    return [
        len(words) < _FEWEST_WORDS or share >= _BEHIND * max(known)
        for words, share in zip(own, known, strict=True)
    ]


def _translated(source: str, candidates: list[Candidate], language: str) -> list[bool]:
    copied = set(_words(source))
    if len(copied) < _FEWEST_WORDS:
        return [True] * len(candidates)
    new = [sum(word not in copied for word in _words(each.text)) for each in candidates]
    return [count >= _BEHIND**2 * max(new) for count in new]


def _usual_length(source: str, candidates: list[Candidate], language: str) -> list[bool]:
    firsts = {each.origin: len(each.text) for each in reversed(candidates)}
    usual = median([*firsts.values(), len(source)]) + _LENGTH_SLACK
    ratios = [(len(each.text) + _LENGTH_SLACK) / usual for each in candidates]
    return [1 / _LENGTH_RATIO < ratio < _LENGTH_RATIO for ratio in ratios]


def _near_the_others(source: str, candidates: list[Candidate], language: str) -> list[bool]:
    """A text about something else shares little with any other engine's."""
    if len(source) < _LENGTH_SLACK:
        return [True] * len(candidates)
    grams = [(each.origin, _grams(each.text)) for each in candidates]
    nearest = [
        max((_overlap(ours, theirs) for other, theirs in grams if other != origin), default=0)
        for origin, ours in grams
    ]
    return [each >= _BEHIND**2 * max(nearest) for each in nearest]


def _best_variants(candidates: list[Candidate]) -> list[Candidate]:
    """No engine loses its first variant to another's fifth."""
    origins = [each.origin for each in candidates]
    order = sorted(range(len(origins)), key=lambda at: origins[:at].count(origins[at]))
    return [candidates[at] for at in sorted(order[:_MOST_CANDIDATES])]


def _words(text: str) -> list[str]:
    words = (word.strip(".,;:!?¿¡\"'„“”«»()") for word in text.lower().split())
    return [word for word in words if word.isalpha()]


def _grams(text: str) -> set[str]:
    lower = text.lower()
    return {lower[at : at + 4] for at in range(len(lower) - 3)}


def _overlap(ours: set[str], theirs: set[str]) -> float:
    return 2 * len(ours & theirs) / max(1, len(ours) + len(theirs))


_is_known = lru_cache(maxsize=1 << 16)(is_known)
