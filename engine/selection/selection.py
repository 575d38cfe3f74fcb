"""What a revisor is shown of a chart, under the decisions made so far."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from engine.chart.detours import Detours, detours, word_identities, words_at
from engine.chart.graph import NO_ANCHOR, Chart, NoReading
from engine.chart.guidance import Guidance
from engine.chart.readings import count_trees, ranked
from engine.chart.restriction import restrict
from engine.chart.variables import Decision
from engine.compiled import Floats, Ints
from engine.selection.choice_points import Current, alternatives, choice_points
from engine.selection.completion import WordGuesser, complete
from engine.selection.deciding import settled_by, stated_values, under
from engine.selection.doubt import contested_doubts, scored_doubts
from engine.selection.draft import Alternative, ChoicePoint, Draft, Option, Span
from engine.selection.picking import Splice, put_in
from engine.selection.pool import Group, Pool
from engine.selection.recovery import FIRM, nearest_value, recover
from engine.selection.typed_words import Typing
from engine.selection.writing import Written, write
from engine.text.tokens import Token, tokenise

_POOL = 2000
_PULL = 3.0  # for each word of a reviewed text, so that its options differ from it in little else
_TEMPERATURE = 0.7
_MOST_FEATURED = 40
_FEATURED_WEIGHT = 0.5


class Selection:
    """Raises `NoReading` if the stated decisions leave the chart without one."""

    def __init__(self, chart: Chart, decisions: Iterable[Decision] = ()) -> None:
        self._whole, self._decisions = chart, tuple(decisions)
        self._stated = stated_values(chart, self._decisions)
        self._chart = under(chart, self._stated, self._decisions)
        self._draft: Draft | None = None

    def text(self) -> str:
        """The best reading, without the work of finding its choice points."""
        return write(self._chart, words_at(self._chart, self._best.places)).text

    def draft(self) -> Draft:
        """The best reading with its choice points, which are worked out once."""
        if self._draft is None:
            words = words_at(self._chart, self._best.places)
            written, anchors = write(self._chart, words), [anchor for _, anchor in words]
            self._draft = self._offer(written, anchors, self._best.edges, Guidance(), ())
        return self._draft

    def translations(self) -> Iterator[str]:
        """The distinct translations, best first."""
        seen = set()
        for reading in ranked(self._chart):
            if (text := write(self._chart, reading.words).text) not in seen:
                seen.add(text)
                yield text

    def review(self, text: str, pins: Sequence[Span] = ()) -> Draft:
        """The choice points of any text."""
        if not pins and text == self.text():
            return self.draft()
        return self._offer(*self._recovered(text), pins)

    def anchored(self, text: str) -> list[tuple[Token, int]]:
        """The tokens of any text, each with the offset of the source token that it translates."""
        written, anchors, _, _ = self._recovered(text)
        return list(zip(written.tokens, anchors, strict=True))

    def alternatives(self, text: str, span: Span) -> list[Alternative]:
        """Other wordings for any span of any text."""
        written, anchors, edges, guidance = self._recovered(text)
        # Readings that keep the rest of the text, and are free to differ in the span.
        asked = [
            a for t, a in zip(written.tokens, anchors, strict=True) if span[0] <= t.start < span[1]
        ]
        pool, values, _ = self._pool(edges, guidance.freeing(self._chart, asked))
        return alternatives(Current(written, anchors, values, self._stated), pool, span)

    def pick(
        self, draft: Draft, choice: ChoicePoint, option: Option, typing: Typing | None = None
    ) -> Draft:
        """Put the option in. The rest follows it, except for earlier picks and typed words."""
        after = self._after(option.decisions)
        span = choice.start, choice.end
        splice = Splice(*span, typing.fit(span, option.text) if typing else option.text)
        before = self._before(choice, option)
        text, pins = put_in(before, after._chart, draft.text, splice, draft.pins, typing)
        return after.review(text, pins)

    def complete(self, prefix: str, guess: WordGuesser | None = None) -> str:
        """What to append to the prefix. `guess` finishes words that the chart does not have."""
        return complete(self._chart, prefix, guess)

    def implied(self, text: str) -> list[Decision]:
        """The values under which the chart comes clearly nearest to the text."""
        words, implied = [token.word for token in tokenise(text, self._chart.language)], []
        for variable in (each for each in self._whole.variables if each.shared):
            charts = {}
            for value in variable.values:
                with suppress(NoReading):
                    charts[value] = under(self._whole, {variable.name: value})
            if nearest := nearest_value(charts, words):
                value, lead = nearest
                implied.append(Decision(variable.name, value, False, math.tanh(1.5 * lead)))
        return implied

    @cached_property
    def _identity(self) -> Ints:
        return word_identities(self._whole)

    @cached_property
    def _best(self) -> Detours:
        return detours(self._chart.graph, self._identity, 1)

    def _after(self, decisions: Sequence[Decision]) -> "Selection":
        return Selection(self._whole, (*self._decisions, *decisions)) if decisions else self

    def _before(self, choice: ChoicePoint, option: Option) -> Chart:
        """The chart as it stood when the choice point was offered."""
        picked = {decision.variable for decision in option.decisions}
        others = [decision for decision in self._decisions if decision.variable not in picked]
        for decisions in ([*others, *choice.decisions], others):
            with suppress(NoReading):
                return Selection(self._whole, decisions)._chart
        return self._chart

    def _recovered(self, text: str) -> tuple[Written, list[int], Ints, Guidance]:
        """A text with the anchors and the edges of its nearest reading, and a pull towards that."""
        tokens = tokenise(text, self._chart.language)
        reading = recover(self._chart, [token.word for token in tokens], np.full(len(tokens), FIRM))
        anchors = [NO_ANCHOR] * len(tokens)
        for (_, anchor), position in zip(reading.words, reading.positions.tolist(), strict=True):
            if position >= 0:
                anchors[position] = anchor
        guidance = Guidance.towards(self._chart, reading.places, _PULL)
        return Written(text, tokens), anchors, reading.edges, guidance

    def _offer(
        self,
        written: Written,
        anchors: list[int],
        edges: Ints,
        guidance: Guidance,
        pins: Sequence[Span],
    ) -> Draft:
        pool, values, own_score = self._pool(edges, guidance)
        current = Current(written, anchors, values, self._stated)
        doubts = scored_doubts(self._chart.source, written.tokens)
        choices, changed = choice_points(current, pool, doubts)
        if doubts is None:
            doubts = contested_doubts(changed, own_score / max(1, len(anchors)))
        doubt = round(float(doubts.sum()) / max(1, len(doubts)), 3)
        by_word = tuple(round(each, 2) for each in doubts.tolist())
        count = count_trees(self._chart.graph)
        return Draft(written.text, count, choices, doubt, tuple(pins), by_word)

    def _pool(self, edges: Ints, guidance: Guidance) -> tuple[Pool, Mapping[str, str], float]:
        """The readings to take options from, with the values and the score of the one on show."""
        values, own_score = settled_by(self._chart, edges), self._chart.graph.score[edges].sum()
        # Ordinary options keep to the text's facts, or half of another form of address would show.
        facts = {
            v.name: values[v.name]
            for v in self._whole.variables
            if v.kind == "fact" and v.name in values
        }
        chart = restrict(self._chart, facts) if facts.keys() - self._stated.keys() else self._chart
        found = detours(guidance.applied(chart).graph, self._identity, _POOL)
        scores: Floats = np.add.reduceat(chart.graph.score[found.edges], found.first_edge[:-1])
        odds = np.exp(_TEMPERATURE * np.minimum(scores - own_score, 2))
        pool = Pool([Group(chart, found, odds), *self._other_answers(values, facts, guidance)])
        return pool, values, float(own_score)

    def _other_answers(
        self, values: Mapping[str, str], facts: dict[str, str], guidance: Guidance
    ) -> Iterator[Group]:
        """The best reading for each other value of each shared variable, ruled out or not."""
        others = [
            {variable.name: value}
            for variable in self._whole.variables
            for value in variable.values
            if variable.shared and values.get(variable.name) != value
        ]
        for other in others[:_MOST_FEATURED]:
            with suppress(NoReading):
                chart = under(self._whole, facts | self._stated | other, self._decisions)
                best = detours(guidance.applied(chart).graph, self._identity, 1)
                if other.items() <= settled_by(chart, best.edges).items():
                    yield Group(chart, best, np.array([_FEATURED_WEIGHT]))
