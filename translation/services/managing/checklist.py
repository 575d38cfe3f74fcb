"""The first steps in a new project."""

from typing import NamedTuple

from django.urls import reverse

from translation.models import Revision
from translation.models.past_effort import PastEffort
from translation.models.project import Assignment
from translation.permissions import Access, attachable
from translation.services.managing.readiness import languages_without_drafts


class FirstStep(NamedTuple):
    label: str
    reason: str
    address: str
    is_done: bool


def first_steps(access: Access) -> list[FirstStep]:
    """The steps that this person can take, in order. None once the project is under way."""
    project = access.project
    document = project.documents.last()
    has_team = (
        project.memberships.exclude(user=access.user).exists() or project.invitations.exists()
    )
    revised = Revision.objects.filter(target__document__project=project, author__isnull=False)
    past = PastEffort.objects.filter(project=project)
    assigned = Assignment.objects.filter(document__project=project, assignee__isnull=False)
    if project.is_library or assigned.exists() or revised.exists() or past.exists():
        return []

    def at(route: str) -> str:
        return reverse(route, args=[project.pk])

    drafts = FirstStep(
        "Choose what makes the drafts",
        "A downloaded model, an outside engine, or a model trained on your own translations.",
        at("drafting"),
        not languages_without_drafts(project),
    )
    libraries = FirstStep(
        "Attach the client's library",
        "Its terms and earlier translations then shape the drafts and the quote.",
        at("attachments"),
        project.attachments.exists(),
    )
    has_library = (
        project.client
        and attachable(access).filter(is_library=True, client=project.client).exists()
    )
    return [
        *([drafts] if access.can_train else []),
        *([libraries] if has_library else []),
        FirstStep(
            "Upload your first text",
            "It is drafted in every language.",
            at("add-document"),
            bool(document),
        ),
        FirstStep(
            "Invite your team",
            "Or open the document, and revise it yourself.",
            at("invite"),
            has_team,
        ),
        FirstStep(
            "Assign the work",
            "Say who revises and who reviews, and by when. They are told.",
            reverse("plan", args=[document.pk]) if document else at("add-document"),
            False,
        ),
    ]
