"""Proposes a translation that a person has confirmed for the very same segment."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.alignment.source_links import link
from engine.alignment.spelling import BY_SPELLING, CombinedAligner
from engine.analysis.source import Source
from engine.chart.building import Anchored
from engine.compiled import Floats
from engine.forest import Forest
from engine.interfaces import Aligner
from engine.lexicon.term_usage import is_form_of
from engine.lexicon.termbase import Termbase
from engine.model.senses import LearntSense
from engine.origins import MEMORY
from engine.proposers.candidates import LEAD as CANDIDATE_LEAD
from engine.text.lemmas import lemma
from engine.text.tokens import Word, tokenise

_LEAD = 4.0
LEAD_OVER_CANDIDATES = CANDIDATE_LEAD + _LEAD
_EXPECTED = 3.0  # a listed word outweighs any aligner's link


@dataclass(frozen=True)
class ExactProposer:
    """Adds one translation, ahead of every other. Only a stated decision can remove it."""

    translation: str
    aligner: Aligner = BY_SPELLING
    termbase: Termbase | None = None
    senses_of: Callable[[str], Sequence[LearntSense]] | None = None  # from a source lemma
    lead: float = _LEAD

    def propose(self, forest: Forest) -> None:
        node = forest.branch(self.lead, MEMORY, [self.translation])
        forest.add(node, self._anchored(forest), {}, MEMORY)

    def _anchored(self, forest: Forest) -> list[Anchored]:
        source, tokens = forest.source, tokenise(self.translation, forest.language)
        words = [token.word for token in tokens]
        if not source.tokens or not words:
            return [Anchored(word) for word in words]
        expected = np.zeros((len(source.tokens), len(words)))
        for position, term in self._expected_words(forest):
            expected[position] += [is_form_of(word, term, forest.language) for word in words]
        aligner = CombinedAligner(self.aligner, _KnownLinks(_EXPECTED * expected.clip(0, 1)))
        places = link(source, self.translation, tokens, aligner).token
        return [Anchored(w, source.tokens[at].start) for w, at in zip(words, places, strict=True)]

    def _expected_words(self, forest: Forest) -> Iterator[tuple[int, Word]]:
        """Target words that the source token at a position is known to be translated by."""
        source, language = forest.source, forest.language
        for match in self.termbase.matches(source.words, source.language) if self.termbase else ():
            terms = (term for concept in match.concepts for term in concept.terms_in(language))
            yield from ((match.tokens[-1], word) for term in terms for word in term.words)
        for position, word in enumerate(source.words):
            for sense in self.senses_of(lemma(word.key, source.language)) if self.senses_of else ():
                yield from ((position, Word.of(each)) for each in sense.words_in(language))


@dataclass(frozen=True)
class _KnownLinks:
    """An aligner for one text, whose links were worked out beforehand."""

    strengths: Floats

    def links(self, source: Source, words: Sequence[Word]) -> Floats:
        return self.strengths
