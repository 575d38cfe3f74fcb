"""Scoring a model beside the one in use, on approved segments that neither has learnt from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.evaluation.metrics import evaluate, word_edits
from engine.model.trained import Model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources
from engine.selection.selection import Selection
from translation.models import Job, ModelVersion, Project
from translation.models.model_version import Comparison
from translation.services.learning import held_out
from translation.services.resources.termbase import termbase_of
from translation.services.system import jobs
from translation.services.system.job_arguments import CompareModel
from translation.services.system.storage import local_folder

SAMPLES = 5
LEAST_SEGMENTS = 10
TOLERATED_LOSS = 1.0  # chrF, in any one language
METRICS = {"chrf": "chrF", "bleu": "BLEU", "ter": "TER"}


class Sample(NamedTuple):
    source: str
    approved: str
    own: str
    rival: str | None


class Result(NamedTuple):
    """One language. A score is None for a model that lacks it."""

    language: str
    segments: int
    own: dict[str, float]
    rival: dict[str, float] | None
    samples: list[Sample]

    @property
    def gain(self) -> float:
        return self.own["chrf"] - (self.rival["chrf"] if self.rival else 0.0)

    @property
    def beside(self) -> list[tuple[float, float | None]]:
        return [(self.own[name], self.rival[name] if self.rival else None) for name in METRICS]


@dataclass(frozen=True)
class Verdict:
    """A comparison, as one of its two models sees it."""

    rival: ModelVersion | None
    results: list[Result]
    lacks: list[str]  # languages that only the rival has

    @property
    def segments(self) -> int:
        return sum(result.segments for result in self.results)

    @property
    def chrf(self) -> float:
        """The mean chrF, with each language weighted by its segments."""
        return sum(r.own["chrf"] * r.segments for r in self.results) / max(1, self.segments)

    @property
    def gain(self) -> float:
        return sum(r.gain * r.segments for r in self.results) / max(1, self.segments)

    @property
    def is_conclusive(self) -> bool:
        return self.segments >= LEAST_SEGMENTS

    @property
    def is_better(self) -> bool:
        sound = not self.lacks and all(r.gain >= -TOLERATED_LOSS for r in self.results)
        return self.is_conclusive and sound and self.gain > 0


def request_comparison(project: Project, version: ModelVersion) -> Job:
    return jobs.enqueue(project, CompareModel(version=version.pk))


def run_comparison(job: Job) -> None:
    compare(job, ModelVersion.objects.get(pk=CompareModel.of(job).version))


def compare(job: Job, version: ModelVersion) -> Verdict:
    project = job.project
    rival = project.model if project.model != version else None
    results = {}
    for language in project.target_languages:
        jobs.report(job, job.progress, f"Scoring on held-out segments ({language})")
        pair = [each if each and language in each.languages else None for each in (version, rival)]
        examples = held_out.unseen(project, language, filter(None, pair))[: held_out.MOST]
        if examples and any(pair):
            results[language] = _score(project, language, pair, examples)
    stored = Comparison.objects.create(
        project=project, version=version, rival=rival, results=results
    )
    return _verdict(stored, version)


def verdicts(project: Project, versions: Sequence[ModelVersion]) -> dict[int, Verdict]:
    """Each version's latest comparison with the model in use; for that one, its latest of all."""
    found = {}
    for stored in project.comparisons.select_related("version", "rival"):
        for version in versions:
            pair = (stored.version, stored.rival)
            if version in pair and project.model in pair:
                found[version.pk] = _verdict(stored, version)
    return found


def _score(
    project: Project,
    language: str,
    pair: Sequence[ModelVersion | None],
    examples: Sequence[held_out.Example],
) -> dict[str, Any]:
    references = [example.text for example in examples]
    drafts = [_drafts(project, each, language, examples) if each else None for each in pair]
    scores = [evaluate(texts, references) if texts else None for texts in drafts]
    samples = [
        [example.source, example.text, [texts[index] if texts else None for texts in drafts]]
        for index, example in enumerate(examples)
    ]
    differing = sorted((sample for sample in samples if _differ(sample)), key=_differ, reverse=True)
    return {
        "segments": len(examples),
        "scores": [score and {name: score[name].score for name in METRICS} for score in scores],
        "samples": differing[:SAMPLES],
    }


def _differ(sample: list[Any]) -> int:
    _, approved, (own, rival) = sample
    return word_edits(approved if own is None else own, approved if rival is None else rival)


def _drafts(
    project: Project, version: ModelVersion, language: str, examples: Sequence[held_out.Example]
) -> list[str]:
    """The model and the termbase alone: memory and adaptation both know the answers."""
    resources = Resources(
        project.source_language,
        language,
        model=Model.load(local_folder(version.folder, version.files), language),
        termbase=termbase_of(project),
    )
    charts = build_pipeline(resources).charts([example.source for example in examples])
    return [Selection(chart).text() for chart in charts]


def _verdict(stored: Comparison, version: ModelVersion) -> Verdict:
    own, other = (0, 1) if version == stored.version else (1, 0)
    rival, languages = (stored.version, stored.rival)[other], stored.project.target_languages
    results = [
        Result(
            *(language, result["segments"], result["scores"][own], result["scores"][other]),
            [Sample(text, good, by[own], by[other]) for text, good, by in result["samples"]],
        )
        for language in languages
        if (result := stored.results.get(language)) and result["scores"][own]
    ]
    missing = set(rival.languages if rival else ()) - set(version.languages)
    return Verdict(rival, results, [language for language in languages if language in missing])
