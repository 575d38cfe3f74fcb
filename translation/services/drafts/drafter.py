"""A project's pipeline for one language, with what it needs to know of a batch of targets."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from rapidfuzz.fuzz import ratio

from engine import origins
from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import SegmentInput
from engine.text.untranslated import is_mostly_untranslated
from translation.models import DONE, Project, Target
from translation.services.drafts import engine_backlog
from translation.services.drafts.candidates import candidates_for, trust_in
from translation.services.drafts.generations import stored_model_for
from translation.services.drafts.learners import learner_for
from translation.services.drafts.neighbours import neighbours_of
from translation.services.resources import memory
from translation.services.resources.encoder import loaded_encoder
from translation.services.resources.loading import resources_for

_OWN_ORIGINS = (origins.NEURAL, origins.NEURAL_THROUGH_ENGLISH, origins.MODEL, origins.GRAMMAR)


class Drafter:
    """Makes the targets' charts, once `generate` has run. Threads may share it after that."""

    def __init__(self, project: Project, language: str, targets: Sequence[Target]) -> None:
        uses = engine_backlog.uses_in(project, language)
        trusts = trust_in(project, language, uses)
        self._running, self._stored_only = (
            stored_model_for(project, language, may_run=may_run) for may_run in (True, False)
        )
        self._candidates = candidates_for(targets, uses, trusts)
        self._exact = memory.exact_translations(project, language, targets)
        self._neighbours = neighbours_of(project, targets)
        self._learner = learner = learner_for(project, language, self._stored_only)
        if learner:
            learner.borrow(project, targets, self._exact)
        self._resources = replace(
            resources_for(project, language),
            adaptation=learner.adaptation if learner else None,
            post_edits=learner.post_edits if learner else None,
            scorer=self._running,
            aligner=loaded_encoder(),
            generator_trust=trusts.get(origins.NEURAL),
            own_trust=trusts[origins.MODEL],
        )
        self._pipeline = build_pipeline(self._resources)
        self._has_own = bool(self._pipeline.own_proposers)
        self._own_trust = trusts[origins.MODEL] if self._has_own else 0.0

    def generate(self, targets: Sequence[Target]) -> None:
        """The slow stage. The neural model runs only for new text, and not for confirmed text."""
        for model, is_done in ((self._running, False), (self._stored_only, True)):
            generators = [*self._resources.generators, *([model] if model else [])]
            if generators and (group := [t for t in targets if (t.state in DONE) == is_done]):
                resources = replace(self._resources, generators=generators, scorer=model)
                segments = [SegmentInput(t.segment.source, self._candidates[t.pk]) for t in group]
                generated = replace(self._pipeline, resources=resources).generate(segments)
                for target, segment in zip(group, generated, strict=True):
                    self._candidates[target.pk] = list(segment.candidates)

    def was_left_by_model(self, target: Target) -> bool:
        """Whether the neural model ran, and gave nothing that it could stand by."""
        return bool(self._running and self._running.is_working and not self.can_draft(target))

    def can_draft(self, target: Target) -> bool:
        return bool(self._has_own or self._candidates[target.pk] or target.pk in self._exact)

    def chart(
        self, target: Target, decisions: Iterable[Decision], approved: Mapping[str, str]
    ) -> Chart:
        """`approved` holds the segment's confirmed texts in other languages."""
        segment = SegmentInput(
            target.segment.source,
            self._candidates[target.pk],
            approved,
            self._exact.get(target.pk),
            neighbours=self._neighbours.get(target.pk),
        )
        return self._pipeline.chart(segment, decisions)

    def is_draft(self, target: Target, text: str) -> bool:
        """False if our own proposers left most of it untranslated.

        What a memory, a file or an outside engine gives may be meant to stay as it is.
        """
        pair = self._resources.source_language, self._resources.target_language
        is_copy = is_mostly_untranslated(target.segment.source, text, *pair)
        return not (is_copy and self.origin(target, text) in _OWN_ORIGINS)

    def origin(self, target: Target, text: str) -> str:
        """The proposer whose translation a draft is, or is closest to."""
        if text in (self._exact.get(target.pk), self._confirmed(target)):
            return origins.MEMORY
        candidates = self._candidates[target.pk]
        if any(each.text == text or each.trust > self._own_trust for each in candidates):
            return max(candidates, key=lambda each: (ratio(each.text, text), each.trust)).origin
        if self._resources.model:
            return origins.MODEL
        return origins.GRAMMAR if self._has_own else origins.MEMORY

    def _confirmed(self, target: Target) -> str | None:
        return self._learner.translation_of(target.segment.source) if self._learner else None
