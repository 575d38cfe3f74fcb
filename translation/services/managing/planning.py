"""Who does what by when, and what is put away."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.language_names import language_name
from translation.models import DONE, Document, Project, Role, State, Target, User
from translation.models.project import Assignment

DUE_YEARS = range(2000, 2200)


def assignable(project: Project, language: str | None = None) -> QuerySet[User]:
    """Returns the people who may revise the language, or any language."""
    members = project.memberships.exclude(role=Role.EXPERT)
    if language:
        members = members.filter(Q(languages=[]) | Q(languages__contains=[language]))
    people = User.objects.filter(Q(pk__in=members.values("user")) | Q(is_superuser=True))
    return people.filter(is_active=True).order_by("is_superuser", "username")


@transaction.atomic
def assign(
    project: Project,
    documents: Iterable[Document],
    languages: Sequence[str],
    **changes: User | date | None,
) -> None:
    """Sets `assignee`, `due` or both. What is not named stays."""
    assignee = changes.get("assignee")
    if isinstance(due := changes.get("due"), date):
        check_due(due)
    for language in languages:
        if isinstance(assignee, User) and assignee not in assignable(project, language):
            raise InputError(
                f"{assignee} does not revise {language_name(language)} here. "
                "Choose one of their languages, or someone else."
            )
    for document in documents:
        for language in languages:
            Assignment.objects.update_or_create(
                document=document, language=language, defaults=changes
            )


def check_due(due: date) -> None:
    """Refuses a year that was mistyped, as a date field makes 0026 of 26."""
    if due.year not in DUE_YEARS:
        raise InputError(f"The due date is in the year {due.year}. Give the year in four digits.")


def late() -> Q:
    """A filter for targets that are not confirmed, though their day has passed."""
    overdue = Assignment.objects.filter(
        document=OuterRef("document"), language=OuterRef("language"), due__lt=timezone.localdate()
    )
    return Q(Exists(overdue)) & ~Q(state__in=DONE)


def open_assignments(user: User) -> QuerySet[Assignment]:
    """Returns the unfinished assignments, the most urgent first."""
    unfinished = Target.objects.filter(
        document=OuterRef("document"),
        language=OuterRef("language"),
        state__in=[state for state in State if state not in DONE],
    )
    own = user.assignments.filter(
        Exists(unfinished), document__archived_at=None, document__project__archived_at=None
    )
    return own.select_related("document__project").order_by("due", "pk")


def archive_documents(documents: QuerySet[Document], archived: bool) -> None:
    documents.update(archived_at=timezone.now() if archived else None)


def archive_project(project: Project, archived: bool) -> None:
    project.archived_at = timezone.now() if archived else None
    project.save(update_fields=["archived_at"])
