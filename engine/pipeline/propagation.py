"""Carrying what one language's text shows about the source over to the other languages."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial

from engine.alignment.dictionaries import DictionaryAligner
from engine.alignment.spelling import CombinedAligner
from engine.analysis.source import Source, analyse
from engine.chart.detours import detours, word_identities
from engine.chart.graph import Chart
from engine.chart.restriction import restrict
from engine.chart.variables import LEARNT, Decision, Variable
from engine.facts import questions as facts
from engine.facts.stage import with_facts
from engine.forest import Proposer
from engine.inference.bridges import Bridges
from engine.inference.sense_words import SenseWords
from engine.interfaces import Aligner
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.termbase import Termbase
from engine.model.aligner import aligner_for
from engine.model.senses import LearntSense, is_content
from engine.model.trained import Model
from engine.pipeline.second_opinions import second_opinions
from engine.pipeline.stages import propose_and_decode
from engine.proposers.exact import ExactProposer
from engine.proposers.given import GivenProposer
from engine.proposers.sense_offers import SenseOffers
from engine.proposers.senses import SenseProposer
from engine.proposers.terms import TermProposer
from engine.selection.deciding import settled_by
from engine.selection.selection import Selection
from engine.text.codes import plain
from engine.text.lemmas import lemma

# A term or a form of address is chosen on purpose. A learnt sense may be mere wording.
_CONFIDENCE, _LEARNT_CONFIDENCE = 0.9, 0.8
_CONFIDENCE_IF_READ = 0.05  # by a network, which has then already drawn the same conclusion


class Propagator:
    """Reads decisions off translations, and gives the proposers that let other charts follow."""

    def __init__(
        self,
        source_language: str,
        *,
        models: Mapping[str, Model] | None = None,
        termbase: Termbase | None = None,
        dictionaries: Sequence[Dictionary] = (),
    ) -> None:
        self._language, self._models, self._termbase = source_language, models or {}, termbase
        self.bridges = Bridges(dictionaries)
        self._senses_of = lru_cache(maxsize=50_000)(self._find_senses)
        self._shown_by_words = lru_cache(maxsize=256)(self._read_words)  # a save asks twice
        self.senses: Proposer = SenseProposer(self._senses_of, termbase)

    def given(self, approved: Mapping[str, str], may_choose: bool = True) -> Proposer:
        """The proposer that leans one segment's chart towards its approved translations."""
        opinions = partial(second_opinions, self._models)
        return GivenProposer(approved, self._models, self.bridges, opinions, may_choose)

    def sense_offers(
        self, source: Source, approved: Mapping[str, str], language: str, may_lead: bool
    ) -> SenseOffers:
        """What to offer in a candidate for the senses that it lacks."""
        others = {code: text for code, text in approved.items() if code != language}
        shown = SenseWords(self.bridges, source, others, language)
        return SenseOffers(source, language, shown, self._senses_of, may_lead)

    def aligner(self, language: str, encoder: Aligner | None = None) -> Aligner:
        """All that there is to link the source with this language by."""
        aligners = [aligner_for(self._models.get(language)), *([encoder] if encoder else [])]
        if self.bridges.link(self._language, language):
            aligners.append(DictionaryAligner(self.bridges.translations, language))
        return CombinedAligner(*aligners)

    def implied(
        self, source: str, language: str, text: str, chart: Chart | None = None
    ) -> list[Decision]:
        """What a translation shows. Its words show terms, learnt senses and facts.

        The rest, such as a structure, is read off the nearest readings in its language's chart.
        """
        shown = list(self._shown_by_words(source, language, text))
        rest = {
            each.name
            for each in (chart.variables if chart else ())
            if each.shared and each.kind != "fact" and not each.name.endswith(LEARNT)
        } - {decision.variable for decision in shown}
        if chart and rest:
            shown += [each for each in Selection(chart).implied(text) if each.variable in rest]
        return shown

    def question(self, source: str, variable: Variable) -> str:
        if variable.kind == "fact":
            return facts.question(variable.name, self._language)
        words = plain(source[variable.start : variable.end])
        return (
            f"What does “{words}” mean here?"
            if variable.kind == "sense"
            else f"How is “{words}” meant?"
        )

    def meaning(self, source: str, variable: Variable, value: str) -> str:
        """The value, for someone who knows only the source language."""
        if variable.kind == "fact":
            return facts.answer(variable.name, value, self._language)
        if variable.name.endswith(LEARNT):
            word = lemma(plain(source[variable.start : variable.end]).lower(), self._language)
            return next((s.meaning for s in self._senses_of(word) if s.value == value), value)
        concepts = self._termbase.concepts if self._termbase and variable.kind == "sense" else ()
        return next((each.definition for each in concepts if each.id == value), "") or value

    def _read_words(self, source: str, language: str, text: str) -> list[Decision]:
        """The values that a chart of this one text commits itself to."""
        if not text.strip():
            return []
        aligner, termbase = self.aligner(language), self._termbase
        proposers = [ExactProposer(text, aligner, termbase, self._senses_of), self.senses]
        proposers += [TermProposer(termbase)] if termbase else []
        chart = propose_and_decode(analyse(source, self._language), language, proposers)
        chart = restrict(with_facts(chart, self._language))
        values = settled_by(chart, detours(chart.graph, word_identities(chart), 1).edges)
        return [
            Decision(each.name, values[each.name], False, self._confidence(each, language))
            for each in chart.variables
            if each.shared and each.name in values
        ]

    def _confidence(self, variable: Variable, language: str) -> float:
        if not variable.name.endswith(LEARNT):
            return _CONFIDENCE
        if not any(model.senses for model in self._models.values()):
            return _CONFIDENCE_IF_READ  # dictionaries' senses reach a draft as `SenseOffers`
        is_read = any(language in model.hint_rows for model in self._models.values())
        return _CONFIDENCE_IF_READ if is_read else _LEARNT_CONFIDENCE

    def _find_senses(self, word: str) -> list[LearntSense]:
        if not is_content(word, self._language):
            return []
        learnt = (
            model.senses[word] for _, model in sorted(self._models.items()) if word in model.senses
        )
        return next(learnt, None) or self.bridges.senses(word, self._language)


def propagator_for(
    source_language: str,
    models: Mapping[str, Model],
    termbase: Termbase | None,
    dictionaries: Sequence[Dictionary],
) -> Propagator:
    """The same object for the same resources, so that all pairs share what it has looked up."""
    return _cached(source_language, tuple(sorted(models.items())), termbase, tuple(dictionaries))


@lru_cache(maxsize=8)
def _cached(
    language: str,
    models: tuple[tuple[str, Model], ...],
    termbase: Termbase | None,
    dictionaries: tuple[Dictionary, ...],
) -> Propagator:
    return Propagator(language, models=dict(models), termbase=termbase, dictionaries=dictionaries)
