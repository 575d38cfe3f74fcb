"""The ambiguities of a packed parse as structure variables, which all languages share.

Every reading makes one claim about each word's category, and one about what each word is joined
to. Only as many of these places become variables as it takes to tell the readings apart. No
reading mentions a variable twice, so the chart never has to be split for them. A value is its own
paraphrase, so that a stored chart or decision can be explained without the grammar.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations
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


class _Place(NamedTuple):
    kind: int
    position: int


class _Claim(NamedTuple):
    place: _Place
    template: str
    left_start: int
    is_worded: bool  # by the grammar's writer


def structure_contexts(
    analysis: Analysis, tokens: Sequence[Token], rivals: Sequence[Sequence[Phrase]], budget: Budget
) -> dict[Derivation, Context]:
    """Each of `rivals` lists the phrases that compete for some of the tokens."""
    phrases = under(root for roots in rivals for root in roots)
    claims = _Claims(analysis, phrases)
    unexplained = []
    for phrase in phrases:
        if not budget.is_spent and not claims.tell_apart(list(phrase.derivations.values())):
            unexplained.append(phrase)
    for roots in rivals:
        claims.tell_apart(roots)
    contexts = claims.contexts(tokens)
    for phrase in unexplained:
        for derivation, context in _own_variable(phrase, tokens):
            contexts[derivation] = contexts.get(derivation, ALWAYS) & context
    return contexts


class _Claims:
    """Sets of claims are the bits of an integer."""

    def __init__(self, analysis: Analysis, phrases: Sequence[Phrase]) -> None:
        self._analysis = analysis
        self._bit: dict[_Claim, int] = {}
        self._nearest_end: dict[_Claim, int] = {}
        self._at: dict[_Place, int] = {}
        self._made: dict[Derivation | Phrase, list[_Claim]] = {}
        self._inside: dict[Derivation | Phrase, int] = {}
        self._kept: dict[_Place, int] = {}
        for phrase in phrases:
            self._inside[phrase] = reduce(or_, map(self._note, phrase.derivations.values()))

    def tell_apart(self, rivals: Sequence[Derivation] | Sequence[Phrase]) -> bool:
        """Keep enough places to separate each pair; say whether that was possible."""
        sets = [(self._inside[each], self._kept_at(each)) for each in rivals]
        return all([self._separate(*one, *other) for one, other in combinations(sets, 2)])  # noqa: C419

    def contexts(self, tokens: Sequence[Token]) -> dict[Derivation, Context]:
        of_claim: dict[_Claim, Context] = {}
        for place in self._kept:
            claims = [claim for claim in self._bit if claim.place == place]
            claims.sort(key=lambda claim: (-claim.left_start, claim.template))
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
        phrase, parts, says = derivation.phrase, derivation.parts, derivation.production.says
        if derivation.is_lexical:
            label = self._analysis.label(phrase.category, phrase.features)
            template = says or "“{right}” " + label
            yield _Claim(_Place(_WORD, phrase.start), template, -phrase.end, True), phrase.end
            return
        for part in parts[1:]:
            is_worded = bool(says) and part is parts[-1]
            template = says if is_worded else f"“{{left}}” + “{{right}}” = {phrase.category}"
            start = phrase.start if "{left}" in template else -1
            yield _Claim(_Place(_JOIN, part.start), template, start, is_worded), part.end

    def _kept_at(self, rival: Derivation | Phrase) -> list[_Place]:
        return [claim.place for claim in self._made.get(rival, ())]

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
            best = min(candidates, key=lambda place: (place.kind, self._unworded(place), place))
            self._kept[best] = self._at[best]
        return bool(candidates)

    def _unworded(self, place: _Place) -> bool:
        return any(claim.place == place and not claim.is_worded for claim in self._bit)

    def _paraphrase(self, claim: _Claim, tokens: Sequence[Token]) -> str:
        position = claim.place.position
        left = _quote(tokens[max(claim.left_start, 0) : position])
        right = _quote(tokens[position : self._nearest_end[claim]])
        return claim.template.replace("{left}", left).replace("{right}", right)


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
