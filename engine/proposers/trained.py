"""Everything that a trained model proposes, with what it has learnt since."""

from collections.abc import Iterator

import numpy as np

from engine.forest import Forest
from engine.lexicon.termbase import Termbase
from engine.model.adaptation import Adaptation, Learnt
from engine.model.aligner import aligner_for
from engine.model.trained import Model
from engine.proposers.compounds import propose_compounds
from engine.proposers.corrections import propose_corrections
from engine.proposers.exact import ExactProposer
from engine.proposers.examples import propose_examples
from engine.proposers.learned_rules import propose_rules
from engine.proposers.passage import Passage
from engine.proposers.unknown_words import UnknownWords
from engine.rules.placement import Query
from engine.rules.retrieval import LONGEST_QUERY, Indexed, find_examples
from engine.text.shapes import shapes_in


class TrainedProposer:
    def __init__(
        self, model: Model, adaptation: Adaptation | None = None, termbase: Termbase | None = None
    ) -> None:
        self._model, self._adaptation = model, adaptation or Adaptation(model)
        self._termbase, self._unknown_words = termbase, UnknownWords(model)

    def propose(self, forest: Forest) -> None:
        if exact := self._adaptation.translation_of(forest.source.text):
            ExactProposer(exact, aligner_for(self._model), self._termbase).propose(forest)
        learnt = self._adaptation.learnt()
        for passage in self._passages(forest, learnt):
            propose_rules(forest, passage)
            propose_examples(forest, passage)
        propose_corrections(forest, learnt)
        propose_compounds(forest, self._model)
        self._unknown_words.propose(forest, learnt.words.source)

    def _passages(self, forest: Forest, learnt: Learnt) -> Iterator[Passage]:
        model, source, (words, recent, _) = self._model, forest.source, learnt
        trained = Indexed(model.corpus, model.concordance)
        for sentence in source.sentences:
            written = source.words[sentence.start : sentence.stop]
            numbers = words.source.numbers(word.key for word in written)
            shapes = np.array(shapes_in(written), np.int32)
            for start in range(0, len(sentence), LONGEST_QUERY):
                part = slice(start, start + LONGEST_QUERY)
                query = Query(numbers[part], shapes[part], model.by_shape, len(words.surfaces))
                examples = find_examples(query.words, trained, recent)
                yield Passage(source, sentence[part], query, examples, words.surfaces)
