"""Which libraries a project uses, and which projects use a library."""

from django.db.models import QuerySet

from translation.models import Project
from translation.models.attachment import Attachment
from translation.prepared import prepared_objects


def attachments_of(project: Project, kind: str) -> list[Attachment]:
    """In their order. A library's own attachments are not passed on."""
    return [each for each in _attachments(project) if each.kind == kind]


def users_of(library: Project, kind: str) -> QuerySet[Project]:
    using = library.attached_to.filter(kind=kind).values("project")
    return Project.objects.filter(pk__in=using).order_by("pk")


@prepared_objects("library")
def _attachments(project: Project) -> QuerySet[Attachment]:
    return Attachment.objects.filter(project=project)
