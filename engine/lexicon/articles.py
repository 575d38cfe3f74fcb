"""Fits articles to a noun that was put in after them: `le accès` becomes `l'accès`.

A language's `articles.toml` has the forms, and the endings that tell a noun's gender.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from engine.chart.building import Anchored
from engine.languages import language_data
from engine.text.lemmas import lemma
from engine.text.shapes import capitalised
from engine.text.tokens import SPACE, Word

_ONLY_WRITTEN = "="  # marks a form that is another word too, and so is never changed


class Following(NamedTuple):
    """What a word needs to know of the words after it."""

    gender: str
    is_sure: bool  # if not, the gender decides only where the article shows none
    onset: str  # the kind of sound that comes next; empty for the ordinary kind
    held: Anchored | None = None  # an article that is not written yet, since it may contract


class _Table:
    def __init__(self, language: str) -> None:
        data = language_data(language, "articles")
        self.columns = [tuple(f"{name}:".split(":")[:2]) for name in data["columns"].split()]
        self.onsets = {name: re.compile(pattern) for name, pattern in data["onsets"].items()}
        self.contractions: dict[str, str] = data.get("contractions", {})
        self.rows: dict[str, list[list[str]]] = {}
        for row in data["rows"]:
            cells = [cell.strip() for cell in row.split(",")]
            for cell in dict.fromkeys(cells):
                self.rows.setdefault(cell, []).append([c.lstrip(_ONLY_WRITTEN) for c in cells])
        self.endings = [
            (re.compile(f"(?:{'|'.join(each['endings'].split())})$"), each["gender"], each)
            for each in data.get("nouns", ())
        ]
        self.plural = re.compile(data.get("plural", "$."))

    def onset_of(self, word: Word) -> str:
        return next((name for name, sound in self.onsets.items() if sound.match(word.key)), "")


_table_of = cache(_Table)


def has_articles(language: str) -> bool:
    return bool(language_data(language, "articles"))


def genders(language: str) -> list[str]:
    return sorted({gender for _, gender, _ in _table_of(language).endings})


def gender_of(noun: str, language: str) -> tuple[str, bool]:
    """The likeliest gender, and whether it is sure enough to overrule an article."""
    table, key = _table_of(language), noun.lower()
    for ending, gender, rule in table.endings:
        if ending.search(key):
            is_inflected = table.plural.search(key) and lemma(noun, language) != key
            return gender, not (rule.get("guess") or is_inflected)
    return table.columns[0][0], False


class ArticleFitter:
    """A `Rewriter`. `sure_gender` gives a noun's gender where that may overrule its article."""

    def __init__(
        self, language: str, sure_gender: Callable[[Anchored], str], apostrophe: str = "'"
    ) -> None:
        self._language, self._table = language, _table_of(language)
        self._sure_gender, self._apostrophe = sure_gender, apostrophe

    def start(self, words: Sequence[Anchored]) -> Following | None:
        first, head = words[0].word, words[0]
        if not first.text[0].isalpha() or first.key in self._table.rows:
            return None
        sure = self._sure_gender(head)
        gender = sure or gender_of(head.word.text, self._language)[0]
        return Following(gender, bool(sure), self._table.onset_of(first))

    def step(self, word: Anchored, state: Following) -> tuple[list[Anchored], Following | None]:
        table = self._table
        if held := state.held:
            if contracted := table.contractions.get(f"{word.word.key} {held.word.key}"):
                return self._spelt(contracted, word), None
            words, before = self.step(word, state._replace(held=None))
            return [*words, held], before
        if (rows := table.rows.get(word.word.key)) is None:
            return [word], None
        gender, form = self._fitting(word.word.key, rows, state)
        words = [word] if form == word.word.key else self._spelt(form, word)
        if rows[0][0] == rows[0][1]:
            return words, None  # a preposition, which passes no gender on
        before = Following(gender, state.is_sure, table.onset_of(words[0].word))
        if words != [word] and any(pair.endswith(f" {form}") for pair in table.contractions):
            return [], before._replace(held=words[0])
        return words, before

    def finish(self, state: Following) -> list[Anchored]:
        return [state.held] if state.held else []

    def _fitting(self, key: str, rows: list[list[str]], state: Following) -> tuple[str, str]:
        """The gender to go by, and the word's form for it."""
        columns = self._table.columns
        shown = {columns[at][0] for row in rows for at, cell in enumerate(row) if cell == key}
        gender = state.gender if state.is_sure or state.gender in shown else min(shown)
        column = (gender, state.onset) if (gender, state.onset) in columns else (gender, "")
        forms = [row[columns.index(column)] for row in rows]
        return gender, key if key in forms else forms[0]

    def _spelt(self, form: str, old: Anchored) -> list[Anchored]:
        words = [
            Word.of(text.replace("'", self._apostrophe), after="" if text[-1] == "'" else SPACE)
            for text in form.split()
        ]
        first = capitalised(words[0]) if old.word.text[0].isupper() else words[0]
        words[0] = first._replace(before=old.word.before)
        return [Anchored(word, old.anchor) for word in words]
