"""A project's git repository, and its webhooks."""

from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.jobs import Job
from translation.api.protocol import Input, Paging, Request
from translation.models import Target
from translation.models import repository as rows
from translation.services.repositories import connection, pulling, webhooks

router = Router(tags=["Repositories"])


class Connection(Input):
    address: str = Field(max_length=500, examples=["https://git.example.org/team/app.git"])
    branch: str = Field("", description="Where the sources are. Left out: the default branch")
    own_branch: str = Field("manyways", description="Where translations are pushed")
    token: str = Field("", max_length=500, description="Left out: the stored one stays")
    host: Literal["", "github", "gitlab", "gitea"] = Field("", description="To open pull requests")
    minutes: int = Field(connection.USUAL_MINUTES, ge=0, le=100_000, description="Between syncs")


class Masks(Input):
    masks: dict[str, str] = Field(
        {},
        description="Source files to follow, each with its mask",
        examples=[{"locales/en.json": "locales/*.json"}],
    )


class Clash(Schema):
    segment: int = Field(alias="pk")
    document: int = Field(alias="document_id")
    key: str = Field(alias="segment.key")
    language: str
    text: str
    remark: str = Field(alias="sent_back", description="With the repository's text")


class Repository(Schema):
    address: str
    branch: str
    own_branch: str
    host: str
    minutes: int
    public_key: str = Field(description="The deploy key, for SSH")
    masks: dict[str, str] = Field(description="Of the source files that are followed")
    proposed: dict[str, str] = Field(description="The same for those that were found")
    tried_at: datetime | None
    report: str
    warnings: list[str]
    error: str
    pull_request: str

    @staticmethod
    def resolve_masks(row: rows.Repository) -> dict[str, str]:
        return dict(row.files.values_list("path", "mask"))

    @staticmethod
    def resolve_proposed(row: rows.Repository) -> dict[str, str]:
        return dict(row.proposed)


class Secret(Schema):
    secret: str = Field(description="Given only this once")


class NewWebhook(Input):
    address: str = Field(max_length=500)


class Delivery(Schema):
    message_id: str
    payload: dict[str, Any]
    is_delivered: bool
    due_at: datetime | None
    attempts: list[list[str]] = Field(description="The time of each, and what came of it")


class Webhook(Schema):
    id: int
    address: str
    deliveries: list[Delivery] = Field(description="Those of the last 30 days, the newest first")


@router.get("projects/{int:project}/repository", response=Repository)
def get_repository(request: Request, project: int) -> rows.Repository:
    """For managers."""
    return _repository(permissions.managed_project(request.auth, project))


@router.put("projects/{int:project}/repository", response=Repository)
def connect_repository(request: Request, project: int, body: Connection) -> rows.Repository:
    """For admins. A job then looks at the repository, and proposes files."""
    row = permissions.trained_project(request.auth, project).project
    return connection.connect(row, request.auth, **body.model_dump())


@router.delete("projects/{int:project}/repository", response={204: None})
def disconnect_repository(request: Request, project: int) -> Status:
    """For admins. Documents and translations stay."""
    connection.disconnect(_repository(permissions.trained_project(request.auth, project)))
    return Status(204, None)


@router.post("projects/{int:project}/repository/syncs", response={202: Job})
def sync_repository(request: Request, project: int, body: Masks) -> Status:
    """For managers. Follows any further files, then pulls and pushes."""
    repository = _repository(permissions.managed_project(request.auth, project))
    return Status(202, connection.track(repository, body.masks))


@router.delete("projects/{int:project}/repository/files", response={204: None})
def stop_following_file(request: Request, project: int, path: str) -> Status:
    """For managers. Its document stays."""
    repository = _repository(permissions.managed_project(request.auth, project))
    followed = (file for file in repository.files.all() if file.path == path)
    if (file := next(followed, None)) is None:
        raise InputError(f"{path!r} is not among the files that are followed.")
    connection.untrack(file)
    return Status(204, None)


@router.get("projects/{int:project}/repository/clashes", response=list[Clash])
@paginate(Paging)
def list_clashes(request: Request, project: int) -> QuerySet[Target]:
    """For managers. Strings that were changed on both sides, until they are confirmed again."""
    return pulling.clashes_in(permissions.managed_project(request.auth, project).project)


@router.post("projects/{int:project}/repository/secret", response=Secret)
def renew_repository_secret(request: Request, project: int) -> dict[str, str]:
    """For admins. The host signs its calls to /hooks/git/PROJECT/ with it."""
    return {
        "secret": connection.renew_secret(
            _repository(permissions.trained_project(request.auth, project))
        )
    }


@router.get("projects/{int:project}/webhooks", response=list[Webhook])
@paginate(Paging)
def list_webhooks(request: Request, project: int) -> QuerySet[rows.Webhook]:
    """For admins."""
    return permissions.trained_project(request.auth, project).project.webhooks.all()


@router.post("projects/{int:project}/webhooks", response={201: Secret})
def add_webhook(request: Request, project: int, body: NewWebhook) -> Status:
    """For admins. It is called whenever all of a language has been approved."""
    row = permissions.trained_project(request.auth, project).project
    return Status(201, {"secret": webhooks.add_webhook(row, body.address)[1]})


@router.delete("projects/{int:project}/webhooks/{int:webhook}", response={204: None})
def remove_webhook(request: Request, project: int, webhook: int) -> Status:
    """For admins."""
    webhooks.remove_webhook(
        permissions.trained_project(request.auth, project).find(rows.Webhook, webhook)
    )
    return Status(204, None)


def _repository(access: permissions.Access) -> rows.Repository:
    if repository := connection.repository_of(access.project):
        return repository
    raise InputError("This project is connected to no repository.")
