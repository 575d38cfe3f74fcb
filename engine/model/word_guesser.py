"""Finishing a half-typed word from a model's whole vocabulary."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from engine.corpus.link_counts import total
from engine.model.language_model import next_word_scores
from engine.model.trained import Model
from engine.model.word_forms import WordForms
from engine.selection.completion import WordGuesser
from engine.text.tokens import Word, words_of

_SOURCE_WEIGHT = 0.6
_UNRELATED = 0.01


@lru_cache(maxsize=16)
def word_guesser(model: Model) -> WordGuesser:
    """Guesses the word that best follows what was typed and translates something in the source."""
    forms, counts = WordForms(model.words.target, model.target_language), model.link_counts

    def guess(source: str, before: Sequence[Word], letters: str) -> str | None:
        originals = words_of(source, model.source_language)
        words = model.words.target.numbers(forms.starting_with(letters.lower()))
        if not len(words) or not originals:
            return next((w.text for w in originals if w.text.startswith(letters)), None)
        given = np.unique(model.words.source.numbers(word.key for word in originals))[:, None]
        related = counts.between(given, words).sum(axis=0) / (total(counts.of_target, words) + 1)
        history = model.words.target.numbers(word.key for word in before)
        scores = next_word_scores(model.language_model, history, words)
        best = words[np.argmax(scores + _SOURCE_WEIGHT * np.log(related + _UNRELATED))]
        return model.surface(best).text

    return guess
