"""Assignments, one's own work, and notifications."""

from datetime import date, datetime
from typing import Literal

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.protocol import Input, Paging, Request
from translation.models import User
from translation.models.comment import Notification as NotificationRow
from translation.models.project import Step
from translation.models.user import Mailing
from translation.services.managing import planning
from translation.services.people import notifications
from translation.services.revising import comments

router = Router(tags=["Assignments"])


class Assignment(Schema):
    id: int | None = Field(alias="assignment.pk", description="Null if it was never planned")
    document: int = Field(alias="assignment.document_id")
    language: str = Field(alias="assignment.language")
    step: Step = Field(alias="assignment.step")
    first: int | None = Field(description="A position. Null: all that no range covers")
    last: int | None
    assignee: str | None = Field(description="A username")
    due: date | None = Field(alias="assignment.due")
    segments_left: int
    words_left: int
    ready: int = Field(description="The segments that wait for a reviewer")
    risk: Literal["", "at risk", "late"]

    @staticmethod
    def resolve_first(work: planning.Work) -> int | None:
        return work.assignment.first or None

    @staticmethod
    def resolve_last(work: planning.Work) -> int | None:
        return work.assignment.last or None

    @staticmethod
    def resolve_assignee(work: planning.Work) -> str | None:
        return work.assignment.assignee.username if work.assignment.assignee else None


class NewAssignment(Input):
    language: str
    step: Step = Step.REVISION
    first: int | None = Field(None, description="With `last`, the positions of a range")
    last: int | None = None
    assignee: str | None = Field(None, description="A username")
    due: date | None = None


class Instructions(Input):
    instructions: str = Field(max_length=planning.LONGEST_INSTRUCTIONS)


class Notification(Schema):
    id: int
    project: int = Field(alias="project_id")
    text: str
    address: str = Field(description="The path of the page that it is about")
    is_read: bool
    created_at: datetime

    @staticmethod
    def resolve_text(row: NotificationRow) -> str:
        return notifications.sentence_of(row)

    @staticmethod
    def resolve_address(row: NotificationRow) -> str:
        return notifications.address_of(row)


class Account(Schema):
    username: str
    email: str
    mailing: Mailing = Field(description="How notifications are sent by mail")


class AccountChanges(Input):
    mailing: Mailing


@router.get("documents/{int:document}/assignments", response=list[Assignment])
@paginate(Paging)
def list_assignments(request: Request, document: int) -> list[planning.Work]:
    row = permissions.document_access(request.auth, document)[1]
    return list(map(planning.work_of, row.assignments.order_by("language", "-step", "first")))


@router.post("documents/{int:document}/assignments", response={201: Assignment})
def add_assignment(request: Request, document: int, body: NewAssignment) -> Status:
    """For managers. It replaces one of the same language, step and start. The assignee is told."""
    access, row = permissions.document_access(request.auth, document)
    access.require_manage()
    language = access.find_language(body.language)
    assignee = planning.assignable(access.project).filter(username=body.assignee).first()
    if body.assignee and assignee is None:
        raise InputError(f"Nobody named {body.assignee!r} translates in this project.")
    is_whole = body.first is None and body.last is None
    (assignment,) = planning.assign(
        *(access.project, [row], [language]),
        step=body.step,
        part=None if is_whole else (body.first or 1, body.last or row.segment_count),
        by=request.auth,
        assignee=assignee,
        due=body.due,
    )
    return Status(201, planning.work_of(assignment))


@router.delete("documents/{int:document}/assignments/{int:assignment}", response={204: None})
def delete_assignment(request: Request, document: int, assignment: int) -> Status:
    """For managers."""
    access, row = permissions.document_access(request.auth, document)
    access.require_manage()
    planning.unassign(get_object_or_404(row.assignments, pk=assignment), request.auth)
    return Status(204, None)


@router.put("documents/{int:document}/instructions", response=Instructions)
def set_instructions(request: Request, document: int, body: Instructions) -> Instructions:
    """For managers. Those who are at work on the document are told."""
    access, row = permissions.document_access(request.auth, document)
    access.require_manage()
    planning.set_instructions(row, body.instructions, request.auth)
    return Instructions(instructions=row.instructions)


@router.get("work", response=list[Assignment])
@paginate(Paging)
def list_team_work(request: Request) -> list[planning.Work]:
    """What is unfinished in the projects that one manages, assigned or not."""
    return planning.team_work(request.auth)


@router.get("me/work", response=list[Assignment])
@paginate(Paging)
def list_own_work(request: Request) -> list[planning.Work]:
    """What is assigned to the token's account and unfinished, the earliest date first."""
    return list(planning.open_work(planning.own_assignments(request.auth)))


@router.get("me/notifications", response=list[Notification])
@paginate(Paging)
def list_notifications(request: Request, unread: bool = False) -> QuerySet[NotificationRow]:
    """The newest first."""
    own = comments.inbox_of(request.auth).select_related(
        "comment__author", "comment__segment__document"
    )
    return own.filter(is_read=False) if unread else own


@router.post("me/notifications/read", response={204: None})
def read_notifications(request: Request) -> Status:
    """Marks them all as read."""
    comments.mark_read(request.auth)
    return Status(204, None)


@router.get("me", response=Account)
def get_account(request: Request) -> User:
    return request.auth


@router.patch("me", response=Account)
def change_account(request: Request, body: AccountChanges) -> User:
    notifications.set_mailing(request.auth, body.mailing)
    return request.auth
