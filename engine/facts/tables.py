"""Tables of the forms that a word takes under each value of a fact.

A row has one form a column. `*` stands for a stem, `_` for a space, and `=` for the dictionary
form. A row that starts with `-ar` is for words whose dictionary form ends so, and its forms are
checked in the dictionary. A row that starts with a bare `-` holds if the dictionary has all its
forms, and one that starts with `-=` if they are also forms of one word.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from engine.text.lemmas import has_lemmas, is_known, lemma

Forms = tuple[str | None, ...]  # [column]; None where no form could be made

_ONE_WORD = "="
_SHORTEST_PART = 3  # of a compound


class _Row(NamedTuple):
    ending: str | None  # of the dictionary form
    cells: tuple[str, ...]


class Table:
    def __init__(self, rows: str, language: str, spelling: Mapping[str, Any]) -> None:
        self._language, self._spelling = language, spelling
        self._rows: dict[tuple[int, str], list[tuple[int, _Row]]] = {}
        for number, row in enumerate(parse_rows(rows)):
            for column, cell in enumerate(row.cells):
                self._rows.setdefault((column, cell.lower()), []).append((number, row))
        self._last_letters = {(column, cell[-1]) for column, cell in self._rows if "*" in cell}
        self._listed = {cell for _, cell in self._rows}
        self.forms = lru_cache(maxsize=1 << 8)(self._forms)  # several rules ask in turn

    def _forms(self, word: str, column: int) -> Forms | None:
        """The forms of a lower-case word, if it can be of this column. Whole words come first."""
        if listed := self._rows.get((column, word)):
            return tuple(cell.replace("_", " ") for cell in listed[0][1].cells)
        if word in self._listed or self._last_letters.isdisjoint(
            [(column, word[-1:]), (column, "*")]
        ):
            return None
        fitting = sorted(
            (number, row, word[:cut])
            for cut in range(len(word) + 1)
            for number, row in self._rows.get((column, "*" + word[cut:]), ())
        )
        found = [forms for _, row, stem in fitting if (forms := self._fill(row, stem, word))]
        return min(found, key=lambda forms: forms.count(None), default=None)

    def forms_with_clitic(self, word: str, column: int) -> Forms | None:
        """As `forms`, for a verb that has a pronoun joined to it and so a written stress."""
        plain = word.translate(str.maketrans(*self._spelling["stress"]))
        stress = next((at for at, letter in enumerate(word) if letter != plain[at]), None)
        for _, clitics in parse_rows(self._spelling["clitics"]):
            host = plain.removesuffix(clitics[column])
            if stress is not None and host != plain and (forms := self.forms(host, column)):
                return tuple(
                    form and self._joined(form, clitic, word[stress], plain[stress], stress)
                    for form, clitic in zip(forms, clitics, strict=True)
                )
        return None

    def _joined(self, host: str, clitic: str, stressed: str, vowel: str, at: int) -> str:
        if re.search(self._spelling["unstressed"], host):
            old, new = self._spelling["joint"]
            return re.sub(old, new, f"{host}+{clitic}").replace("+", "")
        if host[at : at + 1] == vowel:
            host = host[:at] + stressed + host[at + 1 :]
        return host + clitic

    def _fill(self, row: _Row, stem: str, word: str) -> Forms | None:
        plain = tuple(cell.replace("*", stem) for cell in row.cells)
        if not stem or not has_lemmas(self._language):
            return plain if row.ending is None else None
        if row.ending is None:
            return plain
        if not row.ending:
            return plain if self._are_known(row.cells, stem) else None
        if row.ending == _ONE_WORD:
            return plain if self._are_one_word(plain) else None
        if not (headword := self._headword(word, plain, row.ending.replace("*", stem))):
            return None
        stems = self._stems(stem)
        if "*" not in row.ending:
            stems += self._stems(headword.removesuffix(row.ending))
        return tuple(
            word if form == word else self._attested(cell, stems, headword)
            for cell, form in zip(row.cells, plain, strict=True)
        )

    def _are_known(self, cells: Sequence[str], stem: str) -> bool:
        """A compound has the forms of its last part."""
        cuts = range(_SHORTEST_PART, len(stem) - 2) if self._spelling.get("compounds") else ()
        return any(
            all(self._is_known(cell.replace("*", stem[cut:])) for cell in cells)
            for cut in (0, *cuts)
        )

    def _are_one_word(self, forms: Sequence[str]) -> bool:
        lemmas = {lemma(form, self._language) for form in forms}
        is_one = len(lemmas) == 1 or lemma(forms[-1], self._language) == forms[0]
        return is_one and all(map(self._is_known, forms))

    def _headword(self, word: str, plain: Sequence[str], ending: str) -> str | None:
        """The dictionary lists a form once, so a verb that looks like a noun is told by its kin."""
        own = lemma(word, self._language)
        is_verb = self._is_known(word) and re.search(self._spelling["verb"], own)
        kin = (lemma(form, self._language) for form in plain if self._is_known(form))
        return next((each for each in ([own] if is_verb else kin) if each.endswith(ending)), None)

    def _attested(self, cell: str, stems: Sequence[str], headword: str) -> str | None:
        """The first form in the dictionary that is of no other verb, or else the regular one."""
        if "=" in cell:
            return cell.replace("=", headword).replace("_", " ")
        forms = [cell.replace("*", stem) for stem in stems]
        own = {form: lemma(form, self._language) for form in forms if self._is_known(form)}
        of_this_verb = next((form for form in own if own[form] == headword), None)
        if of_this_verb and self._spelling.get("changes_first"):
            return of_this_verb
        if forms[0] in own and not re.search(self._spelling["verb"], own[forms[0]]):
            return forms[0]
        regular = forms[0] if self._spelling.get("regular") else None
        return of_this_verb or next(iter(own), regular)

    def _stems(self, stem: str) -> list[str]:
        changes = self._spelling.get("stem_changes", ())
        return list(dict.fromkeys([stem, *(re.sub(old, new, stem) for old, new in changes)]))

    def _is_known(self, form: str) -> bool:
        return bool(form) and is_known(form, self._language)


def parse_rows(rows: str) -> Iterator[_Row]:
    for row in re.split(r"[,\n]", rows):
        if cells := row.split():
            ending = cells.pop(0)[1:] if cells[0].startswith("-") else None
            yield _Row(ending, tuple(cells))
