"""What a trained model's corpus says of a sentence: how usual it is, and how literal."""

from collections.abc import Sequence

import numpy as np

from engine.compiled import Floats, Ints, kernel
from engine.corpus.link_counts import total
from engine.corpus.vocabulary import SENTENCE_END
from engine.model.language_model import AFTER_START, LanguageModel, advance
from engine.model.trained import Model
from engine.text.tokens import Word

_LEAST_PROBABILITY = 0.01


def fluency(model: Model, sentences: Sequence[Sequence[Word]]) -> Floats:
    """The log-probability of each under the model's n-grams."""
    return np.array([_score(model.language_model, model.target_numbers(s)) for s in sentences])


def adequacy(
    model: Model, source: Sequence[Word], sentences: Sequence[Sequence[Word]]
) -> tuple[Floats, Floats]:
    """For each sentence, how well the source explains its words, and they the source's."""
    places = {word.key: word for sentence in sentences for word in sentence}
    ours = model.words.source.numbers(word.key for word in source)[:, None]
    theirs = model.target_numbers(places.values())[None, :]
    links = model.link_counts.between(ours, theirs)
    is_copy = np.array([[word.key == key for key in places] for word in source])
    forward = np.maximum(links / (total(model.link_counts.of_source, ours) + 1), is_copy / 2)
    backward = np.maximum(links / (total(model.link_counts.of_target, theirs) + 1), is_copy / 2)
    explained = np.log1p(forward.max(axis=0) / _LEAST_PROBABILITY)
    backward = np.log1p(backward / _LEAST_PROBABILITY)
    columns = dict(zip(places, range(len(places)), strict=True))
    used = [[columns[word.key] for word in sentence] for sentence in sentences]
    return (
        np.array([explained[own].sum() for own in used]),
        np.array([backward[:, own].max(axis=1, initial=0).sum() for own in used]),
    )


@kernel
def _score(model: LanguageModel, words: Ints) -> float:
    state, score = AFTER_START, 0.0
    for word in words:
        log_p, state, _ = advance(model, state, word)
        score += log_p
    return score + advance(model, state, SENTENCE_END)[0]
