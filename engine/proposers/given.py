"""Lets the approved translations into other languages steer this one."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from engine.arrays import row_sums
from engine.chart.graph import Chart
from engine.forest import Forest, Preference
from engine.inference.bridges import Bridges, Support
from engine.inference.witnesses import witness
from engine.model.senses import is_content
from engine.model.trained import Model
from engine.text.tokens import Word

# A dictionary only nudges: more weight swaps good synonyms.
_DICTIONARY_WEIGHT, _WEIGHT_BESIDE_A_MODEL = 1.0, 0.7
_LONGEST = 14  # tokens
_USUAL_SUPPORT = 0.3  # taken off, so that a longer wording does not win by length

# From the approved texts and a language, charts of those texts in that language.
SecondOpinions = Callable[[Mapping[str, str], str], list[Chart]]


class GivenProposer:
    def __init__(
        self,
        approved: Mapping[str, str],
        models: Mapping[str, Model],
        bridges: Bridges,
        opinions: SecondOpinions,
        may_choose: bool = True,
    ) -> None:
        """Without `may_choose`, dictionaries do not choose among whole translations."""
        self._may_choose = may_choose
        self._approved = {code: text for code, text in sorted(approved.items()) if text.strip()}
        self._models, self._bridges, self._opinions = models, bridges, opinions

    def propose(self, forest: Forest) -> None:
        approved = {code: text for code, text in self._approved.items() if code != forest.language}
        if forest.weights:
            known = {code: self._models[code] for code in approved if code in self._models}
            forest.other_languages.witnesses.extend(
                witness(forest.source, approved[code], model) for code, model in known.items()
            )
            forest.other_languages.opinions.extend(self._opinions(approved, forest.language))
        weight = _WEIGHT_BESIDE_A_MODEL if forest.weights else self._weight(forest)
        for code, text in approved.items():
            if weight and self._bridges.link(code, forest.language):
                support = Support(self._bridges, forest.source, text, code, forest.language)
                forest.on_built(partial(_weigh, support, weight))

    def _weight(self, forest: Forest) -> float:
        """Among whole translations. In a long text, dictionaries link too many words by chance."""
        if not self._may_choose or len(forest.source.tokens) > _LONGEST:
            return 0.0
        return _DICTIONARY_WEIGHT


def _weigh(support: Support, weight: float, chart: Chart) -> tuple[Chart, list[Preference]]:
    graph = chart.graph
    of_word = [
        support.of(word) * _telling(word) - _USUAL_SUPPORT
        if word.text and is_content(word.key, chart.language)
        else 0
        for word in chart.words
    ]
    of_symbol = np.array([*of_word, 0, 0])[graph.symbols]  # the spare entries answer for gaps
    of_rule = row_sums(graph.first_symbol, of_symbol)
    return chart.with_scores(graph.score + weight * of_rule[graph.rule]), []


def _telling(word: Word) -> float:
    """Short words are mostly grammar, and have so many translations that one is always there."""
    return min(1.0, (len(word.key) - 2) / 3)
