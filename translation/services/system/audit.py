"""The log of who changed rights, resources and settings.

Services record their changes, so pages, the API and commands are all covered.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db.models import Q, QuerySet

from translation.models import Project, User
from translation.models.audit import AuditEntry

_actor: ContextVar[Callable[[], User | None]] = ContextVar("actor", default=lambda: None)


@contextmanager
def acting(find_user: Callable[[], User | None]) -> Iterator[None]:
    """Says whose changes follow. The user is looked for only once there is one to record."""
    token = _actor.set(find_user)
    try:
        yield
    finally:
        _actor.reset(token)


def record(project: Project | None, text: str, user: User | None = None) -> None:
    """`text` is a sentence without its subject, such as `Added French.` It holds no secret."""
    AuditEntry.objects.create(
        user=user or _actor.get()(), project=project, project_name=str(project or ""), text=text
    )


def entries(project: Project | None = None, query: str = "") -> QuerySet[AuditEntry]:
    """Those of one project or of the whole installation, the newest first."""
    found = (project.audit_entries if project else AuditEntry.objects).select_related("user")
    if query := query.replace("\0", "").strip():
        by_user = Q(user__username__icontains=query) | Q(user__first_name__icontains=query)
        return found.filter(Q(text__icontains=query) | Q(project_name__icontains=query) | by_user)
    return found
