"""Proposes a translation that a person has confirmed for the very same segment."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from engine.analysis.source import Source
from engine.chart.building import Anchored
from engine.compiled import Floats
from engine.learning.link_counts import total
from engine.learning.model import Model
from engine.learning.senses import LearntSense
from engine.lexicon.term_usage import is_form_of
from engine.lexicon.termbase import Termbase
from engine.proposers.forest import Forest
from engine.text.lemmas import lemma
from engine.text.tokens import Word, words_of

ORIGIN = "memory"
_LEAD = 4.0


@dataclass(frozen=True)
class ExactProposer:
    """It leads every other reading; only a stated decision that it contradicts removes it."""

    translation: str
    model: Model | None = None
    termbase: Termbase | None = None
    senses_of: Callable[[str], Sequence[LearntSense]] | None = None  # from a source lemma

    def propose(self, forest: Forest) -> None:
        words = words_of(self.translation, forest.language)
        expected = np.zeros((len(forest.source.tokens), len(words)))
        for position, term in self._expected_words(forest):
            expected[position] += [is_form_of(word, term, forest.language) for word in words]
        node = forest.rival(_LEAD, ORIGIN, [self.translation])
        forest.add(node, anchor_words(forest.source, words, self.model, expected), {}, ORIGIN)

    def _expected_words(self, forest: Forest) -> Iterator[tuple[int, Word]]:
        """Target words that the source token at a position is known to be translated by."""
        source, language = forest.source, forest.language
        for match in self.termbase.matches(source.words, source.language) if self.termbase else ():
            terms = (term for concept in match.concepts for term in concept.terms_in(language))
            yield from ((match.tokens[-1], word) for term in terms for word in term.words)
        for position, word in enumerate(source.words):
            for sense in self.senses_of(lemma(word.key, source.language)) if self.senses_of else ():
                yield from ((position, Word.of(each)) for each in sense.words_in(language))


def anchor_words(
    source: Source, words: Sequence[Word], model: Model | None, expected: Floats | float = 0.0
) -> list[Anchored]:
    """Tie each word to the source token that it most likely translates."""
    if not source.tokens or not words:
        return [Anchored(word) for word in words]
    ours, theirs = [word.key for word in source.words], [word.key for word in words]
    alike = cdist(ours, theirs, scorer=Indel.normalized_similarity, score_cutoff=0.6)
    drift = np.abs(np.linspace(0, 1, len(ours))[:, None] - np.linspace(0, 1, len(theirs)))
    likelihood = 0.5 * alike**2 + expected + 0.001
    if model is not None:
        rows, columns = (
            model.words.source.numbers(ours)[:, None],
            model.words.target.numbers(theirs),
        )
        counts = model.link_counts
        likelihood += counts.between(rows, columns) / (total(counts.of_source, rows) + 1)
    best = (likelihood * np.exp(-2 * drift)).argmax(axis=0)
    return [Anchored(word, source.tokens[at].start) for word, at in zip(words, best, strict=True)]
