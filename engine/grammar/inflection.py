"""The forms of a word, from a grammar's tables and endings."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.grammar.features import Features, overlaid, resolve
from engine.grammar.statements import Endings, Prefixes, Statement, Table, of_kind

_STEM = "-"
_NO_FORM = "_"


class Form(NamedTuple):
    text: str
    features: Features


class _Row(NamedTuple):
    table: Table
    features: Features
    forms: tuple[str, ...]


class Inflector:
    def __init__(self, statements: Sequence[Statement]) -> None:
        tables = {table.name: table for table in of_kind(statements, Table)}
        self._prefixes = {each.table: each.prefixes for each in of_kind(statements, Prefixes)}
        self._rows: dict[str, dict[str, _Row]] = {}
        for endings in of_kind(statements, Endings):
            rows = self._rows.setdefault(endings.inflection, {})
            for forms in endings.rows if endings.table in tables else ():
                row = _Row(tables[endings.table], resolve(endings.features), forms)
                rows[forms[0].lower()] = row

    def knows(self, inflection: str) -> bool:
        return inflection in self._rows

    def forms(self, lemma: str, inflection: str) -> list[Form]:
        """By the row for the whole word, else for its longest ending; none if no row fits."""
        if not inflection:
            return [Form(lemma, ())]
        rows, words = self._rows.get(inflection), lemma.split()
        if not rows or not words:
            return []
        at = 0 if next(iter(rows.values())).table.inflects_first else len(words) - 1
        return _merged(
            [
                Form(" ".join([*words[:at], text, *words[at + 1 :]]), features)
                for text, features in self._forms_of_word(words[at], rows)
            ]
        )

    def _forms_of_word(self, word: str, rows: dict[str, _Row]) -> list[Form]:
        endings = ((_STEM + word[cut:].lower(), word[:cut]) for cut in range(len(word) + 1))
        fitting = (each for each in [(word.lower(), ""), *endings] if each[0] in rows)
        if not (found := next(fitting, None)):
            return []
        (table, shared, patterns), stem, forms = rows[found[0]], found[1], []
        for extra, prefix in self._prefixes.get(table.name, [((), "")]):
            for cell, pattern in zip(table.cells, patterns, strict=False):
                text = pattern.replace(_STEM, stem, 1)
                if word[0].isupper() and word != word.upper():
                    text = text[:1].upper() + text[1:]
                if pattern != _NO_FORM and text:
                    features = overlaid(overlaid(shared, resolve(cell)), resolve(extra))
                    forms.append(Form(prefix + text, features))
        return forms


def _merged(forms: list[Form]) -> list[Form]:
    """Forms that are spelt alike and differ in one feature are one form with both values."""
    kept: list[Form] = []
    for form in forms:
        for position, other in enumerate(kept):
            ours, theirs = dict(form.features), dict(other.features)
            if form.text != other.text or ours.keys() != theirs.keys():
                continue
            if sum(ours[name] != theirs[name] for name in ours) <= 1:
                both = tuple((name, value | theirs[name]) for name, value in form.features)
                kept[position] = Form(form.text, both)
                break
        else:
            kept.append(form)
    return kept
