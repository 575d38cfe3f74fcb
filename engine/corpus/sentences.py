"""One side of a corpus, tokenised and numbered."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.alignment.bitext import Side
from engine.arrays import offsets, row_of_each, take_rows
from engine.compiled import Flags, Ints
from engine.text.tokens import Word, words_of


@dataclass(frozen=True)
class Sentences:
    language: str
    forms: list[Word]  # each way in which a word is written
    form: Ints  # [token]
    starts: Ints

    @classmethod
    def read(cls, texts: Iterable[str], language: str) -> "Sentences":
        numbers: dict[Word, int] = {}
        form, lengths = [], []
        for text in texts:
            words = words_of(text, language)
            form += [numbers.setdefault(word, len(numbers)) for word in words]
            lengths.append(len(words))
        return cls(language, list(numbers), np.array(form, np.int32), offsets(lengths))

    def subset(self, kept: Flags) -> "Sentences":
        starts, tokens = take_rows(self.starts, np.flatnonzero(kept))
        return Sentences(self.language, self.forms, self.form[tokens], starts)

    @cached_property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(word.key for word in self.forms))

    @cached_property
    def key_of_form(self) -> Ints:
        numbers = {key: number for number, key in enumerate(self.keys)}
        return np.array([numbers[word.key] for word in self.forms], np.int32)

    @cached_property
    def key(self) -> Ints:
        return self.key_of_form[self.form]

    @cached_property
    def sentence(self) -> Ints:
        return row_of_each(self.starts)

    @cached_property
    def is_first_word(self) -> Flags:
        """[token]: whether it is the one that takes its sentence's capital."""
        wordlike = np.array([word.text[0].isalnum() for word in self.forms], np.bool_)
        tokens = np.flatnonzero(wordlike[self.form])
        first = np.zeros(len(self.form), np.bool_)
        first[tokens[np.diff(self.sentence[tokens], prepend=-1) > 0]] = True
        return first

    @property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    @property
    def side(self) -> Side:
        return Side(self.key, self.starts)

    def count_each(self, flags: Flags) -> Ints:
        """[sentence]: how many of its tokens are flagged."""
        return np.bincount(self.sentence[flags], minlength=len(self.starts) - 1)
