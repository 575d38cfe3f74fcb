"""Scoring a model beside the one in use, on approved segments that neither has learnt from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.evaluation.metrics import evaluate, word_edits
from engine.evaluation.significance import PairedTexts, gain_interval
from translation.language_names import language_name
from translation.models import Job, ModelVersion, Project
from translation.models.model_version import Comparison
from translation.services.learning import held_out
from translation.services.learning.trial_drafts import as_if_using, can_draft, trial_drafts
from translation.services.system import jobs
from translation.services.system.job_arguments import CompareModel

SAMPLES = 5  # of the largest gains, and as many of the largest losses
LEAST_SEGMENTS = 10
TOLERATED_LOSS = 1.0  # chrF, in any one language
METRICS = {"chrf": "chrF", "bleu": "BLEU", "ter": "TER"}

Interval = tuple[float, float]


class Sample(NamedTuple):
    source: str
    approved: str
    own: str
    rival: str | None

    @property
    def edits_saved(self) -> int:
        """Beside the rival's draft. Without one, all the draft's edits count against it."""
        rival = 0 if self.rival is None else word_edits(self.rival, self.approved)
        return rival - word_edits(self.own, self.approved)


class Result(NamedTuple):
    """One language. The rival's scores are None if nothing else drafts it."""

    language: str
    segments: int
    own: dict[str, float]
    rival: dict[str, float] | None
    samples: list[Sample]
    interval: Interval | None = None  # of the gain; 0.1.0 stored none

    @property
    def gain(self) -> float:
        return self.own["chrf"] - (self.rival["chrf"] if self.rival else 0.0)

    @property
    def beside(self) -> list[tuple[float, float | None]]:
        return [(self.own[name], self.rival[name] if self.rival else None) for name in METRICS]


@dataclass(frozen=True)
class Verdict:
    """A comparison, as one of its two models sees it."""

    rival: ModelVersion | None  # None: the stock neural models, or nothing
    results: list[Result]
    lacks: list[str]  # languages that only the rival has
    interval: Interval | None = None  # of the gain

    @property
    def has_rival(self) -> bool:
        return any(result.rival for result in self.results)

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
    def may_be_chance(self) -> bool:
        return self.interval is not None and self.interval[0] <= 0 <= self.interval[1]

    @property
    def is_better(self) -> bool:
        sound = not self.lacks and all(r.gain >= -TOLERATED_LOSS for r in self.results)
        return self.is_conclusive and sound and self.gain > 0 and not self.may_be_chance


def request_comparison(project: Project, version: ModelVersion) -> Job:
    return jobs.enqueue(project, CompareModel(version=version.pk))


def run_comparison(job: Job) -> None:
    compare(job, ModelVersion.objects.get(pk=CompareModel.of(job).version))


def compare(job: Job, version: ModelVersion) -> Verdict:
    """The rival of the model in use, and of a first one, is the stock neural model."""
    project = job.project
    rival = project.model if project.model != version else None
    sides = [as_if_using(project, version), as_if_using(project, rival)]
    results: dict[str, Any] = {}
    paired: list[PairedTexts] = []
    for number, language in enumerate(languages := project.target_languages):
        models = [side.models_by_language.get(language) for side in sides]
        examples = held_out.unseen(project, language, filter(None, models))[: held_out.MOST]
        if not (examples and language in version.languages):
            continue

        def report(step: str = language_name(language), done: int = number) -> None:
            progress = job.progress + (1 - job.progress) * done / len(languages)
            jobs.report(job, progress, f"Scoring on held-out segments ({step})")

        own, other = (
            trial_drafts(side, language, examples, report) if can_draft(side, language) else []
            for side in sides
        )
        sources, references = [e.source for e in examples], [e.text for e in examples]
        paired.append(PairedTexts(sources, references, own, other or [""] * len(own)))
        results[language] = _score(paired[-1], has_rival=bool(other))
    stored = Comparison.objects.create(
        project=project,
        version=version,
        rival=rival,
        results=results,
        interval=list(gain_interval(paired)) if paired else None,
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


def _score(texts: PairedTexts, has_rival: bool) -> dict[str, Any]:
    scores = [
        evaluate(texts.texts, texts.references),
        evaluate(texts.baseline, texts.references) if has_rival else None,
    ]
    samples = (
        Sample(source, approved, own, rival if has_rival else None)
        for source, approved, own, rival in zip(*texts, strict=True)
        if own != (rival if has_rival else approved)
    )
    ranked = sorted(samples, key=lambda sample: -sample.edits_saved)
    ends = ranked[:SAMPLES] + ranked[SAMPLES:][-SAMPLES:]
    return {
        "segments": len(texts.sources),
        "scores": [score and {name: score[name].score for name in METRICS} for score in scores],
        "interval": gain_interval([texts]),
        "samples": [[source, approved, drafts] for source, approved, *drafts in ends],
    }


def _verdict(stored: Comparison, version: ModelVersion) -> Verdict:
    own, other = (0, 1) if version == stored.version else (1, 0)
    rival, languages = (stored.version, stored.rival)[other], stored.project.target_languages

    def as_seen(ends: Sequence[float] | None) -> Interval | None:
        if not ends:
            return None
        return (-ends[1], -ends[0]) if own else (ends[0], ends[1])

    def samples(rows: list[Any]) -> list[Sample]:
        found = (Sample(text, approved, by[own], by[other]) for text, approved, by in rows)
        return sorted(found, key=lambda sample: -sample.edits_saved)

    results = [
        Result(
            *(language, result["segments"], result["scores"][own], result["scores"][other]),
            *(samples(result["samples"]), as_seen(result.get("interval"))),
        )
        for language in languages
        if (result := stored.results.get(language)) and result["scores"][own]
    ]
    missing = set(rival.languages if rival else ()) - set(version.languages)
    lacks = [language for language in languages if language in missing]
    return Verdict(rival, results, lacks, as_seen(stored.interval))
