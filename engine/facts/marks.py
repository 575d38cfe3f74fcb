"""Reading a translation for the words that show a fact, and what they are under other values."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from engine.facts.cues import OTHER, ROLE, Cue, Cues
from engine.facts.patterns import HEAD, Line, compile_conditions
from engine.facts.rules import Match, Rulebook
from engine.facts.tables import Forms

_START = compile_conditions({"before": "{start}"}, {})
_HEAD_START = 3  # in tokens: a form that is beyond doubt gets its cue before any other


class Mark(NamedTuple):
    """What stands in a word's place in each column: words, "" for none, None if unknown."""

    forms: Forms
    shows: frozenset[int]  # the columns that have the word as it is
    alternatives: Forms | None = None  # forms that the rules find less likely, for a model to weigh
    probes: tuple[
        str, ...
    ] = ()  # stand-ins for the usual form and its alternative, which models know
    is_unsure: bool = False  # it may as well be about someone else, and so is never changed


class Text(NamedTuple):
    words: Sequence[str]
    positions: Sequence[float]  # [word], that of the source token which it translates
    slack: int  # by how many tokens the positions may be wrong


class Reading(NamedTuple):
    marks: dict[int, Mark]  # by position
    unclaimed: list[Cue]  # those for which no word was found


def read_marks(book: Rulebook, text: Text, cues: Cues) -> Reading:
    """Rules that look for a `head` run once the others have found them."""
    found, foreign, unclaimed = _choose(book, text, cues, {})
    heads: dict[int, Match] = {}
    while more := {
        at: match
        for at, match in found.items()
        if "head" in match.rule.settings and at not in heads
    }:
        heads |= more
        agreeing, *_ = _choose(book, text, cues, heads)
        found |= {at: match for at, match in agreeing.items() if at not in foreign}
    marks: dict[int, Mark] = {}
    for at, match in sorted(found.items(), reverse=True):
        if not match.rule.settings.get("keep"):
            marks |= _marks(at, match)
    return Reading(_with_wild_guesses_unsure(marks, found), unclaimed)


def _choose(
    book: Rulebook, text: Text, cues: Cues, heads: Mapping[int, Match]
) -> tuple[dict[int, Match], set[int], list[Cue]]:
    """The match for each word, the words that are about someone else, and the cues left over.

    A cue that rules `claim` goes to the nearest word that could translate it.
    """
    line = Line.of([_label(heads[at]) if at in heads else w for at, w in enumerate(text.words)])
    chosen: dict[int, Match] = {}
    bids: list[tuple[float, int, int, Cue, Match]] = []
    for at in (at for at in range(len(text.words)) if at not in heads):
        for match in _fitting(book, text, line, at, cues, bool(heads)):
            settings = match.rule.settings
            near = _near(settings, cues, text.positions[at], text.slack)
            lead = _HEAD_START * settings.get("sure", False)
            if "claims" in settings:
                cost = settings.get("cost", 0) - lead
                bids += [(far + cost, at, len(bids), cue, match) for far, cue in near]
            if lead or ("claims" not in settings and _is_called_for(settings, near)):
                chosen[at] = match
                break
    served: set[Cue | int] = set()
    foreign = set()
    for _, at, _, cue, match in sorted(bids, key=lambda bid: bid[:3]):
        if served.isdisjoint((at, cue)):
            served |= {at, cue}
            if not cue.kind.startswith(OTHER):
                chosen[at] = match
            elif at not in chosen or "guess" in chosen[at].rule.settings:
                foreign.add(at)
    own = {at: match for at, match in chosen.items() if at not in foreign}
    return own, foreign, [cue for cue in cues.found if cue not in served]


def _fitting(
    book: Rulebook, text: Text, line: Line, at: int, cues: Cues, has_heads: bool
) -> Iterator[Match]:
    word = text.words[at]
    for match in book.matches(word.lower()):
        if (
            match.rule.needs_head == has_heads
            and line.fits(match.rule.pattern, at)
            and _is_spelled(match, text, line, at)
            and not ("head" in match.rule.settings and _is_name(word, cues))
        ):
            yield match


def _is_name(word: str, cues: Cues) -> bool:
    """`Schneider` is no tailor if the source has the same word."""
    roles = (cues.words[cue.position] for cue in cues.found if cue.kind == ROLE)
    return word[0].isupper() and word in cues.words and word not in roles


def _with_wild_guesses_unsure(
    marks: dict[int, Mark], found: Mapping[int, Match]
) -> dict[int, Mark]:
    """A form that may as well be a third person does not count against those that cannot."""
    guesses = {at for at, match in found.items() if match.rule.settings.get("guess")}
    certain = frozenset().union(
        *(mark.shows for at, mark in marks.items() if at not in guesses and not mark.is_unsure)
    )
    return {
        at: mark._replace(is_unsure=True) if certain and not mark.shows & certain else mark
        for at, mark in marks.items()
    }


def _label(head: Match) -> str:
    """Patterns see a head as `@table:column:word`, and so can ask for its case or its sound."""
    return f"{HEAD}{head.rule.settings['table']}:{head.column}:{head.forms[head.column]}"


def _near(
    settings: Mapping[str, Any], cues: Cues, position: float, slack: int
) -> list[tuple[float, Cue]]:
    kinds = settings.get("claims") or settings.get("near", ())
    # Some cues are translated in the word after them: `you can` is `puede`.
    shift = settings.get("shift", 0)
    distances = (
        (abs(cues.distance(position, cue) - shift), cue) for cue in cues.found if cue.kind in kinds
    )
    reach = settings.get("reach", 1) + slack
    return [(far, cue) for far, cue in distances if abs(position - shift - cue.position) <= reach]


def _is_called_for(settings: Mapping[str, Any], near: Sequence[tuple[float, Cue]]) -> bool:
    """Of the cues that a rule must be `near`, the nearest may not be someone else's."""
    if not near:
        return "near" not in settings
    return not min(near)[1].kind.startswith(OTHER)


def _is_spelled(match: Match, text: Text, line: Line, at: int) -> bool:
    """Inside a sentence a capital tells `Sie` from `sie`, and a name or a noun from a verb."""
    word, settings = text.words[at], match.rule.settings
    follower = settings["then"][match.column] if "then" in settings else ""
    if follower and list(text.words[at + 1 : at + 2]) != [follower]:
        return False
    if "any_case" in settings or (len(word) > 1 and word.isupper()) or line.fits(_START, at):
        return True
    return word[0].isupper() == (match.forms[match.column] or word)[0].isupper()


def _marks(at: int, match: Match) -> dict[int, Mark]:
    """A word that must follow in some columns only, as in `klicken Sie`, comes and goes too."""
    settings = match.rule.settings
    followers = settings.get("then") or [""] * len(match.forms)
    pairs = list(zip(match.forms, followers, strict=True))
    shows = frozenset(column for column, pair in enumerate(pairs) if pair == pairs[match.column])
    probes = tuple(settings.get("probes", ()))
    mark = Mark(match.forms, shows, match.alternatives, probes, settings.get("unsure", False))
    if followers[match.column]:
        kept = tuple(follower if form else None for form, follower in pairs)
        return {at: mark, at + 1: mark._replace(forms=kept, alternatives=None)}
    forms = tuple(form and f"{form} {then}".strip() for form, then in pairs)
    return {at: mark._replace(forms=forms)}
