"""The forms of a word, from a grammar's tables and endings."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.grammar.features import Features, overlaid, resolve, unify
from engine.grammar.statements import Endings, Prefixes, Statement, Table, of_kind

_STEM = "-"
_NO_FORM = "_"
_LONGEST_ENDING = 100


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
        table = next(iter(rows.values())).table
        at = 0 if table.inflects_first else len(words) - 1
        heads, forms = self._forms_of_word(words[at], rows), []
        for text, features in heads:
            written = [*words[:at], text, *words[at + 1 :]]
            if len(words) == 2 and words[1 - at].isalpha() and table.modifiers:
                cited = Form(words[1 - at], heads[0].features)
                written[1 - at] = self._agreeing(cited, table.modifiers, features)
            forms.append(Form(" ".join(written), features))
        return _merged(forms)

    def _forms_of_word(self, word: str, rows: dict[str, _Row]) -> list[Form]:
        cuts = range(max(0, len(word) - _LONGEST_ENDING), len(word) + 1)
        endings = ((_STEM + word[cut:].lower(), word[:cut]) for cut in cuts)
        fitting = (each for each in [(word.lower(), ""), *endings] if each[0] in rows)
        if not (found := next(fitting, None)):
            return []
        forms = self._filled(rows[found[0]], found[1])
        if word.istitle() and len(word) > 1:
            return [form._replace(text=form.text[0].upper() + form.text[1:]) for form in forms]
        return forms

    def _filled(self, row: _Row, stem: str) -> list[Form]:
        return [
            Form(prefix + text, overlaid(overlaid(row.features, resolve(cell)), resolve(extra)))
            for extra, prefix in self._prefixes.get(row.table.name, [((), "")])
            for cell, pattern in zip(row.table.cells, row.forms, strict=False)
            if pattern != _NO_FORM and (text := pattern.replace(_STEM, stem, 1))
        ]

    def _agreeing(self, cited: Form, inflection: str, wanted: Features) -> str:
        """Another form of a modifier, which is cited in the form that agrees with its head."""
        stems = [
            (cited.text.removesuffix(form[1:]), row)
            for row in self._rows.get(inflection, {}).values()
            for cell, form in zip(row.table.cells, row.forms, strict=False)
            if form.startswith(_STEM)
            and cited.text.endswith(form[1:])
            and unify(cell, cited.features) is not None
        ]
        if not stems:
            return cited.text
        stem, row = min(stems, key=lambda each: len(each[0]))
        fitting = (f for f in self._filled(row, stem) if unify(wanted, f.features) is not None)
        return next(fitting, cited).text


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
