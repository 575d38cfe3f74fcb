"""Training runs and model versions. All of it is for admins."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.jobs import Job
from translation.api.protocol import Input, Paging, Request
from translation.models import Corpus as CorpusRow
from translation.models import ModelVersion, Project
from translation.models.project import Promotion
from translation.services.learning import comparison, training
from translation.services.learning.training_data import Recipe, Work, corpora_of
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
    promotion: Promotion = Field(Promotion.BETTER, description="A first model is always promoted")


class DataPart(Schema):
    name: str
    language: str
    pairs: int


class Scores(Schema):
    language: str
    segments: int
    own: dict[str, float] = Field(description="chrf, bleu and ter")
    rival: dict[str, float] | None


class Model(Schema):
    id: int
    project: int = Field(alias="project_id")
    number: int
    languages: list[str]
    in_use: bool
    data: list[DataPart]
    rival: int | None = Field(description="The id of the model that it was scored beside")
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
    recipe = Recipe(tuple(sorted(offered - taken)), without_memories, body.work, body.promotion)
    return Status(202, training.start_training(row, recipe))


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
            "scores": [result._asdict() for result in verdict.results],
        }
        described.append(vars(version) | own)
    return described
