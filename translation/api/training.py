"""Training runs and model versions. All of it is for admins."""

from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from engine.learning.fine_tuning import USUAL_MINUTES
from engine.neural.tuning.task import Point
from translation import permissions
from translation.api.jobs import Job
from translation.api.protocol import Input, Paging, Request
from translation.models import Corpus as CorpusRow
from translation.models import JobKind, ModelVersion, Project
from translation.models.project import Promotion
from translation.services.learning import comparison, training, tunable
from translation.services.learning.training_data import MOST_MINUTES, Recipe, Work, corpora_of
from translation.services.managing.effort import Effort
from translation.services.managing.model_effort import effort_by_model
from translation.services.resources.memory import memories_of

router = Router(tags=["Training"])


class Corpus(Schema):
    id: int
    name: str
    language: str
    pairs: int
    for_tuning: bool


class Run(Input):
    corpora: list[int] | None = Field(None, description="Their ids; left out, all")
    memories: bool = Field(True, description="Whether to learn from the memories")
    work: Work = Field(Work.CONFIRMED, description="Which of the project's segments to learn from")
    promotion: Promotion = Field(
        Promotion.BETTER,
        description="A first model is always promoted where no neural model drafts",
    )
    minutes: float = Field(
        USUAL_MINUTES,
        ge=0,
        le=MOST_MINUTES,
        description="Of fine-tuning the neural model, at most, for each language. 0: none",
    )


class CurvePoint(Schema):
    seconds: float
    passes: float
    loss: float = Field(description="On held-out text")
    accuracy: float = Field(description="The share of its word pieces that the model predicts")


class FineTuning(Schema):
    language: str
    base: str | None = Field(description="The pretrained model that fine-tuning starts from")
    obstacle: str = Field(description="Why the language is not fine-tuned; else empty")
    curve: list[CurvePoint] = Field(description="The first point is the stock model's")


class DayEffort(Schema):
    day: date
    segments: int
    edits_per_100_words: float


class ModelEffort(Schema):
    model: int | None = Field(description="The id of the model that drafted; null: the stock one")
    segments: int
    edits_per_100_words: float
    days: list[DayEffort]


class DataPart(Schema):
    name: str
    language: str
    pairs: int


class Sample(Schema):
    source: str
    approved: str
    own: str
    rival: str | None


class Scores(Schema):
    language: str
    segments: int
    own: dict[str, float] = Field(description="chrf, bleu and ter")
    rival: dict[str, float] | None
    interval: list[float] | None = Field(description="The 95% interval of the gain in chrF")
    samples: list[Sample] = Field(description="The drafts that gain and lose the most")


class Model(Schema):
    id: int
    project: int = Field(alias="project_id")
    number: int
    languages: list[str]
    in_use: bool
    data: list[DataPart]
    rival: int | None = Field(
        description="The id of the model that it was scored beside; null: the stock one, or none"
    )
    interval: list[float] | None = Field(description="As in `scores`, for all languages")
    fine_tuned: list[str] = Field(description="The languages with a fine-tuned neural model")
    fine_tuning: list[FineTuning]
    is_better: bool
    scores: list[Scores] = Field(description="On approved segments that neither has learnt from")
    created_at: datetime


@router.get("projects/{int:project}/corpora", response=list[Corpus])
@paginate(Paging)
def list_corpora(request: Request, project: int) -> QuerySet[CorpusRow]:
    """For admins."""
    return corpora_of(permissions.trained_project(request.auth, project).project)


@router.post("projects/{int:project}/training", response={202: Job})
def start_training(request: Request, project: int, body: Run) -> Status:
    """For admins. Poll the job, or cancel it."""
    row = permissions.trained_project(request.auth, project).project
    offered = set(corpora_of(row).values_list("pk", flat=True))
    taken = offered if body.corpora is None else set(body.corpora)
    if unknown := taken - offered:
        raise InputError(f"This project has no corpus {min(unknown)}.")
    without_memories = () if body.memories else tuple(each.pk for each in memories_of(row))
    recipe = Recipe(
        tuple(sorted(offered - taken)), without_memories, body.work, body.promotion, body.minutes
    )
    return Status(202, training.start_training(row, recipe))


