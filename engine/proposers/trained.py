"""Everything that a trained model proposes, with what it has learnt since."""

from collections.abc import Iterator

import numpy as np

from engine.learning.adaptation import Adaptation
from engine.learning.model import Model
from engine.learning.rules.placement import Query
from engine.learning.rules.retrieval import LONGEST_QUERY, Indexed, find_examples
from engine.proposers.exact import propose_exact
from engine.proposers.forest import Forest
from engine.proposers.learned_rules import Passage, propose_rules
from engine.text.shapes import shapes_in


class TrainedProposer:
    def __init__(self, model: Model, adaptation: Adaptation | None = None) -> None:
        self._model, self._adaptation = model, adaptation

    def propose(self, forest: Forest) -> None:
        if self._adaptation and (exact := self._adaptation.translation_of(forest.source.text)):
            propose_exact(forest, exact, self._model)
        for passage in self._passages(forest):
            propose_rules(forest, passage)

    def _passages(self, forest: Forest) -> Iterator[Passage]:
        model = self._model
        words, recent = self._adaptation.learnt() if self._adaptation else (model.words, None)
        trained = Indexed(model.corpus, model.concordance)
        for sentence in forest.source.sentences:
            written = forest.source.words[sentence.start : sentence.stop]
            numbers = words.source.numbers(word.key for word in written)
            shapes = np.array(shapes_in(written), np.int32)
            for start in range(0, len(sentence), LONGEST_QUERY):
                part = slice(start, start + LONGEST_QUERY)
                query = Query(numbers[part], shapes[part], model.by_shape, len(words.surfaces))
                examples = find_examples(query.words, trained, recent)
                yield Passage(sentence[part], query, examples, words.surfaces)
