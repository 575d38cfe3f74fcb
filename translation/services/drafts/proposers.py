"""All of a project's proposers, brought together for a batch of targets in one language."""

from collections.abc import Iterable, Sequence

from rapidfuzz.fuzz import ratio

from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.grammar.generation import ORIGIN as GRAMMAR_ORIGIN
from engine.packing.hybrid import OWN_ORIGIN, Hybrid
from engine.proposers import exact
from engine.proposers.forest import Proposer
from engine.translator import Translator
from translation.models import Project, Target
from translation.services.drafts import engine_backlog
from translation.services.drafts.candidates import candidates_for, trust_in
from translation.services.drafts.learners import learner_for
from translation.services.drafts.translators import proposers_for
from translation.services.resources import memory
from translation.services.resources.loading import model_for
from translation.services.resources.termbase import termbase_of


class Drafter:
    """It reads the database when it is made and never after, so threads can share it."""

    def __init__(self, project: Project, language: str, targets: Sequence[Target]) -> None:
        uses = engine_backlog.uses_in(project, language)
        trusts = trust_in(project, language, uses)
        self._candidates = candidates_for(targets, uses, trusts)
        self._exact = memory.exact_translations(project, language, targets)
        if learner := learner_for(project, language):
            learner.borrow(project, targets, self._exact)
        self._adaptation = learner.adaptation if learner else None
        self._termbase = termbase = termbase_of(project)
        proposers = proposers_for(project, language)
        self._translator = Translator(
            project.source_language,
            language,
            model=model_for(project, language),
            termbase=termbase,
            adaptation=self._adaptation,
            proposers=proposers,
        )
        self._has_own = bool(learner or proposers)
        self._own_trust = trusts[OWN_ORIGIN] if self._has_own else 0.0
        self._hybrid = Hybrid(
            self._translator, termbase, own_trust=self._own_trust, has_grammar=self._has_own
        )

    def can_draft(self, target: Target) -> bool:
        return bool(self._has_own or self._candidates[target.pk] or target.pk in self._exact)

    def chart(
        self, target: Target, decisions: Iterable[Decision] = (), proposers: Sequence[Proposer] = ()
    ) -> Chart:
        """A translation that a person has approved for the very same text outranks any engine."""
        source = target.segment.source
        if target.pk in self._exact and self._confirmed(target) is None:
            match = exact.ExactProposer(
                self._exact[target.pk], self._translator.model, self._termbase
            )
            return self._translator.chart(source, decisions, [match, *proposers])
        return self._hybrid.chart(source, self._candidates[target.pk], decisions, proposers)

    def origin(self, target: Target, text: str) -> str:
        """The proposer whose translation a draft is, or is closest to."""
        if text in (self._exact.get(target.pk), self._confirmed(target)):
            return exact.ORIGIN
        candidates = self._candidates[target.pk]
        if any(each.text == text or each.trust > self._own_trust for each in candidates):
            return max(candidates, key=lambda each: (ratio(each.text, text), each.trust)).origin
        if self._translator.model:
            return OWN_ORIGIN
        return GRAMMAR_ORIGIN if self._has_own else exact.ORIGIN

    def _confirmed(self, target: Target) -> str | None:
        return self._adaptation.translation_of(target.segment.source) if self._adaptation else None
