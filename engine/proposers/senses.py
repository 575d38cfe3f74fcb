"""Marks, in whatever others propose, the words that show a learnt sense."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import compress

import numpy as np

from engine.arrays import row_of_each
from engine.chart.contexts import Context
from engine.chart.graph import Chart
from engine.chart.marking import with_contexts
from engine.chart.variables import LEARNT, Variable
from engine.compiled import Flags
from engine.forest import Forest, Preference
from engine.lexicon.termbase import Termbase
from engine.model.senses import LearntSense, is_content
from engine.text.lemmas import lemma
from engine.text.tokens import Token

_SHORTEST_HEAD = 5  # letters, for a compound that ends in a word to show its sense


class SenseProposer:
    """The termbase speaks for its own terms, so they are left alone."""

    def __init__(
        self, senses_of: Callable[[str], Sequence[LearntSense]], termbase: Termbase | None
    ) -> None:
        self._senses_of, self._termbase = senses_of, termbase or Termbase()

    def propose(self, forest: Forest) -> None:
        source = forest.source
        terms = {
            at for m in self._termbase.matches(source.words, source.language) for at in m.tokens
        }
        for position, token in enumerate(source.tokens):
            if position not in terms and is_content(token.word.key, source.language):
                senses = self._senses_of(lemma(token.word.key, source.language))
                if len(senses) > 1:
                    forest.on_built(partial(_recognise, token, senses))


def _recognise(
    token: Token, senses: Sequence[LearntSense], chart: Chart
) -> tuple[Chart, list[Preference]]:
    shown = np.array([_rules_showing(sense, token, chart) for sense in senses])
    shown &= ~shown.all(axis=0)  # a word that serves every sense shows none
    if not shown.any():
        return chart, []
    values = tuple(sense.value for sense in senses)
    variable = Variable(f"sense@{token.start}-{token.end}{LEARNT}", "sense", values, *token[1:])
    contexts = {
        rule: Context.of(variable, *compress(values, shown[:, rule]))
        for rule in np.flatnonzero(shown.any(axis=0)).tolist()
    }
    preference = Preference([rules for rules in shown if rules.any()], False, False)
    return with_contexts(chart, contexts), [preference]


def _rules_showing(sense: LearntSense, token: Token, chart: Chart) -> Flags:
    graph, language = chart.graph, chart.language
    wanted = sense.words_in(language)
    heads = tuple(each for each in wanted if len(each) >= _SHORTEST_HEAD)
    here = np.flatnonzero(graph.anchors == token.start)
    lemmas = {n: lemma(chart.words[n].text, language) for n in np.unique(graph.symbols[here])}
    words = [n for n, own in lemmas.items() if own in wanted or own.endswith(heads)]
    rules = np.zeros(len(chart.rule_context), np.bool_)
    rules[row_of_each(graph.first_symbol)[here[np.isin(graph.symbols[here], words)]]] = True
    return rules
