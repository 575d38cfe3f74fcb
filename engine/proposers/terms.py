"""Proposes the termbase's terms, and recognises them in what other proposers offer."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import compress

import numpy as np

from engine.analysis.source import Source
from engine.arrays import row_of_each
from engine.chart.graph import Chart
from engine.chart.marking import with_contexts
from engine.compiled import Flags, Ints
from engine.forest import Forest, Preference
from engine.lexicon.inflection import may_be_verb, plural_of
from engine.lexicon.term_usage import is_form_of
from engine.lexicon.termbase import Concept, Term, Termbase, TermMatch
from engine.lexicon.word_classes import is_hyphen
from engine.origins import SOURCE, TERMBASE
from engine.proposers.term_senses import sense_context
from engine.text.tokens import Word

_FORBIDDEN = -60.0  # more than the decoder ever gives a preferred wording
_OTHER_FORM = 0.5
_OTHER_NUMBER = 6.0  # outweighs a language model that has seen only that number

# From a word, its other known forms.
Inflector = Callable[[Word], Iterable[Word]]


class TermProposer:
    def __init__(self, termbase: Termbase, inflect: Inflector = lambda word: ()) -> None:
        self._termbase, self._inflect = termbase, inflect

    def propose(self, forest: Forest) -> None:
        source, taken = forest.source, set[int]()
        for match in self._termbase.matches(source.words, source.language):
            terms = [each.usable_in(forest.language) for each in match.concepts]
            for rank, usable in enumerate(terms):
                for order, term in enumerate(usable):
                    self._add(forest, match, term, -2 - 0.1 * rank - 0.01 * order)
            if not any(terms) and any(each.terms_in(forest.language) for each in match.concepts):
                _add_untranslated(forest, match)
            # Of overlapping terms the longest leads; the others are only offered.
            forest.on_built(partial(_recognise, source, match, taken.isdisjoint(match.tokens)))
            taken.update(match.tokens if any(terms) else ())

    def _add(self, forest: Forest, match: TermMatch, term: Term, score: float) -> None:
        node = forest.span(match.tokens.start, match.tokens.stop)
        for wording, cost in _wordings(term.words, forest.language, match.plural, self._inflect):
            items = [forest.anchored(word, match.tokens[-1]) for word in wording]
            forest.add(node, items, {"term": score - cost}, TERMBASE)


def _add_untranslated(forest: Forest, match: TermMatch) -> None:
    """Where all that a model knows is forbidden, the source's own words are the lesser evil."""
    items = [forest.anchored(forest.source.words[at], at) for at in match.tokens]
    node = forest.span(match.tokens.start, match.tokens.stop)
    forest.add(node, items, {"term": _FORBIDDEN / 2}, SOURCE)


def _wordings(
    words: list[Word], language: str, plural: bool, inflect: Inflector
) -> Iterator[tuple[list[Word], float]]:
    """The forms of a term with their costs: the number that the source has comes first."""
    if not words:
        return
    made = plural_of(words, language)
    fitting, unfitting = (made, words) if plural else (words, made)
    costs = {tuple(fitting): 0.0}
    # What looks like an English plural may be a verb, which needs one of the model's forms.
    is_verb = may_be_verb(" ".join(word.text for word in words), language)
    if plural:
        costs.setdefault(tuple(unfitting), _OTHER_NUMBER / 2 if is_verb else _OTHER_NUMBER)
    for position, word in enumerate(fitting):
        for form in inflect(word):
            wording = [*fitting[:position], form, *fitting[position + 1 :]]
            # Most of the forms that a model has seen are singular, whatever their case.
            is_suspect = form.key == unfitting[position].key or (plural and not is_verb)
            costs.setdefault(tuple(wording), _OTHER_NUMBER / 2 if is_suspect else _OTHER_FORM)
    yield from ((list(wording), cost) for wording, cost in costs.items())


def _recognise(
    source: Source, match: TermMatch, leads: bool, chart: Chart
) -> tuple[Chart, list[Preference]]:
    """Give each rule that writes a term of the match the context of its concepts."""
    finder = _TermFinder(source, match, chart)
    # [concept, rule]: the length of the longest such term in the rule, since one may hold another.
    best, allowed, banned = (
        np.array([finder.lengths(each, status) for each in match.concepts])
        for status in ("preferred", "allowed", "forbidden")
    )
    longest = np.maximum(best, allowed)
    usable = (longest > 0) & (longest >= banned)
    preferred = usable & (best >= allowed)
    forbidden = (banned.any(axis=0) | finder.forbidden_in_pieces()) & ~usable.any(axis=0)
    chart = chart.with_scores(chart.graph.score + _FORBIDDEN * forbidden[chart.graph.rule])
    wanted = [first if first.any() else any_ for first, any_ in zip(preferred, usable, strict=True)]
    preference = Preference(
        [rules for rules in wanted if rules.any()], leads, len(match.tokens) > 1
    )
    chart = _with_senses(chart, source, match, usable)
    return chart, [preference] if preference.alternatives else []


def _with_senses(chart: Chart, source: Source, match: TermMatch, usable: Flags) -> Chart:
    contexts = {
        rule: sense_context(source, match, *compress(match.concepts, usable[:, rule]))
        for rule in np.flatnonzero(usable.any(axis=0)).tolist()
    }
    return with_contexts(chart, contexts)


class _TermFinder:
    """Finds the rules that write a term, in any form, as the translation of a match."""

    def __init__(self, source: Source, match: TermMatch, chart: Chart) -> None:
        self._chart, self._match, graph = chart, match, chart.graph
        start, end = source.tokens[match.tokens[0]].start, source.tokens[match.tokens[-1]].end
        here = (graph.anchors >= start) & (graph.anchors < end)
        self._words, self._rules = graph.symbols[here], row_of_each(graph.first_symbol)[here]

    def lengths(self, concept: Concept, status: str) -> Ints:
        found = np.zeros(len(self._chart.rule_context), np.int32)
        for term in concept.terms_in(self._chart.language):
            if term.status == status and (words := _without_hyphens(term)):
                rules = np.all([self._rules_with(word) for word in words], axis=0)
                found[rules] = np.maximum(found[rules], len(term.text))
        return found

    def forbidden_in_pieces(self) -> Flags:
        """Rules can spell a forbidden phrase between them. Those with its longest word give way."""
        found = np.zeros(len(self._chart.rule_context), np.bool_)
        for concept in self._match.concepts:
            for term in concept.terms_in(self._chart.language):
                words = _without_hyphens(term) if term.status == "forbidden" else []
                if len(words) > 1 and all(self._rules_with(word).any() for word in words):
                    found |= self._rules_with(max(words, key=lambda word: len(word.text)))
        return found

    def _rules_with(self, wanted: Word) -> Flags:
        words, language = self._chart.words, self._chart.language
        forms = [n for n in np.unique(self._words) if is_form_of(words[n], wanted, language)]
        found = np.zeros(len(self._chart.rule_context), np.bool_)
        found[self._rules[np.isin(self._words, forms)]] = True
        return found


def _without_hyphens(term: Term) -> list[Word]:
    words = term.words
    return [word for at, word in enumerate(words) if not is_hyphen(words, at)]
