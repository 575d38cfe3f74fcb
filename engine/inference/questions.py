"""How many words of a draft the answer to each open question is expected to change."""

from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from engine.chart.detours import detours, word_identities
from engine.chart.graph import Chart, NoReading
from engine.chart.variables import LEARNT, Decision, Variable
from engine.compiled import Ints
from engine.inference.topics import topic
from engine.selection.deciding import stated_values, under

_TEMPERATURE = 0.5
# A model that has seen one answer more often says little about this document, so part of the
# belief is spread evenly. Learnt senses are many, and are asked about only when in doubt.
_EVEN_SHARE, _EVEN_SHARE_IF_LEARNT = 0.6, 0.05


class Impact(NamedTuple):
    topic: str
    variable: Variable
    values: tuple[str, ...]  # those for which the chart has a reading
    edits: float  # the words of the draft that an answer is expected to change


def impacts(chart: Chart, source_language: str, decisions: Iterable[Decision] = ()) -> list[Impact]:
    decisions = tuple(decisions)
    stated, identity = stated_values(chart, decisions), word_identities(chart)
    open_variables = [each for each in chart.variables if each.shared and each.name not in stated]
    if not open_variables:
        return []
    draft, found = _best(under(chart, stated, decisions), identity)[0], []
    for variable in open_variables:
        answers = {}
        for value in variable.values:
            with suppress(NoReading):
                answers[value] = _best(
                    under(chart, stated | {variable.name: value}, decisions), identity
                )
        edits = np.array([Levenshtein.distance(draft, words) for words, _ in answers.values()])
        if len(answers) > 1 and edits.any():
            belief = _belief(variable, np.array([score for _, score in answers.values()]))
            name = topic(chart.source.text, source_language, variable)
            found.append(Impact(name, variable, tuple(answers), float(belief @ edits)))
    return found


def _best(chart: Chart, identity: Ints) -> tuple[list[int], float]:
    best = detours(chart.graph, identity, 1)
    return identity[chart.graph.symbols[best.places]].tolist(), float(best.score[0])


def _belief(variable: Variable, scores: np.ndarray) -> np.ndarray:
    odds = np.exp(_TEMPERATURE * (scores - scores.max()))
    even = _EVEN_SHARE_IF_LEARNT if variable.name.endswith(LEARNT) else _EVEN_SHARE
    return (1 - even) * odds / odds.sum() + even / len(scores)
