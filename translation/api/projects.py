"""Projects."""

from datetime import datetime

from django.db.models import QuerySet
from django.http import HttpResponse
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.operations import PREFER, Operation, started, will_not_wait
from translation.api.protocol import Input, Paging, Request
from translation.models import Project as ProjectRow
from translation.models.deletion import Deletion
from translation.services.managing import libraries, operations, planning, projects, restoring

router = Router(tags=["Projects"])


class Project(Schema):
    id: int
    name: str
    source_language: str
    target_languages: list[str]
    model: int | None = Field(alias="model_id", description="The id of the model in use")
    skip_review: bool
    is_library: bool = Field(description="It holds resources for other projects")
    client: str
    pass_mark: float
    archived_at: datetime | None
    created_at: datetime


class NewProject(Input):
    name: str = Field(min_length=1, max_length=200)
    source_language: str = Field(description="A code or an English name", examples=["en"])
    target_languages: list[str] = Field(examples=[["fr", "de"]])
    client: str = Field("", max_length=200)
    is_library: bool = False
    template: int | None = Field(None, ge=0, lt=2**63, description="A project to set it up like")


class ProjectChanges(Input):
    name: str | None = Field(None, min_length=1, max_length=200)
    skip_review: bool | None = Field(None, description="Confirming a segment approves it")
    pass_mark: float | None = Field(None, ge=0, le=100, description="The least score in review")
    client: str | None = Field(None, max_length=200, description="For admins")
    archived: bool | None = None


class Deleted(Schema):
    id: int
    kind: str = Field(examples=["document"])
    name: str
    kept_until: datetime


class NewLanguage(Input):
    language: str = Field(description="A code or an English name", examples=["it"])


@router.get("projects", response=list[Project])
@paginate(Paging)
def list_projects(request: Request) -> QuerySet[ProjectRow]:
    """Those that the token's account is in; for an admin, all."""
    return permissions.visible_projects(request.auth)


@router.post("projects", response={201: Project})
def create_project(request: Request, body: NewProject) -> Status:
    """For admins."""
    permissions.require_admin(request.auth)
    given = body.model_dump()
    if body.template is not None:
        given["template"] = permissions.project_access(request.auth, body.template).project
    return Status(201, projects.create_project(**given))


@router.get("projects/{int:project}", response=Project)
def get_project(request: Request, project: int) -> ProjectRow:
    return permissions.project_access(request.auth, project).project


@router.patch("projects/{int:project}", response=Project)
def change_project(request: Request, project: int, body: ProjectChanges) -> ProjectRow:
    """For managers. What is left out stays."""
    row = permissions.managed_project(request.auth, project).project
    if body.client is not None:
        permissions.require_admin(request.auth)
        libraries.set_client(row, body.client)
    skip_review = row.skip_review if body.skip_review is None else body.skip_review
    projects.change_settings(row, body.name or row.name, skip_review, body.pass_mark)
    if body.archived is not None:
        planning.archive_project(row, body.archived)
    return row


@router.post("projects/{int:project}/languages", response={200: Project, 202: Operation})
def add_language(
    request: Request, project: int, body: NewLanguage, prefer: str = PREFER
) -> ProjectRow | HttpResponse:
    """For managers. Every document gets the language."""
    row = permissions.managed_project(request.auth, project).project
    if will_not_wait(prefer):
        return started(operations.start_adding_language(request.auth, row, body.language))
    projects.add_language(row, body.language)
    return row


@router.delete(
    "projects/{int:project}/languages/{language}", response={200: Project, 202: Operation}
)
def remove_language(
    request: Request, project: int, language: str, prefer: str = PREFER
) -> ProjectRow | HttpResponse:
    """For managers. Its translations can be restored for 30 days."""
    access = permissions.managed_project(request.auth, project)
    language = access.find_language(language)
    if will_not_wait(prefer):
        return started(operations.start_removing_language(request.auth, access.project, language))
    projects.remove_language(access.project, language, request.auth)
    return access.project


@router.delete("projects/{int:project}", response={204: None, 202: Operation})
def delete_project(request: Request, project: int, prefer: str = PREFER) -> Status | HttpResponse:
    """For admins. It can be restored for 30 days, on the page that lists the projects."""
    row = permissions.project_access(request.auth, project).project
    permissions.require_admin(request.auth)
    if will_not_wait(prefer):
        return started(operations.start_deleting_project(request.auth, row))
    projects.delete_project(row, request.auth)
    return Status(204, None)


@router.get("projects/{int:project}/deleted", response=list[Deleted])
@paginate(Paging)
def list_deleted(request: Request, project: int) -> QuerySet[Deletion]:
    """For managers. What can still be restored, the newest first."""
    return permissions.visible_deletions(permissions.managed_project(request.auth, project))


@router.post("deleted/{int:deletion}/restore", response={200: Project, 202: Operation})
def restore_deleted(
    request: Request, deletion: int, prefer: str = PREFER
) -> ProjectRow | HttpResponse:
    """For whoever could have deleted it. Gives the project that it is in.

    A whole project is always restored at once.
    """
    row = permissions.find_deletion(request.auth, deletion)
    if row.project and will_not_wait(prefer):
        return started(operations.start_restoring(request.auth, row.project, row))
    return restoring.restore(row)