@router.get("projects/{int:project}/fine-tuning", response=list[FineTuning])
@paginate(Paging)
def list_fine_tuning(request: Request, project: int) -> list[dict[str, Any]]:
    """For admins. What a run would fine-tune, with the latest run's curves as they grow."""
    row = permissions.trained_project(request.auth, project).project
    last = row.jobs.filter(kind=JobKind.TRAIN).last()
    curves = dict(last.curves.values_list("language", "points")) if last else {}
    missing = tunable.missing_pytorch()
    return [
        _fine_tuning(code, model.name if model else None, obstacle or missing, curves.get(code, []))
        for code, model, obstacle in tunable.bases(row)
    ]


@router.get("projects/{int:project}/models", response=list[Model])
@paginate(Paging)
def list_models(request: Request, project: int) -> list[dict[str, Any]]:
    """For admins. The newest first, with those that other projects use for these languages."""
    access = permissions.trained_project(request.auth, project)
    return _described(access.project, list(permissions.usable_models(access)))


@router.post("projects/{int:project}/models/{int:model}/promotion", response=Model)
def promote_model(request: Request, project: int, model: int) -> dict[str, Any]:
    """For admins. Promoting an earlier model rolls back. Only untouched drafts are made again."""
    access, version = permissions.model_access(request.auth, project, model)
    training.activate(access.project, version)
    return _described(access.project, [version])[0]


@router.post("projects/{int:project}/models/stock/promotion", response={204: None})
def roll_back_to_stock(request: Request, project: int) -> Status:
    """For admins. Puts no trained model into use: the neural models draft as installed."""
    training.roll_back_to_stock(permissions.trained_project(request.auth, project).project)
    return Status(204, None)


@router.get("projects/{int:project}/models/effort", response=list[ModelEffort])
@paginate(Paging)
def list_model_effort(request: Request, project: int, language: str = "") -> list[dict[str, Any]]:
    """For admins. The edits that each model's drafts needed, the oldest model first."""
    access = permissions.trained_project(request.auth, project)

    def figures(effort: Effort) -> dict[str, Any]:
        return {"segments": effort.segments, "edits_per_100_words": effort.distance}

    return [
        {
            "model": each.id or None,
            "days": [{"day": day, **figures(each.by_day[day])} for day in sorted(each.by_day)],
            **figures(each.total),
        }
        for each in effort_by_model(access.project, language and access.find_language(language))
    ]


@router.post("projects/{int:project}/models/{int:model}/comparison", response={202: Job})
def score_model(request: Request, project: int, model: int) -> Status:
    """For admins. Scores it beside the model in use."""
    access, version = permissions.model_access(request.auth, project, model)
    return Status(202, comparison.request_comparison(access.project, version))


def _described(project: Project, versions: list[ModelVersion]) -> list[dict[str, Any]]:
    verdicts, described = comparison.verdicts(project, versions), []
    for version in versions:
        verdict = verdicts.get(version.pk) or comparison.Verdict(None, [], [])
        own = {
            "in_use": version == project.model,
            "rival": verdict.rival and verdict.rival.pk,
            "is_better": verdict.is_better,
            "interval": verdict.interval,
            "scores": verdict.results,
            "fine_tuned": list(version.tuned_from),
            "fine_tuning": [_from_report(*each) for each in version.reports.items()],
        }
        described.append(vars(version) | own)
    return described


def _from_report(language: str, report: dict[str, Any]) -> dict[str, Any]:
    done = report.get("fine_tuning") or {}
    return _fine_tuning(
        language, done.get("base"), report.get("obstacle", ""), done.get("curve", [])
    )


def _fine_tuning(
    language: str, base: str | None, obstacle: str, points: list[list[float]]
) -> dict[str, Any]:
    curve = [Point(*point) for point in points]
    return {"language": language, "base": base, "obstacle": obstacle, "curve": curve}
