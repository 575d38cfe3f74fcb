"""Proposes the termbase's terms, and recognises them in what other proposers offer."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from engine.analysis.senses import sense_context
from engine.analysis.source import Source
from engine.arrays import row_of_each
from engine.chart.graph import Chart
from engine.compiled import Flags
from engine.lexicon.termbase import Concept, Status, Term, Termbase, TermMatch
from engine.proposers.forest import Forest, Preference
from engine.text.lemmas import lemma
from engine.text.tokens import Word

ORIGIN = "termbase"
_FORBIDDEN = -25.0

# From a word, its other known forms.
Inflector = Callable[[Word], Iterable[Word]]


class TermProposer:
    def __init__(self, termbase: Termbase, inflect: Inflector = lambda word: ()) -> None:
        self._termbase, self._inflect = termbase, inflect

    def propose(self, forest: Forest) -> None:
        source, taken = forest.source, set[int]()
        for match in self._termbase.matches(source.words, source.language):
            for rank, concept in enumerate(match.concepts):
                for term in concept.terms_in(forest.language):
                    if term.status != "forbidden":
                        self._add(forest, match, term, -2 - 0.1 * rank)
            # Of overlapping terms the longest leads; the others are only offered.
            forest.on_built(partial(_recognise, source, match, taken.isdisjoint(match.tokens)))
            taken.update(match.tokens)

    def _add(self, forest: Forest, match: TermMatch, term: Term, score: float) -> None:
        node, words = forest.span(match.tokens.start, match.tokens.stop), term.words
        for wording, cost in self._wordings(words):
            items = [forest.anchored(word, match.tokens[-1]) for word in wording]
            forest.add(node, items, {"term": score - cost}, ORIGIN)

    def _wordings(self, words: list[Word]) -> Iterator[tuple[list[Word], float]]:
        if words:
            yield words, 0
        for position, word in enumerate(words):
            for form in self._inflect(word):
                yield [*words[:position], form, *words[position + 1 :]], 0.5


def _recognise(
    source: Source, match: TermMatch, leads: bool, chart: Chart
) -> tuple[Chart, list[Preference]]:
    """Give each rule that writes a term of the match the context of its concepts."""
    finder = _TermFinder(source, match, chart)
    usable = np.array([finder.rules(each, "preferred", "allowed") for each in match.concepts])
    preferred = np.array([finder.rules(each, "preferred") for each in match.concepts])
    forbidden = np.any([finder.rules(each, "forbidden") for each in match.concepts], axis=0)
    penalty = _FORBIDDEN * (forbidden & ~usable.any(axis=0))
    chart = chart.with_scores(chart.graph.score + penalty[chart.graph.rule])

    contexts, rule_context = (
        {each: n for n, each in enumerate(chart.contexts)},
        chart.rule_context.copy(),
    )
    for rule in np.flatnonzero(usable.any(axis=0)):
        concepts = (
            each for each, shown in zip(match.concepts, usable[:, rule], strict=True) if shown
        )
        context = chart.contexts[rule_context[rule]] & sense_context(source, match, *concepts)
        rule_context[rule] = contexts.setdefault(context, len(contexts))
    wanted = [best if best.any() else other for best, other in zip(preferred, usable, strict=True)]
    preference = Preference(
        [rules for rules in wanted if rules.any()], leads, len(match.tokens) > 1
    )
    chart = replace(chart, contexts=tuple(contexts), rule_context=rule_context)
    return chart, [preference] if preference.alternatives else []


class _TermFinder:
    """Finds the rules that write a term, in any form, as the translation of a match."""

    def __init__(self, source: Source, match: TermMatch, chart: Chart) -> None:
        self._chart, graph = chart, chart.graph
        start, end = source.tokens[match.tokens[0]].start, source.tokens[match.tokens[-1]].end
        here = (graph.anchors >= start) & (graph.anchors < end)
        self._words, self._rules = graph.symbols[here], row_of_each(graph.first_symbol)[here]

    def rules(self, concept: Concept, *statuses: Status) -> Flags:
        found = np.zeros(len(self._chart.rule_context), np.bool_)
        for term in concept.terms_in(self._chart.language):
            if term.status in statuses and term.words:
                found |= np.all([self._rules_with(word) for word in term.words], axis=0)
        return found

    def _rules_with(self, wanted: Word) -> Flags:
        words, language = self._chart.words, self._chart.language
        forms = [n for n in np.unique(self._words) if _is_form_of(words[n], wanted, language)]
        found = np.zeros(len(self._chart.rule_context), np.bool_)
        found[self._rules[np.isin(self._words, forms)]] = True
        return found


def _is_form_of(word: Word, term: Word, language: str) -> bool:
    forms = word.identity, lemma(word.text, language)
    return term.identity in forms or lemma(term.text, language) in forms
