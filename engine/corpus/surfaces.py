"""The case and spacing in which a model writes each target word."""

import numpy as np

from engine.compiled import Ints
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.sentences import Sentences
from engine.text.shapes import SHAPES
from engine.text.tokens import NARROW_GAPS, SPACE, Word

# Above this share of capitals, a language capitalises its nouns.
_MANY_CAPITALS = 0.15
_LEAST_SHARE = 0.15


def mid_sentence_forms(target: Sentences) -> tuple[list[Word], Ints]:
    """Each token as it would be written inside a sentence, in one style of quotation marks."""
    inner = target.form[~target.is_first_word]
    usual = _commonest(target.key_of_form[inner], inner, len(target.keys))
    capital = np.array([word.text.istitle() for word in target.forms], np.bool_)
    capitalises_nouns = capital[inner].sum() > _MANY_CAPITALS * len(inner)
    inside, initial = [], []
    for word, number in zip(target.forms, usual[target.key_of_form].tolist(), strict=True):
        usually = target.forms[number] if number >= 0 else word
        inside.append(_tidy(usually if word.key in ('"', '"~') else word))
        if word.text[0].isupper() and (number >= 0 or not capitalises_nouns):
            lowered = word.text.lower() if word.text.istitle() else word.text
            word = word._replace(text=usually.text if number >= 0 else lowered)
        initial.append(_tidy(word))
    return inside + initial, target.form + len(inside) * target.is_first_word


def settle_surfaces(corpus: AlignedCorpus, vocabulary: int) -> Ints:
    """[word, shape]: its commonest surface as the translation of a token of that shape.

    Tokens of the corpus with a freak surface, like a capital after a colon, are given that one.
    """
    words, surfaces = corpus.target["word"], corpus.target["surface"]
    starts = np.repeat(corpus.source_starts[:-1], np.diff(corpus.target_starts))
    shapes = corpus.source["shape"][starts + corpus.target["anchor"]]
    table = _commonest(words * SHAPES + shapes, surfaces, vocabulary * SHAPES).reshape(-1, SHAPES)
    groups = words.astype(np.int64) * SHAPES + shapes
    _, kind, counts = np.unique(groups << 32 | surfaces, return_inverse=True, return_counts=True)
    is_freak = counts[kind] < _LEAST_SHARE * np.bincount(groups)[groups]
    surfaces[is_freak] = table[words, shapes][is_freak]
    return np.where(table < 0, _commonest(words, surfaces, vocabulary)[:, None], table)


def _tidy(word: Word) -> Word:
    before, after = (gap if gap in NARROW_GAPS else SPACE for gap in (word.before, word.after))
    return word._replace(before=before, after=after)


def _commonest(groups: Ints, values: Ints, size: int) -> Ints:
    """[group]: its commonest value, or -1 if it has none."""
    pairs, counts = np.unique(groups.astype(np.int64) << 32 | values, return_counts=True)
    pairs = pairs[np.argsort(counts, kind="stable")]
    commonest = np.full(size, -1, np.int32)
    commonest[pairs >> 32] = pairs & 0xFFFFFFFF
    return commonest
