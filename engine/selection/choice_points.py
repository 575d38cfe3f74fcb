"""Choosing the spans at which to offer options, so that a few picks save the most edits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from engine.chart.variables import Decision, Variable
from engine.compiled import Floats, Ints, Records
from engine.selection.draft import Alternative, ChoicePoint, Option, Span
from engine.selection.likelihood import pick_likelihood
from engine.selection.pool import Pool, identities
from engine.selection.variants import LONGEST_SPAN, Line, find_variants
from engine.selection.writing import Written, cased, spell
from engine.text.tokens import NARROW_GAPS, SPACE

MOST_OPTIONS = 6
_LOOK_BACK = 3
_REQUIRED = 100
# In edits that a choice point is expected to save: less than this is not worth a revisor's glance.
_LEAST_WORTH = 0.1
_WORTH_PER_WORD = 0.02
_UNMARKED_COST = 0.3  # of that worth, where most choice points are not underlined
_LEAST_SHARE = 0.003
_OF_ADDRESS = {"fact:address", "fact:readers"}


@dataclass(frozen=True)
class Current:
    """The text on show, with what the nearest reading says about it."""

    written: Written
    anchors: Sequence[int]
    values: Mapping[str, str]
    stated: Mapping[str, str]


def choice_points(
    current: Current, pool: Pool, doubts: Floats | None = None
) -> tuple[tuple[ChoicePoint, ...], Floats]:
    """The choice points in order, and for each word the weight of the readings that change it.

    With a scorer's `doubts` the likely ones can be told apart, so far more are offered.
    """
    if not current.written.tokens:
        return (), np.zeros(0, np.float32)
    numbers: dict[str, int] = {}
    text, walls = _line(current, numbers)
    variants, changed = find_variants(
        text, walls, pool.line(numbers), pool.first_word, pool.weights
    )
    offer, featured = _Offer(current, pool), variants["reading"] >= pool.first_featured
    # Of a reading with another answer, only the words that show that answer are offered.
    showing = [
        n
        for n in np.flatnonzero(featured & variants["whole"])
        if offer.shows_its_value(variants[n])
    ]
    required = [(int(variants[n]["start"]), int(variants[n]["end"])) for n in showing]
    featured[showing] = False
    variants = variants[~featured]
    if not len(variants):
        return (), changed
    by_span, worth = _by_span(variants, 1.0 if doubts is None else _UNMARKED_COST)
    for span in required:
        worth[span] += _REQUIRED
    chosen = _best_spans(worth, len(text.identity))
    # Address recurs in most sentences, so it is marked once, and only until it is settled.
    # A scorer's draft has many marks to share out: there that goes for every question, since a
    # pick carries the rest, and address has none, since it would still take a third of them.
    points, asked = [], {*current.stated, *(() if doubts is None else _OF_ADDRESS)}
    for span in chosen:
        own = variants.take(by_span[span])
        point = offer.choice_point(own, _inside(span, variants))
        settles = {
            d.variable for o in point.options for d in o.decisions if d not in point.decisions
        }
        is_question = bool(settles - (asked & _OF_ADDRESS if doubts is None else asked))
        likelihood = pick_likelihood(own, doubts)
        points.append(replace(point, likelihood=likelihood, is_question=is_question))
        asked |= settles
    return tuple(points), changed


def alternatives(current: Current, pool: Pool, span: Span) -> list[Alternative]:
    """What the likeliest readings have in place of a span, and of words that change with it."""
    tokens, numbers = current.written.tokens, dict[str, int]()
    asked = [n for n, token in enumerate(tokens) if span[0] < token.end and token.start < span[1]]
    if not asked:
        return []
    text, walls = _line(current, numbers)
    found, _ = find_variants(text, walls, pool.line(numbers), pool.first_word, pool.weights)
    covers = (found["start"] <= asked[0]) & (found["end"] > asked[-1])
    is_phrase = (found["end"] - found["start"] == len(asked)) & (len(asked) > 1)
    found = found[covers & (found["whole"] | is_phrase) & (found["reading"] < pool.first_featured)]
    offer = _Offer(current, pool)
    best = found[np.argsort(-found["weight"], kind="stable")[:MOST_OPTIONS]]
    # Another meaning is offered at its choice point, where picking it makes a decision.
    return [offer.alternative(variant) for variant in best if not offer.shows_its_value(variant)]


def _inside(span: Span, variants: Records) -> Records:
    """A long span would hide the smaller differences within it, so it offers them as well."""
    start, end = span
    if end - start <= LONGEST_SPAN:
        return variants[:0]
    within = (variants["start"] >= start) & (variants["end"] <= end) & variants["whole"]
    inner = variants[within & (variants["end"] - variants["start"] < end - start)]
    return inner[np.argsort(-inner["weight"], kind="stable")[:MOST_OPTIONS]]


def _line(current: Current, numbers: dict[str, int]) -> tuple[Line, Ints]:
    text, tokens = current.written
    gaps = [SPACE, *(text[left.end : right.start] for left, right in pairwise(tokens))]
    identity = identities([token.word for token in tokens], numbers)
    # A word with a code inside it cannot be replaced either.
    split = np.array(["<" in text[token.start : token.end] for token in tokens])
    identity[split & (identity >= 0)] = -(1 << 30)
    touches = np.array([SPACE not in gap and "\n" not in gap for gap in gaps])
    walls = np.cumsum([gap != SPACE and gap not in NARROW_GAPS for gap in gaps])
    return Line(identity, np.array(current.anchors, np.int32), touches), walls


def _by_span(variants: Records, cost: float) -> tuple[dict[Span, Ints], dict[Span, float]]:
    """Each span's best variants, and the edits that offering them is expected to save."""
    order = np.lexsort((-variants["weight"], variants["end"], variants["start"]))
    start, end, weight = (variants[name][order] for name in ("start", "end", "weight"))
    first = np.flatnonzero(np.diff(start, prepend=-1) | np.diff(end, prepend=-1))
    group = np.searchsorted(first, np.arange(len(order)), side="right") - 1
    share: Floats = weight / (1 + np.add.reduceat(weight, first))[group]
    shown = (np.arange(len(order)) - first[group] < MOST_OPTIONS) & (share > _LEAST_SHARE)
    saved = np.add.reduceat(share * variants["edits"][order] * shown, first)
    worth = saved - cost * (_LEAST_WORTH + _WORTH_PER_WORD * (end - start)[first])
    spans = list(zip(start[first].tolist(), end[first].tolist(), strict=True))
    bounds = zip(first.tolist(), np.add.reduceat(shown, first).tolist(), strict=True)
    best = [order[at : at + max(1, count)] for at, count in bounds]
    return dict(zip(spans, best, strict=True)), dict(zip(spans, worth.tolist(), strict=True))


