"""A grammar laid out for a reader: each rule beside its example."""

from dataclasses import replace
from typing import NamedTuple

from engine.grammar.reader import with_used
from engine.grammar.statements import Grammar, Rule, of_kind
from engine.grammar.writer import write_statement


class RuleRow(NamedTuple):
    line: int
    rule: str
    source: str
    translation: str


def rule_rows(grammar: Grammar) -> list[RuleRow]:
    return [_row(rule) for rule in of_kind(grammar.statements, Rule)]


def longest_example(grammar: Grammar) -> str:
    """The longest source text that the grammar gives as an example."""
    rules = of_kind(with_used(grammar.statements), Rule)
    return max((rule.example.partition(" = ")[0] for rule in rules), key=len, default="")


def _row(rule: Rule) -> RuleRow:
    source, _, translation = rule.example.partition(" = ")
    written = write_statement(replace(rule, example="")).partition(" ")[2]
    return RuleRow(rule.line, written, source, translation)
