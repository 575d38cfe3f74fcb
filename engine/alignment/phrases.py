"""Finding the words of a translation that stand for a phrase of its source."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.alignment.source_links import SoftLinks
from engine.analysis.source import Source
from engine.compiled import Flags, Floats
from engine.lexicon.compound_parts import parts_of
from engine.lexicon.inflection import compound_links
from engine.lexicon.word_classes import is_hyphen, word_classes
from engine.selection.code_placement import best_run
from engine.text.tokens import Word

_EVEN = 0.4  # the belief above which a word is better counted in
_FUNCTION_WORD = -0.05  # small enough to be bridged, where content words stand on both sides
_FROM_SOURCE = 0.5
_PART = 0.25  # the least link by which a token has a share in a compound


def gains(
    source: Source, inside: Flags, words: Sequence[Word], language: str, likelihood: Floats
) -> Floats:
    """[word]: above zero if it stands for the tokens `inside`, below if not.

    An article that the translation adds is linked to its noun, yet is no part of the phrase.
    """
    if inside.all():
        return np.full(len(words), 1 - _EVEN)
    odds = likelihood**2
    of_words = odds[inside].sum(axis=0) / odds.sum(axis=0)
    # A compound stands for several tokens, so each token's own choice of word counts too.
    of_tokens = (odds / odds.sum(axis=1, keepdims=True))[inside].max(axis=0)
    found = np.maximum(of_words, (1 - _FROM_SOURCE) * of_words + _FROM_SOURCE * of_tokens) - _EVEN
    ours = [word for word, is_inside in zip(source.words, inside, strict=True) if is_inside]
    limit = np.where([is_function_word(word, language) for word in words], _FUNCTION_WORD, 1)
    has_own = any(is_function_word(word, source.language) for word in (ours[0], ours[-1]))
    return found if has_own else np.minimum(found, limit)


def is_function_word(word: Word, language: str) -> bool:
    return word.key in word_classes(language).negative


class Place(NamedTuple):
    """The words that stand for a phrase, less any parts of a compound that stand for others."""

    words: range
    strength: float  # of the weakest link from the phrase's content words
    front: str = ""
    end: str = ""


def place_of(
    source: Source, phrase: range, words: Sequence[Word], language: str, links: SoftLinks
) -> Place | None:
    inside = np.isin(np.arange(len(source.tokens)), phrase)
    found = gains(source, inside, words, language, links.likelihood)
    # Marks are part of no phrase, though a hyphen may lie within one.
    found = np.where([word.text[0].isalnum() for word in words], found, _FUNCTION_WORD)
    free = {at for at, word in enumerate(words) if word.text[0].isalnum() or is_hyphen(words, at)}
    run = best_run(found.tolist(), range(len(words)), free)
    content = [at for at in phrase if _is_content(source, at)] or list(phrase)
    if not run:
        return None
    strength = float(links.evidence[content][:, run].max(axis=1).min())
    parts = parts_of(words[run[0]].text, language) if len(run) == 1 else ()
    before, after = (
        sum(_went_into(source, links, run[0], token) for token in side)
        for side in (range(phrase.start), range(phrase.stop, len(source.tokens)))
    )
    if len(run) > 1 or not before + after:
        return Place(run, strength)
    if len(parts) <= before + after:
        return Place(run, strength / 2 if compound_links(language) else strength)
    return Place(run, strength, "".join(parts[:before]), "".join(parts[len(parts) - after :]))


def _went_into(source: Source, links: SoftLinks, word: int, token: int) -> bool:
    is_best = links.likelihood[token].argmax() == word
    return bool(is_best) and _is_content(source, token) and links.evidence[token, word] >= _PART


def _is_content(source: Source, token: int) -> bool:
    word = source.words[token]
    return word.text.isalpha() and not is_function_word(word, source.language)
