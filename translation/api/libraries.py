"""Attaching libraries. A library is made and filled as a project is, with `is_library`."""

from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models import Project
from translation.models.attachment import Attachment as AttachmentRow
from translation.models.attachment import ResourceKind
from translation.services.managing import libraries

router = Router(tags=["Libraries"])


class Library(Schema):
    id: int
    name: str
    client: str
    source_language: str
    target_languages: list[str]


class Attachment(Schema):
    id: int
    library: int = Field(alias="library_id")
    kind: ResourceKind
    writes: bool
    penalty: int


class NewAttachment(Input):
    library: int = Field(ge=0, lt=2**63)
    kind: ResourceKind
    writes: bool = Field(False, description="New terms, or approved segments, go there")
    penalty: int = Field(0, description="Points off a memory's matches")


@router.get("projects/{int:project}/libraries", response=list[Library])
@paginate(Paging)
def list_libraries(request: Request, project: int) -> QuerySet[Project]:
    """For managers. Those that can be attached."""
    return permissions.attachable(permissions.managed_project(request.auth, project))


@router.get("projects/{int:project}/attachments", response=list[Attachment])
@paginate(Paging)
def list_attachments(request: Request, project: int) -> QuerySet[AttachmentRow]:
    """For managers. In their order."""
    return permissions.managed_project(request.auth, project).project.attachments.all()


@router.post("projects/{int:project}/attachments", response={201: Attachment})
def attach(request: Request, project: int, body: NewAttachment) -> Status:
    """For managers; a model, for admins. Attaching the same again changes how it is used."""
    access = permissions.managed_project(request.auth, project)
    if (library := permissions.attachable(access).filter(pk=body.library).first()) is None:
        raise InputError("This project can attach no such library.")
    permissions.require_attach(access, library, body.kind, body.writes)
    options = body.model_dump(exclude={"library"})
    return Status(201, libraries.attach(access.project, library, **options))


@router.post("projects/{int:project}/attachments/{int:attachment}/up", response=Attachment)
def move_attachment_up(request: Request, project: int, attachment: int) -> AttachmentRow:
    """For managers. Puts it before the one of its kind that it follows."""
    libraries.move_up(found := _find(request, project, attachment))
    return found


@router.delete("projects/{int:project}/attachments/{int:attachment}", response={204: None})
def detach(request: Request, project: int, attachment: int) -> Status:
    """For managers. What the project wrote to the library stays there."""
    libraries.detach(_find(request, project, attachment))
    return Status(204, None)


def _find(request: Request, project: int, pk: int) -> AttachmentRow:
    access = permissions.managed_project(request.auth, project)
    found = access.find(AttachmentRow, pk)
    permissions.require_attach(access, found.library, found.kind, writes=False)
    return found
