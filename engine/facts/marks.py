"""Reading a translation for the words that show a fact, and what they are under other values."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import regex

from engine.facts.cues import OTHER, ROLE, Cue
from engine.facts.patterns import HEAD, Line, compile_conditions
from engine.facts.tables import Forms, Table
from engine.facts.validation import check_facts
from engine.languages import language_data

_START = compile_conditions({"before": "{start}"}, {})
_HEAD_START = 3  # in tokens: a form that is beyond doubt gets its cue before any other


class Mark(NamedTuple):
    """What stands in a word's place in each column: words, "" for none, None if unknown."""

    forms: Forms
    shows: frozenset[int]  # the columns that have the word as it is


class Text(NamedTuple):
    words: Sequence[str]
    positions: Sequence[int]  # [word], that of the source token which it translates
    slack: int  # by how many tokens the positions may be wrong


class _Rule(NamedTuple):
    table: Table
    reads: Sequence[int]
    pattern: regex.Pattern
    settings: Mapping[str, Any]


class _Match(NamedTuple):
    rule: _Rule
    column: int
    forms: Forms


class Rulebook:
    """One language's rules for one kind of fact. The first rule that fits a word decides."""

    def __init__(self, data: Mapping[str, Any], language: str) -> None:
        check_facts(data, language)
        self.data = data
        names, spelling = data["forms"], data.get("spelling", {})
        tables = {name: Table(rows, language, spelling) for name, rows in data["tables"].items()}
        self._rules = [
            _Rule(
                tables[rule["table"]],
                [names.index(name) for name in rule.get("reads", names)],
                compile_conditions(rule, data.get("patterns", {})),
                rule,
            )
            for rule in data["rule"]
        ]
        self.matches = lru_cache(maxsize=1 << 16)(self._matches)

    def read(self, text: Text, cues: Sequence[Cue]) -> dict[int, Mark]:
        """The marks by position. Where a rule finds a `head`, the others are tried again on it."""
        found = self._choose(text, Line.of(text.words), cues)
        if heads := {at: match for at, match in found.items() if match.rule.settings.get("head")}:
            words = [_label(heads[at]) if at in heads else w for at, w in enumerate(text.words)]
            unclaimed = [cue for cue in cues if not cue.kind.endswith(ROLE)]
            found = self._choose(text._replace(words=words), Line.of(words), unclaimed) | heads
        marks: dict[int, Mark] = {}
        for at, match in sorted(found.items(), reverse=True):
            if not match.rule.settings.get("keep"):
                marks |= _marks(at, match)
        return _without_wild_guesses(marks, found)

    def _matches(self, word: str) -> list[_Match]:
        """The ways in which a lower-case word may show the fact, whatever stands round it."""
        matches = []
        for rule in self._rules if word[:1].isalpha() else ():
            look_up = (
                rule.table.forms_with_clitic if "clitic" in rule.settings else rule.table.forms
            )
            found = ((column, look_up(word, column)) for column in rule.reads)
            matches += [_Match(rule, column, forms) for column, forms in found if forms]
        return matches

    def _choose(self, text: Text, line: Line, cues: Sequence[Cue]) -> dict[int, _Match]:
        """A cue that rules `claim` goes to the nearest word that could translate it."""
        chosen: dict[int, _Match] = {}
        bids: list[tuple[float, int, int, Cue, _Match]] = []
        for at, word in enumerate(text.words):
            for match in self.matches(word.lower()):
                settings = match.rule.settings
                if not (line.fits(match.rule.pattern, at) and _is_spelled(match, text, line, at)):
                    continue
                near = _near(settings, cues, text.positions[at], text.slack)
                lead = _HEAD_START * settings.get("sure", False)
                if "claims" in settings:
                    bids += [(far - lead, at, len(bids), cue, match) for far, cue in near]
                if lead or ("claims" not in settings and _is_called_for(settings, near)):
                    chosen[at] = match
                    break
        served: set[Cue | int] = set()
        for _, at, _, cue, match in sorted(bids, key=lambda bid: bid[:3]):
            if served.isdisjoint((at, cue)):
                served |= {at, cue}
                if not cue.kind.startswith(OTHER):
                    chosen[at] = match
        return chosen


@cache
def rulebook(language: str, topic: str) -> Rulebook | None:
    data = language_data(language, f"facts-{topic}")
    return Rulebook(data, language) if data else None


def _without_wild_guesses(marks: dict[int, Mark], found: Mapping[int, _Match]) -> dict[int, Mark]:
    """A form that may as well be a third person does not count against those that cannot."""
    guesses = {at for at, match in found.items() if match.rule.settings.get("guess")}
    certain = frozenset().union(*(mark.shows for at, mark in marks.items() if at not in guesses))
    return {at: mark for at, mark in marks.items() if not certain or mark.shows & certain}


def _label(head: _Match) -> str:
    """Patterns see a head as `@table:column:word`, and so can ask for its case or its sound."""
    return f"{HEAD}{head.rule.settings['table']}:{head.column}:{head.forms[head.column]}"


def _near(
    settings: Mapping[str, Any], cues: Sequence[Cue], position: int, slack: int
) -> list[tuple[float, Cue]]:
    kinds = settings.get("claims") or settings.get("near", ())
    # Some cues are translated in the word after them: `you can` is `puede`.
    centre = position - settings.get("shift", 0)
    distances = ((abs(centre - cue.position), cue) for cue in cues if cue.kind in kinds)
    return [each for each in distances if each[0] <= settings.get("reach", 1) + slack]


def _is_called_for(settings: Mapping[str, Any], near: Sequence[tuple[float, Cue]]) -> bool:
    """Of the cues that a rule must be `near`, the nearest may not be someone else's."""
    return not min(near)[1].kind.startswith(OTHER) if near else "near" not in settings


def _is_spelled(match: _Match, text: Text, line: Line, at: int) -> bool:
    """Inside a sentence a capital tells `Sie` from `sie`, and a name or a noun from a verb."""
    word, settings = text.words[at], match.rule.settings
    follower = settings["then"][match.column] if "then" in settings else ""
    if follower and list(text.words[at + 1 : at + 2]) != [follower]:
        return False
    if "any_case" in settings or (len(word) > 1 and word.isupper()) or line.fits(_START, at):
        return True
    return word[0].isupper() == (match.forms[match.column] or word)[0].isupper()


def _marks(at: int, match: _Match) -> dict[int, Mark]:
    """A word that must follow in some columns only, as in `klicken Sie`, comes and goes too."""
    followers = match.rule.settings.get("then") or [""] * len(match.forms)
    pairs = list(zip(match.forms, followers, strict=True))
    shows = frozenset(column for column, pair in enumerate(pairs) if pair == pairs[match.column])
    if followers[match.column]:
        kept = tuple(follower if form else None for form, follower in pairs)
        return {at: Mark(match.forms, shows), at + 1: Mark(kept, shows)}
    return {at: Mark(tuple(form and f"{form} {then}".strip() for form, then in pairs), shows)}
