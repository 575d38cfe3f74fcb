"""One language's rules for one kind of fact, and the ways in which they may fit a word."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import regex

from engine.facts.patterns import HEAD, Line, compile_conditions
from engine.facts.tables import Forms, Table
from engine.facts.validation import check_facts
from engine.languages import language_data
from engine.text.lemmas import is_known, lemma


class Rule(NamedTuple):
    table: Table
    reads: Sequence[int]
    pattern: regex.Pattern
    lemma: regex.Pattern | None
    settings: Mapping[str, Any]
    needs_head: bool


class Match(NamedTuple):
    rule: Rule
    column: int
    forms: Forms
    alternatives: Forms | None  # from a second table that may be the right one


class Rulebook:
    """The first rule that fits a word decides."""

    def __init__(self, data: Mapping[str, Any], language: str) -> None:
        check_facts(data, language)
        self.data, self.language = data, language
        spelling = data.get("spelling", {})
        self._tables = {
            name: Table(rows, language, spelling) for name, rows in data["tables"].items()
        }
        region = language.rpartition("-")[2]
        self._rules = [
            self._compiled(rule) for rule in data["rule"] if rule.get("region", region) == region
        ]
        self._followers = {word.lower() for rule in data["rule"] for word in rule.get("then", ())}
        self.matches = lru_cache(maxsize=1 << 16)(self._matches)

    def may_show(self, word: str) -> bool:
        """Whether a lower-case word could get a mark anywhere."""
        return word in self._followers or bool(self.matches(word))

    def _compiled(self, rule: Mapping[str, Any]) -> Rule:
        names, named = self.data["forms"], self.data.get("patterns", {})
        pattern = compile_conditions(rule, named)
        return Rule(
            self._tables[rule["table"]],
            [names.index(name) for name in rule.get("reads", names)],
            pattern,
            compile_conditions({"word": rule["lemma"]}, named) if "lemma" in rule else None,
            rule,
            HEAD in pattern.pattern,
        )

    def _matches(self, word: str) -> list[Match]:
        """The ways in which a lower-case word may show the fact, whatever stands round it."""
        matches = []
        for rule in self._rules if word[:1].isalpha() else ():
            look_up = (
                rule.table.forms_with_clitic if "clitic" in rule.settings else rule.table.forms
            )
            alternative = self._tables.get(rule.settings.get("alternative", ""))
            for column in rule.reads:
                if (forms := look_up(word, column)) and self._has_lemma(word, rule):
                    matches.append(
                        Match(
                            rule,
                            column,
                            forms,
                            alternative.forms(word, column) if alternative else None,
                        )
                    )
        return matches

    def _has_lemma(self, word: str, rule: Rule) -> bool:
        if rule.lemma is None:
            return True
        headword = Line.of([lemma(word, self.language)])
        return is_known(word, self.language) and headword.fits(rule.lemma, 0)


@cache
def rulebook(language: str, topic: str) -> Rulebook | None:
    data = language_data(language, f"facts-{topic}")
    return Rulebook(data, language) if data else None


def audience_columns(book: Rulebook, language: str) -> list[int]:
    """For each of `names.AUDIENCES`, the column of the tables that this region uses."""
    regional = book.data.get("regions", {}).items()
    region = language.rpartition("-")[2]
    chosen = next((own for codes, own in regional if region in codes.split()), book.data["columns"])
    return [book.data["forms"].index(name) for name in chosen]
