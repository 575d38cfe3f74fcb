"""Looking words up in a model's vocabulary by how they begin."""

from bisect import bisect_left
from functools import cached_property

from engine.corpus.vocabulary import Vocabulary
from engine.text.lemmas import lemma
from engine.text.tokens import Word

_MOST_FORMS = 8
_MOST_NEIGHBOURS = 200


class WordForms:
    def __init__(self, vocabulary: Vocabulary, language: str) -> None:
        self._vocabulary, self._language = vocabulary, language

    def starting_with(self, letters: str) -> list[str]:
        first, last = (bisect_left(self._sorted, key) for key in (letters, letters + "\U0010ffff"))
        return self._sorted[first:last]

    def others(self, word: Word) -> list[Word]:
        """The other known forms of the word's lemma, with the word's own capital."""
        wanted, capital = lemma(word.text, self._language), word.text[0].isupper()
        near = self.starting_with(wanted[: max(3, len(wanted) - 2)])[:_MOST_NEIGHBOURS]
        texts = (key.title() if capital else key for key in dict.fromkeys([wanted, *near]))
        forms = [
            Word.of(text, word.before, word.after)
            for text in texts
            if text.lower() in self._vocabulary and lemma(text, self._language) == wanted
        ]
        return [form for form in forms if form.key != word.key][:_MOST_FORMS]

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._vocabulary.keys)
