"""From a form to every base that it may have (Strossa, "SPPS", section 3).

The readings here are only candidates: it is the dictionary that says which of them are words.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

from engine.languages import language_data
from engine.lexicon.clitics import bare_forms
from engine.lexicon.entries import NOUN, VERB
from engine.lexicon.inflection import plural_of_word
from engine.lexicon.word_classes import listed, word_classes
from engine.text.lemmas import lemma
from engine.text.tokens import Word

LONGEST_WORD = 64
_SHORTEST_BASE = 3
_MOST_AFFIXES = 3


class Reading(NamedTuple):
    base: str
    parts: frozenset[str] = frozenset()  # the parts of speech that the base may have; empty: any
    inflected: bool = False
    plural: bool = False
    affixes: tuple[str, ...] = ()  # those removed to reach the base of a derived word
    weak: bool = False  # holds only where the dictionary states one of `parts`
    final: bool = False  # if it finds an entry, later readings are not tried

    @property
    def is_verbal(self) -> bool:
        return self.parts == {VERB}

    def allows(self, part: str) -> bool:
        return not self.parts or part in self.parts


@lru_cache(maxsize=100_000)
def readings(text: str, language: str) -> tuple[Reading, ...]:
    """The form itself, then the bases of which it may be an inflected form."""
    form = Word.of(text).key
    found = {form: Reading(form)}
    if form.isalpha() and len(form) <= LONGEST_WORD:
        for reading in _inflections(text, form, language):
            if (known := found.setdefault(reading.base, reading)).inflected and known.parts:
                parts = reading.parts and known.parts | reading.parts
                found[reading.base] = known._replace(parts=parts)
    for bare in bare_forms(text, language) if len(form) <= LONGEST_WORD else ():
        for reading in readings(bare, language):
            found.setdefault(reading.base, reading)
    return tuple(found.values())


def derivations(text: str, language: str) -> Iterator[list[Reading]]:
    """The words from which this one may be derived: those one affix away, then two, then three."""
    level = [each for each in readings(text, language) if len(each.base) <= LONGEST_WORD]
    for _ in range(_MOST_AFFIXES):
        level = [base for each in level for base in _without_an_affix(each, language)]
        yield level


def prefixes(language: str) -> list[str]:
    return language_data(language, "lemmas").get("derivation", {}).get("prefixes", "").split()


def has_complete_tables(language: str) -> bool:
    return language_data(language, "lemmas").get("complete", False)


def _inflections(text: str, form: str, language: str) -> Iterator[Reading]:
    yield from _irregular(language).get(form, ())
    if not has_complete_tables(language) and (base := lemma(text, language)) != form:
        cased = base.capitalize() if text[0].isupper() else base
        yield Reading(base, inflected=True, plural=plural_of_word(cased, language).lower() == form)
    if form in _uninflected(language):
        return
    for pattern, row in _tables(language).get(form[-1], ()):
        base, applied = pattern.subn(row["to"], form, count=1)
        if applied and len(base) > 1 and base not in _never_bases(language):
            plural, weak = row.get("plural", False), row.get("weak", False)
            yield Reading(
                base, frozenset(row["parts"]), True, plural, (), weak, not row.get("more")
            )


def _without_an_affix(reading: Reading, language: str) -> Iterator[Reading]:
    word = reading.base
    for row in language_data(language, "lemmas").get("derivation", {}).get("suffixes", ()):
        if word.endswith(row["suffix"]):
            affixes = (*reading.affixes, "-" + row["suffix"])
            for base in _bases(word.removesuffix(row["suffix"]), row["bases"], language):
                yield Reading(base, frozenset(row["parts"]), affixes=affixes, final=True)
    for prefix in prefixes(language):
        if word.startswith(prefix):
            for base in _bases(word.removeprefix(prefix), [""], language):
                affixes = (*reading.affixes, prefix + "-")
                yield reading._replace(base=base, affixes=affixes, final=True)
                # An irregular form is listed without its prefix: unbroken.
                for irregular in _irregular(language).get(base, ()):
                    yield irregular._replace(affixes=affixes, final=True)


def _bases(stem: str, endings: list[str], language: str) -> Iterator[str]:
    for ending in endings:
        if ending != "-" or stem[-1:] == stem[-2:-1]:
            base = stem[:-1] if ending == "-" else stem + ending
            if len(base) >= _SHORTEST_BASE and base not in _never_bases(language):
                yield base


@cache
def _tables(language: str) -> dict[str, list[tuple[re.Pattern[str], dict[str, Any]]]]:
    return {
        letter: [(re.compile(row["from"] + "$"), row) for row in rows]
        for letter, rows in language_data(language, "lemmas").get("inflection", {}).items()
    }


@cache
def _irregular(language: str) -> dict[str, list[Reading]]:
    found: dict[str, list[Reading]] = {}
    for part, paradigms in language_data(language, "irregular").items():
        for base, *forms in map(str.split, paradigms.split(",")):
            for form in forms:
                reading = Reading(base, frozenset({part}), True, part == NOUN)
                found.setdefault(form, []).append(reading)
    return found


@cache
def _uninflected(language: str) -> frozenset[str]:
    return listed(language, "lemmas", "uninflected") | _never_bases(language)


@cache
def _never_bases(language: str) -> frozenset[str]:
    """Grammatical words do not inflect by rule: `uses` is not a form of `us`."""
    classes = word_classes(language)
    return classes.negative - classes.adverbs - listed(language, "negative", "also_nouns")


def is_plural(word: str, language: str) -> bool:
    """Whether a word is a plural, and not a lemma that only looks like one."""
    is_inflected = lemma(word, language) != word.lower()
    return is_inflected and any(each.plural for each in readings(word, language))
