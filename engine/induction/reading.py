"""An existing grammar as the rules that a search starts from (Juola, section 36)."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.errors import InputError
from engine.grammar import statements as s
from engine.grammar.spelling import words_in
from engine.induction.rules import START, WIDEST, Rule, productive
from engine.text.codes import unescape

_LATER_ENTRY = -0.1


class Seed(NamedTuple):
    rules: list[Rule]
    names: dict[int, str]


def read_seed(grammar: s.Grammar) -> Seed:
    """What it says of new words is left out, because writing a grammar adds that afresh."""
    for statement in grammar.statements:
        if not _is_plain(statement):
            raise InputError(
                f"Line {statement.line} of the starting grammar is beyond the search, which "
                "knows one start category, words, and rules that translate without features."
            )
    starts = s.of_kind(grammar.statements, s.Start)
    numbers = {starts[0].categories[0]: START}
    written = [*s.of_kind(grammar.statements, s.Rule), *_entries(grammar.statements)]
    rules = productive(_numbered(rule, numbers, grammar.source_language) for rule in written)
    if not rules:
        raise InputError("The starting grammar has no rule that translates a word.")
    used = {rule.head for rule in rules}
    return Seed(rules, {number: name for name, number in numbers.items() if number in used})


def _is_plain(statement: s.Statement) -> bool:
    match statement:
        case s.Start(categories):
            return len(categories) == 1
        case s.Words(symbol, inflection, _):
            return not (symbol.features or inflection)
        case s.Translations(source, target, inflection, pairs):
            has_senses = any(pair.sense for pair in pairs)
            return source == target and not (source.features or inflection or has_senses)
        case s.Rule(head, source, s.Target(items, "", ()), analyses=True):
            symbols = [part for part in (head, *source) if isinstance(part, s.Symbol)]
            slots = [item for item in items if not isinstance(item, str)]
            return not any(each.features or each.parts for each in symbols) and all(
                isinstance(slot, s.Slot) and not (slot.category or slot.features) for slot in slots
            )
    return False


def _entries(statements: Sequence[s.Statement]) -> Iterator[s.Rule]:
    for listing in s.of_kind(statements, s.Translations):
        sources = [pair.source for pair in listing.pairs]
        for at, (source, target, _) in enumerate(listing.pairs):
            if source not in s.OPEN_CLASSES:
                weight = math.exp(_LATER_ENTRY * sources[:at].count(source))
                yield s.Rule(listing.source, (source,), s.Target((target,)), weight)


def _numbered(rule: s.Rule, numbers: dict[str, int], language: str) -> Rule:
    source: list[int | str] = []
    for part in rule.source:
        if isinstance(part, str):
            source += (unescape(word.identity) for word in words_in(part, language))
        else:
            source.append(numbers.setdefault(part.category, len(numbers)))
    phrases = [at for at, part in enumerate(source) if isinstance(part, int)]
    target: list[int | str] = []
    for item in rule.target.items if rule.target else ():
        target += [phrases[item.number - 1]] if isinstance(item, s.Slot) else str(item).split()
    if max(len(source), len(target)) > WIDEST:
        raise InputError(f"Line {rule.line} of the starting grammar has more than {WIDEST} parts.")
    head = numbers.setdefault(rule.head.category, len(numbers))
    return Rule(head, tuple(source), tuple(target), math.log(rule.weight))
