"""The ambiguities of a packed parse as structure variables, which all languages share.

Every reading makes one claim about each word's category, and one about what each word is joined
to. Only as many of these places become variables as it takes to tell the readings apart. No
reading mentions a variable twice, so the chart never has to be split for them. A value is its own
paraphrase, so that a stored chart or decision can be explained without the grammar.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations, takewhile
from operator import or_
from typing import NamedTuple

from engine.chart.contexts import ALWAYS, Context
from engine.chart.variables import Variable
from engine.grammar.agenda import Budget
from engine.grammar.analysis import Analysis
from engine.grammar.parser import Derivation, Phrase, under
from engine.selection.writing import spell
from engine.text.codes import plain
from engine.text.tokens import Token

_WORD, _JOIN = range(2)
_LONGEST_QUOTE = 6
_MOST_VALUES = 60  # no person would read through more
_BLANK = re.compile(r"\{(left|right|whole)\}")


class _Place(NamedTuple):
    kind: int
    position: int


class _Claim(NamedTuple):
    place: _Place
    template: str
    extent: tuple[int, ...]  # where `{left}` starts, or where `{whole}` starts and ends
    is_worded: bool  # by the grammar's writer


def structure_contexts(
    analysis: Analysis,
    tokens: Sequence[Token],
    competing: Sequence[Sequence[Phrase]],
    budget: Budget,
) -> dict[Derivation, Context]:
    """Each of `competing` lists the phrases that compete for some of the tokens."""
    phrases = under(root for roots in competing for root in roots)
    claims = _Claims(analysis, phrases, budget)
    unexplained = [p for p in phrases if not claims.tell_apart(list(p.derivations.values()))]
    for roots in competing:
        claims.tell_apart(roots)
    contexts = claims.contexts(tokens)
    for phrase in (each for each in unexplained if len(each.derivations) <= _MOST_VALUES):
        for derivation, context in _own_variable(phrase, tokens):
            contexts[derivation] = contexts.get(derivation, ALWAYS) & context
    return contexts


class _Claims:
    """Sets of claims are the bits of an integer."""

    def __init__(self, analysis: Analysis, phrases: Sequence[Phrase], budget: Budget) -> None:
        self._analysis, self._budget = analysis, budget
        self._bit: dict[_Claim, int] = {}
        self._nearest_end: dict[_Claim, int] = {}
        self._at: dict[_Place, int] = {}
        self._made: dict[Derivation | Phrase, list[_Claim]] = {}
        self._inside: dict[Derivation | Phrase, int] = {}
        self._kept: dict[_Place, int] = {}
        for phrase in phrases:
            self._inside[phrase] = reduce(or_, map(self._note, phrase.derivations.values()))

    def tell_apart(self, competing: Sequence[Derivation] | Sequence[Phrase]) -> bool:
        """Keep enough places to separate each pair; say whether none was inseparable."""
        sets = [(self._inside[each], self._kept_at(each)) for each in competing]
        pairs = takewhile(lambda _: not self._budget.is_spent, combinations(sets, 2))
        return not sum(not self._separate(*one, *other) for one, other in pairs)

    def contexts(self, tokens: Sequence[Token]) -> dict[Derivation, Context]:
        of_claim: dict[_Claim, Context] = {}
        for place in self._kept:
            claims = [claim for claim in self._bit if claim.place == place]
            claims.sort(key=lambda claim: ([-at for at in claim.extent] or [1], claim.template))
            values = _distinct(self._paraphrase(claim, tokens) for claim in claims)
            _, start, end = tokens[place.position]
            name = f"structure@{start}-{end}" + (":join" if place.kind == _JOIN else "")
            variable = Variable(name, "structure", values, start, end)
            of_claim |= {c: Context.of(variable, v) for c, v in zip(claims, values, strict=True)}
        return {
            derivation: reduce(Context.__and__, kept)
            for derivation, claims in self._made.items()
            if isinstance(derivation, Derivation)
            and (kept := [of_claim[claim] for claim in claims if claim in of_claim])
        }

    def _note(self, derivation: Derivation) -> int:
        self._made[derivation], inside = [], 0
        for claim, end in self._claims_of(derivation):
            bit = self._bit.setdefault(claim, 1 << len(self._bit))
            self._nearest_end[claim] = min(end, self._nearest_end.get(claim, end))
            self._at[claim.place] = self._at.get(claim.place, 0) | bit
            self._made[derivation].append(claim)
            inside |= bit
        parts = (self._inside.get(part, 0) for part in derivation.parts)
        self._inside[derivation] = reduce(or_, parts, inside)
        return self._inside[derivation]

    def _claims_of(self, derivation: Derivation) -> Iterator[tuple[_Claim, int]]:
        """Its claims, each with the end of the words that it is about."""
        phrase, parts, says = derivation.phrase, derivation.parts, derivation.production.says
        if derivation.is_lexical:
            label = self._analysis.label(phrase.category, phrase.features)
            template = (says or "“{right}” " + label).replace("{right}", "{whole}")
            places = [_Place(kind, part.start) for part in parts for kind in (_WORD, _JOIN)]
            places.remove(_Place(_JOIN, phrase.start))
            for place in places:
                yield _Claim(place, template, (phrase.start, phrase.end), True), phrase.end
            return
        for part in parts:
            if part.arc:
                template = f"“{{right}}” in {phrase.category}"
                yield _Claim(_Place(_WORD, part.start), template, (), False), part.end
            if part is not parts[0]:
                is_worded = bool(says) and part is parts[-1]
                template = says if is_worded else f"“{{left}}” + “{{right}}” = {phrase.category}"
                extent = (phrase.start,) if "{left}" in template else ()
                yield _Claim(_Place(_JOIN, part.start), template, extent, is_worded), part.end

    def _kept_at(self, competitor: Derivation | Phrase) -> list[_Place]:
        return [claim.place for claim in self._made.get(competitor, ())]

    def _separate(self, one: int, ones: list[_Place], other: int, others: list[_Place]) -> bool:
        def differ(here: int) -> bool:
            return bool(one & here and other & here and not one & other & here)

        # Where the two are cut is by far the likeliest place for them to differ.
        if any(differ(self._kept.get(place, 0)) for place in (*ones, *others)):
            return True
        if any(map(differ, self._kept.values())):
            return True
        candidates = [place for place, here in self._at.items() if differ(here)]
        if candidates:
            best = min(candidates, key=lambda place: (self._unworded(place), place))
            self._kept[best] = self._at[best]
        return bool(candidates)

    def _unworded(self, place: _Place) -> bool:
        return any(claim.place == place and not claim.is_worded for claim in self._bit)

    def _paraphrase(self, claim: _Claim, tokens: Sequence[Token]) -> str:
        position, end = claim.place.position, self._nearest_end[claim]
        start = claim.extent[0] if claim.extent else position
        spans = {"left": (start, position), "right": (position, end), "whole": (start, end)}
        return _BLANK.sub(lambda blank: _quote(tokens[slice(*spans[blank[1]])]), claim.template)


def _own_variable(phrase: Phrase, tokens: Sequence[Token]) -> Iterator[tuple[Derivation, Context]]:
    """For derivations that cut a phrase alike and differ only in what they call the parts."""
    values = _distinct(
        " + ".join(
            f"“{_quote(tokens[part.start : part.end])}”" + ("" if part.arc else f" {part.category}")
            for part in parts
        )
        for parts in phrase.derivations
    )
    start, end = tokens[phrase.start].start, tokens[phrase.end - 1].end
    marks = [phrase.category, *("|".join(sorted(value)) for _, value in phrase.features)]
    variable = Variable(
        ":".join([f"structure@{start}-{end}", *marks]), "structure", values, start, end
    )
    for derivation, value in zip(phrase.derivations.values(), values, strict=True):
        yield derivation, Context.of(variable, value)


def _quote(tokens: Sequence[Token]) -> str:
    words = [token.word for token in tokens]
    if len(words) > _LONGEST_QUOTE:
        return plain(f"{spell(words[:3])} … {spell(words[-2:])}")
    return plain(spell(words))


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    seen: dict[str, int] = {}
    values = []
    for text in texts:
        seen[text] = seen.get(text, 0) + 1
        values.append(text if seen[text] == 1 else f"{text} ({seen[text]})")
    return tuple(values)
