"""Declines the determiner and the adjectives before a noun that was put in, where nouns have cases.

A language's `declension.toml` has the forms, and the words that govern each case.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from engine.chart.building import Anchored
from engine.languages import language_data
from engine.lexicon.word_classes import word_classes
from engine.text.lemmas import lemma
from engine.text.shapes import capitalised
from engine.text.tokens import Word

_GENDERS = "mfn"
_MOST_ADJECTIVES = 3


class Phrase(NamedTuple):
    """The words before a noun that are held back until the word before them shows the case."""

    gender: str
    adjectives: tuple[Anchored, ...] = ()
    determiner: Anchored | None = None


class _Row(NamedTuple):
    case: str
    forms: list[str]  # by gender
    endings: list[str]  # of the adjectives after each


class _Table:
    def __init__(self, language: str) -> None:
        data = language_data(language, "declension")
        self.rows: dict[str, list[_Row]] = {}
        spelt_out = [
            (case, forms.replace("*", stem), endings)
            for paradigm in data["paradigms"]
            for stem in paradigm["stems"].split()
            for case, forms, endings in paradigm["rows"]
        ]
        for case, forms, endings in [*data["rows"], *spelt_out]:
            row = _Row(case, forms.split(", "), endings.split())
            for form in dict.fromkeys(row.forms):
                self.rows.setdefault(form, []).append(row)
        self.endings = tuple(data["adjective_endings"].split())
        self.governed = {
            word: cases.split()
            for cases, words in data["governs"].items()
            for word in words.split()
        }


_table_of = cache(_Table)


def has_cases(language: str) -> bool:
    return bool(language_data(language, "declension"))


class Decliner:
    """A `Rewriter`. `gender_of` gives a singular noun's gender; nothing leaves the phrase alone."""

    def __init__(self, language: str, gender_of: Callable[[Anchored], str]) -> None:
        self._language, self._table, self._gender_of = language, _table_of(language), gender_of

    def start(self, words: Sequence[Anchored]) -> Phrase | None:
        is_noun = words[-1].word.text[0].isupper() and words[0].word.key not in self._table.rows
        gender = self._gender_of(words[-1]) if is_noun else ""
        return Phrase(gender) if gender else None

    def step(self, word: Anchored, state: Phrase) -> tuple[list[Anchored], Phrase | None]:
        if state.determiner:
            return [word, *self._declined(state, state.determiner, self._cases(word.word))], None
        if word.word.key in self._table.rows:
            return [], state._replace(determiner=word)
        if len(state.adjectives) < _MOST_ADJECTIVES and self._is_adjective(word.word):
            return [], state._replace(adjectives=(word, *state.adjectives))
        return [word, *state.adjectives], None

    def finish(self, state: Phrase) -> list[Anchored]:
        if state.determiner:
            return self._declined(state, state.determiner, ["nom"])
        return list(state.adjectives)

    def _cases(self, before: Word) -> list[str]:
        """The likely cases after this word, the likeliest first."""
        if not before.text[0].isalnum():
            return ["nom", "acc"]
        if before.key in self._table.governed:
            return self._table.governed[before.key]
        is_noun = (
            before.text[0].isupper() and before.key not in word_classes(self._language).negative
        )
        return ["gen", "acc"] if is_noun else ["acc", "nom"]

    def _declined(self, state: Phrase, determiner: Anchored, cases: list[str]) -> list[Anchored]:
        old, column = determiner.word, _GENDERS.index(state.gender)
        order = {case: rank for rank, case in enumerate(cases)}
        rows = sorted(self._table.rows[old.key], key=lambda row: order.get(row.case, len(order)))
        # A form that fits as it is stays, unless the word before it asks for another case.
        fitting = (
            r for r in rows if r.forms[column] == old.key and (r.case in order or r is rows[0])
        )
        row = next(fitting, rows[0])
        words = [Word.of(text) for text in row.forms[column].split()]
        words[0] = (capitalised(words[0]) if old.text[0].isupper() else words[0])._replace(
            before=old.before
        )
        adjectives = [
            Anchored(Word.of(self._stem(word) + row.endings[column]), anchor)
            for word, anchor in state.adjectives
        ]
        return [*(Anchored(word, determiner.anchor) for word in words), *adjectives]

    def _is_adjective(self, word: Word) -> bool:
        is_inflected = word.key.endswith(self._table.endings) and word.text.islower()
        is_closed = word.key in word_classes(self._language).negative
        return is_inflected and not is_closed and lemma(word.text, self._language) != word.key

    def _stem(self, adjective: Word) -> str:
        ending = next(each for each in self._table.endings if adjective.text.endswith(each))
        return adjective.text.removesuffix(ending)
