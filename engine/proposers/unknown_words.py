"""Translating the words for which a model's corpus has no rule."""

import math
from collections.abc import Iterator
from itertools import product

from engine.corpus.vocabulary import COPY, Vocabulary
from engine.forest import Forest
from engine.model.trained import Model
from engine.model.word_forms import WordForms
from engine.origins import MODEL
from engine.text.shapes import PLAIN, shapes_in
from engine.text.tokens import Word

_TRANSLATIONS = 4
_SHORTEST_PART, _LONGEST_COMPOUND = 4, 40
_LONGEST_JOINT = 2  # letters between the parts of a compound, like the s in Arbeitszeit


class UnknownWords:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._source_forms = WordForms(model.words.source, model.source_language)
        self._target_forms = WordForms(model.words.target, model.target_language)

    def propose(self, forest: Forest, known: Vocabulary) -> None:
        uncovered = set(forest.uncovered())
        for sentence in forest.source.sentences:
            words = forest.source.words[sentence.start : sentence.stop]
            for position, word, shape in zip(sentence, words, shapes_in(words), strict=True):
                if position in uncovered and word.key in self._model.words.source:
                    # It was only ever seen inside longer phrases.
                    self._add(forest, position, [word.key], {"word_by_word": 1})
                elif word.key not in known and word.key.isalpha():
                    self._guess(forest, position, word, {"guess_for_name": shape != PLAIN})

    def _guess(self, forest: Forest, position: int, word: Word, features: dict[str, float]) -> None:
        forms = self._source_forms.others(Word.of(word.key))
        for form in forms[:2]:
            self._add(forest, position, [form.key], features | {"other_form": 1})
        if not forms and (parts := next(self._splits(word.key), None)):
            self._add(forest, position, parts, features | {"split": 1})

    def _splits(self, key: str) -> Iterator[list[str]]:
        """The word as two known ones, the longer last part first."""
        known = self._model.words.source
        for cut in range(_SHORTEST_PART, min(len(key), _LONGEST_COMPOUND) - _SHORTEST_PART + 1):
            fronts = (key[: cut - joint] for joint in range(_LONGEST_JOINT + 1))
            for front in fronts if key[cut:] in known else ():
                if len(front) >= _SHORTEST_PART and front in known:
                    yield [front, key[cut:]]

    def _add(
        self, forest: Forest, position: int, keys: list[str], features: dict[str, float]
    ) -> None:
        inflecting = "other_form" in features
        for parts in product(*(self._translations(key, inflecting) for key in keys)):
            items = [forest.anchored(word, position) for word, _ in parts]
            likelihood = {"word_probability": sum(log_p for _, log_p in parts)}
            forest.add(forest.span(position, position + 1), items, features | likelihood, MODEL)

    def _translations(self, key: str, inflecting: bool) -> Iterator[tuple[Word, float]]:
        model = self._model
        likeliest = model.link_counts.translations(model.words.source.number(key), _TRANSLATIONS)
        for rank, (number, share) in enumerate(each for each in likeliest if each[0] > COPY):
            word = model.surface(number)
            yield word, math.log(share)
            for form in self._target_forms.others(word) if inflecting and rank == 0 else ():
                yield form, math.log(share / 2)
