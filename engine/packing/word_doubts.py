"""How likely a revisor is to change each word: from a model's scores and the engines' agreement.

The weights are regressions, which `benchmarks/neural_weights.py` fits.
"""

from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import Indel

from engine.analysis.source import Source
from engine.compiled import Floats
from engine.interfaces import Candidate
from engine.origins import PRETRAINED
from engine.text.lemmas import has_lemmas, is_known
from engine.text.tokens import words_of

_MOST_SURPRISE = 8  # beyond this, a word is one that the model does not know
_OF_WORDS = 0.25  # the share of a segment's doubt that its words decide, with engines' agreement
_LONG_TEXT = 40  # words
# A model is sure of its own draft by construction, so its scores mean something else there.
_OF_ITS_OWN = np.array(
    [
        1.67,
        -0.13,
        1.15,
        0.0,
        -0.25,
        1.46,
        -0.21,
        1.03,
        -0.07,
        -1.38,
        0.0,
        -0.19,
        0.16,
        -1.29,
        1.1,
        0.25,
        -1.56,
    ]
)
_OF_ANOTHER = np.array(
    [
        1.02,
        -0.16,
        0.0,
        0.38,
        0.55,
        0.06,
        -0.33,
        1.28,
        0.47,
        0.0,
        -0.51,
        1.44,
        2.41,
        0.66,
        -0.92,
        0.2,
        -3.89,
    ]
)
_OF_EDIT_RATE = np.array(
    [0.458, -0.149, 0.194, 0.083, 0.347, 0.294, 0.346, 0.059, 0.089, 0.146, 0.035, -0.171]
)


def word_doubts(
    source: Source, scored: Candidate, candidates: Sequence[Candidate], language: str
) -> tuple[tuple[str, float], ...]:
    """The scored candidate's words, each with its doubt."""
    words = [word.identity for word in words_of(scored.text, language)]
    if not words or len(words) != len(scored.words):
        return ()
    weights = _OF_ITS_OWN if scored.origin in PRETRAINED else _OF_ANOTHER
    doubts = 1 / (1 + np.exp(-doubt_features(source, scored, candidates, language) @ weights))
    if scored.origin not in PRETRAINED:
        # A fit to whole segments foretells their edit rate better than their words' doubts do.
        rate = max(0.01, edit_rate_features(source, scored, language) @ _OF_EDIT_RATE)
        doubts = (doubts * (_OF_WORDS + (1 - _OF_WORDS) * rate / doubts.mean())).clip(0, 1)
    return tuple(zip(words, doubts.round(2).tolist(), strict=True))


def doubt_features(
    source: Source, scored: Candidate, candidates: Sequence[Candidate], language: str
) -> Floats:
    """[word, feature]: those of the word, then their means over the text, then its size."""
    words = words_of(scored.text, language)
    surprise = np.clip([-word.score for word in scored.words], 0, _MOST_SURPRISE)
    is_capitalised = np.array([word.text[0].isupper() for word in words])
    originals = {word.text for word in source.words}
    is_copied = np.array([word.text.isalpha() and word.text in originals for word in words])
    is_foreign = [
        copied and _is_common(word.identity, source.language)
        for word, copied in zip(words, is_copied, strict=True)
    ]
    own = np.column_stack(
        [
            np.log1p(surprise),
            np.log1p(surprise) * is_capitalised,
            *_disagreement(scored, candidates, language),
            is_copied & ~is_capitalised,
            is_foreign,
            [not word.text[0].isalpha() for word in words],
        ]
    )
    names = np.mean([word.text[0].isupper() for word in source.words] or 0)
    whole = np.array([*own.mean(axis=0), names, np.log(min(len(words), _LONG_TEXT)), 1])
    return np.hstack([own, np.broadcast_to(whole, (len(words), len(whole)))])


def edit_rate_features(source: Source, scored: Candidate, language: str) -> Floats:
    """Mostly shares of the text's words: surprising ones, and those left untranslated."""
    words = [word.text for word in words_of(scored.text, language)]
    originals = [word.text for word in source.words]
    surprise = np.log1p(np.clip([-word.score for word in scored.words], 0, _MOST_SURPRISE))
    is_word = np.array([word.isalpha() for word in words])
    is_capitalised = np.array([word[0].isupper() for word in words])
    is_copied = is_word & [word in originals for word in words]
    is_foreign = [
        copied and _is_common(word, source.language) and not _is_common(word, language)
        for word, copied in zip(words, is_copied, strict=True)
    ]
    left = [word.capitalize() in words for word in originals if word.islower() and len(word) > 3]
    in_a_row = is_capitalised[1:] & is_capitalised[:-1]
    shares = [
        surprise,
        surprise * is_word,
        surprise * is_copied,
        surprise[1:] * surprise[:-1],  # one odd word may be a synonym; a run of them is a fault
        is_foreign,
        is_copied & ~is_capitalised,
        in_a_row & (is_copied[1:] ^ is_copied[:-1]),  # a name that is half translated
        in_a_row & ~(is_copied[1:] | is_copied[:-1]),  # a compound that is written apart
    ]
    likeness = Indel.normalized_similarity(" ".join(originals), " ".join(words))
    whole = [np.mean(left or 0), likeness**6, np.log(min(len(words), _LONG_TEXT)), 1]
    return np.array([*(np.sum(each) / len(words) for each in shares), *whole])


def _disagreement(
    scored: Candidate, candidates: Sequence[Candidate], language: str
) -> tuple[Floats, Floats]:
    """For each word, the shares of its engine's variants and of other engines that lack it."""
    words = [word.identity for word in words_of(scored.text, language)]
    lacking: dict[str, list[list[bool]]] = {scored.origin: []}
    for each in candidates:
        if each is not scored:
            theirs = {word.identity for word in words_of(each.text, language)}
            lacking.setdefault(each.origin, []).append([word not in theirs for word in words])
    none = [[False] * len(words)]
    variants = np.mean(lacking.pop(scored.origin) or none, axis=0)
    return variants, np.mean([np.all(own, axis=0) for own in lacking.values()] or none, axis=0)


def _is_common(word: str, language: str) -> bool:
    return len(word) > 3 and has_lemmas(language) and is_known(word, language)
