import numpy as np
from hypothesis import assume, given, settings

from engine.chart.building import Anchored
from engine.chart.readings import count_trees, ranked
from engine.chart.restriction import restrict
from engine.chart.rewriting import rewritten
from engine.text.tokens import Word
from tests.engine.small_charts import Sketch, sketches, texts


class Rewriter:
    """Before "de", each "ab" in a row is written twice, and "start" is put before a whole text."""

    def start(self, words):
        return "on" if words[0].word.text == "de" else None

    def step(self, word, state):
        return ([word, word], state) if word.word.text == "ab" else ([word], None)

    def finish(self, state):
        return [Anchored(Word.of("start"))]


def by_hand(words):
    written, is_on = [], False
    for word in reversed(words):
        written += [word] * (2 if is_on and word == "ab" else 1)
        is_on = word == "de" or (is_on and word == "ab")
    return ("start",) * is_on + tuple(reversed(written))


@settings(max_examples=40)
@given(sketches())
def test_every_reading_is_rewritten_and_keeps_its_score(sketch):
    assume(sketch.readings())
    # Every "de" gets a rule of its own, so that each sets the rewriter off.
    nodes = [
        [
            ([0 if i == "de" else i if isinstance(i, str) else i + 1 for i in items], *rest)
            for items, *rest in edges
        ]
        for edges in sketch.nodes
    ]
    chart = Sketch([[(["de"], 0, None)], *nodes]).chart()
    chart = rewritten(chart, np.ones(len(chart.rule_context), np.bool_), Rewriter())
    readings = sorted(ranked(restrict(chart, {})), key=lambda reading: reading.score)
    expected = sorted(sketch.readings(), key=lambda reading: reading[1])
    found = {texts(reading.words): reading.score for reading in readings}
    assert found == {by_hand(words): score for words, score in expected}
    assert count_trees(restrict(chart, {}).graph) == len(expected)
