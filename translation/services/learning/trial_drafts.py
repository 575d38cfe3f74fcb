"""The drafts that revisors would get if a model version were in use.

The whole pipeline makes them, without what knows the approved answers (memory and adaptation) and
without outside engines, which no training changes.
"""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace

from engine import origins
from engine.errors import InputError
from engine.packing.trust import Tally, tally
from engine.parallel import in_parallel
from engine.pipeline.building import Pipeline, build_pipeline
from engine.pipeline.resources import SegmentInput
from engine.selection.selection import Selection
from translation.language_names import language_name
from translation.models import ModelVersion, Project
from translation.services.drafts.candidates import own_trust_from, trust_in
from translation.services.drafts.generations import stored_model_for
from translation.services.learning.held_out import Example
from translation.services.resources.encoder import loaded_encoder
from translation.services.resources.loading import resources_for
from translation.services.resources.neural import neural_use

BATCH = 24  # segments, so that drafts for revisors get their turns at the model


def as_if_using(project: Project, version: ModelVersion | None) -> Project:
    """A copy of the project, never to be saved, that has the version in use."""
    trial = copy(project)
    trial.kept_models = {code: each.pk for code, each in project.models_by_language.items()}
    trial.model = version
    return trial


def has_neural_model(project: Project, language: str) -> bool:
    use = neural_use(project, language)
    return bool(use and not use.run_error)


def can_draft(project: Project, language: str) -> bool:
    return language in project.models_by_language or has_neural_model(project, language)


def trial_drafts(
    project: Project, language: str, examples: Sequence[Example], report: Callable[[], None]
) -> list[str]:
    """`report` is called between batches, and may raise."""
    report()
    resources = resources_for(project, language)
    segments = [SegmentInput(example.source) for example in examples]
    neural = stored_model_for(project, language, may_run=True)
    if not (neural and neural.is_working):
        return _texts(build_pipeline(resources), segments)
    resources = replace(resources, generators=[neural], scorer=neural, aligner=loaded_encoder())
    pipeline, generated = build_pipeline(resources), []
    for start in range(0, len(segments), BATCH):
        generated += pipeline.generate(segments[start : start + BATCH])
        if not neural.is_working:
            raise InputError(
                f"The neural model for {language_name(language)} could not be scored. "
                + neural.error
            )
        report()
    own_trust = _own_trust(project, pipeline, examples, generated)
    return _texts(replace(pipeline, resources=replace(resources, own_trust=own_trust)), generated)


def _own_trust(
    project: Project,
    pipeline: Pipeline,
    examples: Sequence[Example],
    generated: Sequence[SegmentInput],
) -> float | None:
    """Beside the neural model's 1. For a version not in use, what `lead` would find for it."""
    language = pipeline.resources.target_language
    if Project.objects.filter(pk=project.pk, model=project.model_id).exists():
        trusts = trust_in(project, language, [])
        return trusts[origins.MODEL] / trusts[origins.NEURAL]
    if not pipeline.own_proposers:
        return None
    drafts = {
        origins.MODEL: _texts(pipeline, [SegmentInput(each.text) for each in generated]),
        origins.NEURAL: [each.candidates[0].text if each.candidates else "" for each in generated],
    }
    record = {}
    for origin, texts in drafts.items():
        tallies = [tally(t, e.text, language) for t, e in zip(texts, examples, strict=True)]
        record[origin] = Tally(*map(sum, zip(*tallies, strict=True)))
    return own_trust_from(record)


def _texts(pipeline: Pipeline, segments: Sequence[SegmentInput]) -> list[str]:
    def draft(segment: SegmentInput) -> str:
        has_draft = segment.candidates or pipeline.own_proposers
        return Selection(pipeline.chart(segment)).text() if has_draft else ""

    return list(in_parallel(draft, segments))