def _best_spans(worth: Mapping[Span, float], size: int) -> list[Span]:
    """The spans that do not overlap and are worth the most together."""
    ending: list[list[Span]] = [[] for _ in range(size + 1)]
    for span in worth:
        ending[span[1]].append(span)
    total, last = [0.0] * (size + 1), list[Span | None]([None] * (size + 1))
    for end in range(1, size + 1):
        total[end], last[end] = total[end - 1], last[end - 1]
        for span in ending[end]:
            if total[span[0]] + worth[span] > total[end]:
                total[end], last[end] = total[span[0]] + worth[span], span
    chosen: list[Span] = []
    while step_back := last[chosen[-1][0] if chosen else size]:
        chosen.append(step_back)
    return chosen[::-1]


class _Offer:
    """Turns variants into options."""

    def __init__(self, current: Current, pool: Pool) -> None:
        self._current, self._pool = current, pool
        self._variables = [variable for variable in pool.chart.variables if variable.shared]

    def shows_its_value(self, variant: np.void) -> bool:
        values = self._current.values
        return any(
            values.get(each.variable) != each.value for each in self._option(variant).decisions
        )

    def choice_point(self, variants: Records, inner: Records) -> ChoicePoint:
        start, end, current = variants[0]["start"], variants[0]["end"], self._current
        by_text = {option.text: option for option in map(self._option, variants)}
        for variant in inner:
            if len(by_text) < MOST_OPTIONS:
                option = self._widened(variant, start, end)
                by_text.setdefault(option.text, option)
        options = sorted(by_text.values(), key=lambda option: option.ruled_out)
        affected = {decision.variable for option in options for decision in option.decisions}
        kept = tuple(
            Decision(name, value) for name, value in current.values.items() if name in affected
        )
        tokens = current.written.tokens
        return ChoicePoint(tokens[start].start, tokens[end - 1].end, tuple(options), kept)

    def alternative(self, variant: np.void) -> Alternative:
        tokens, option = self._current.written.tokens, self._option(variant)
        start, end = tokens[variant["start"]].start, tokens[variant["end"] - 1].end
        return Alternative(start, end, option.text, option.origins)

    def _widened(self, variant: np.void, start: int, end: int) -> Option:
        (text, tokens), option = self._current.written, self._option(variant)
        before = text[tokens[start].start : tokens[variant["start"]].start]
        after = text[tokens[variant["end"] - 1].end : tokens[end - 1].end]
        return replace(option, text=before + option.text + after)

    def _option(self, variant: np.void) -> Option:
        start, end, reading, first, last = variant.item()[:5]
        # The words before tell whether the option starts a sentence.
        before, current = min(first, _LOOK_BACK), self._current
        words = self._pool.words(reading, first - before, last)
        decisions: tuple[Decision, ...] = ()
        if self._variables:
            values = self._pool.values(reading)
            anchors = [*(anchor for _, anchor in words[before:]), *current.anchors[start:end]]
            decisions = tuple(
                Decision(variable.name, values[variable.name])
                for variable in self._variables
                if variable.name in values and self._bears_on(variable, values, anchors)
            )
        return Option(
            spell(cased(self._pool.chart.source, words)[before:]),
            decisions,
            self._pool.origins(reading, first, last),
            any(current.stated.get(each.variable, each.value) != each.value for each in decisions),
        )

    def _bears_on(self, variable: Variable, values: Mapping[str, str], anchors: list[int]) -> bool:
        """A sense shows in its own words alone; a structure or a fact wherever it changes any."""
        differs = values[variable.name] != self._current.values.get(variable.name)
        in_place = any(variable.start <= anchor < variable.end for anchor in anchors)
        return in_place if variable.kind == "sense" else differs
