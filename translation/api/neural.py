"""Pretrained neural models, and FreeDict's dictionaries."""

from datetime import datetime
from typing import Literal

from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.jobs import Job
from translation.api.protocol import Input, Paging, Request
from translation.models import neural as rows
from translation.services.resources import free_dictionaries, neural_setup

router = Router(tags=["Neural models"])


class PretrainedModel(Schema):
    id: int
    name: str
    revision: str
    licence: str
    size: int = Field(description="In bytes")
    created_at: datetime


class NeuralUse(Schema):
    language: str
    state: Literal["installing", "ready", "failed", "cancelled"]
    models: list[PretrainedModel] = Field(alias="route", description="Two go through English")
    message: str = Field(description="Why it failed, or why a better model could not be had")

    @staticmethod
    def resolve_state(use: rows.NeuralUse) -> str:
        if use.is_installing:
            return "installing"
        if use.install_error or use.run_error:
            return "failed"
        return "ready" if use.model else "cancelled"

    @staticmethod
    def resolve_message(use: rows.NeuralUse) -> str:
        return use.install_error or use.run_error or use.passed_over


class NeuralRequest(Input):
    languages: list[str] = Field([], description="Left out: all the project's target languages")
    name: str = Field(
        "",
        max_length=300,
        description="A model on the hub, or the full path of a folder on the server. "
        "Left out: the best that can be had for each language",
    )


@router.get("projects/{int:project}/neural-models", response=list[NeuralUse])
@paginate(Paging)
def list_neural_uses(request: Request, project: int) -> QuerySet[rows.NeuralUse]:
    """The languages for which a neural model has been asked."""
    uses = permissions.project_access(request.auth, project).project.neural_uses
    return uses.select_related("model", "into_english", "job")


@router.post("projects/{int:project}/neural-models", response={202: Job})
def request_neural_models(request: Request, project: int, body: NeuralRequest) -> Status:
    """For admins. Downloads what is not installed yet; untouched drafts then follow."""
    row = permissions.trained_project(request.auth, project).project
    languages = body.languages or row.target_languages
    return Status(202, neural_setup.request_models(row, languages, body.name))


@router.delete("projects/{int:project}/neural-models/{language}", response={204: None})
def switch_neural_model_off(request: Request, project: int, language: str) -> Status:
    """For admins. The model stays installed."""
    access = permissions.trained_project(request.auth, project)
    neural_setup.switch_off(access.project, access.find_language(language))
    return Status(204, None)


@router.post("projects/{int:project}/freedict", response={202: Job})
def install_dictionaries(request: Request, project: int) -> Status:
    """For managers. Installs FreeDict's dictionaries for the pairs that have none."""
    row = permissions.managed_project(request.auth, project).project
    return Status(202, free_dictionaries.request_dictionaries(row))
