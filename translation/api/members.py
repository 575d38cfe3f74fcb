"""Who works in a project, and who has been invited to."""

from datetime import datetime

from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.protocol import Email, Input, Paging, Request
from translation.models import Membership, Role
from translation.models.invitation import Invitation as InvitationRow
from translation.services.people import accounts, invitations
from translation.services.people.credentials import secret_link

router = Router(tags=["People"])


class Member(Schema):
    id: int
    username: str = Field(alias="user.username")
    name: str = Field(alias="user.first_name")
    role: Role
    languages: list[str] = Field(description="Empty: all")


class _NewRole(Input):
    role: Role
    languages: list[str] = Field([], description="Those of a revisor or reviewer. Empty: all")


class NewMember(_NewRole):
    username: str


class Invitation(Schema):
    id: int
    email: str
    role: Role
    languages: list[str]
    expires_at: datetime


class NewInvitation(_NewRole):
    email: Email = Field("", description="Where to send the link, if mail is set up")


class SentInvitation(Schema):
    invitation: Invitation
    link: str = Field(description="It works once, and cannot be had again")
    is_mailed: bool


@router.get("projects/{int:project}/members", response=list[Member])
@paginate(Paging)
def list_members(request: Request, project: int) -> QuerySet[Membership]:
    members = permissions.project_access(request.auth, project).project.memberships
    return members.select_related("user").order_by("user__username")


@router.post("projects/{int:project}/members", response={201: Member})
def set_member(request: Request, project: int, body: NewMember) -> Status:
    """For managers. Adds someone who is in another of one's projects, or changes a member."""
    row = permissions.managed_project(request.auth, project).project
    present = row.memberships.filter(user__username=body.username).first()
    known = permissions.known_people(request.auth).filter(username=body.username)
    if (person := present.user if present else known.first()) is None:
        raise InputError(f"You work with nobody named {body.username!r}. Invite them.")
    if present and body.role != Role.MANAGER:
        accounts.require_other_manager(present, request.auth)
    accounts.set_member(row, person, body.role, body.languages)
    return Status(201, row.memberships.get(user=person))


@router.delete("projects/{int:project}/members/{int:membership}", response={204: None})
def remove_member(request: Request, project: int, membership: int) -> Status:
    """For managers. Their work stays."""
    member = permissions.managed_project(request.auth, project).find(Membership, membership)
    accounts.require_other_manager(member, request.auth)
    accounts.remove_member(member)
    return Status(204, None)


@router.get("projects/{int:project}/invitations", response=list[Invitation])
@paginate(Paging)
def list_invitations(request: Request, project: int) -> QuerySet[InvitationRow]:
    """For managers. Those that can still be used."""
    row = permissions.managed_project(request.auth, project).project
    return invitations.open_invitations().filter(project=row)


@router.post("projects/{int:project}/invitations", response={201: SentInvitation})
def invite(request: Request, project: int, body: NewInvitation) -> Status:
    """For managers."""
    row = permissions.managed_project(request.auth, project).project
    invitation, secret = invitations.invite(row, request.auth, **body.model_dump())
    link = secret_link(request, "join", secret)
    is_mailed = invitations.send_invitation(invitation, link)
    return Status(201, {"invitation": invitation, "link": link, "is_mailed": is_mailed})


@router.delete("projects/{int:project}/invitations/{int:invitation}", response={204: None})
def withdraw_invitation(request: Request, project: int, invitation: int) -> Status:
    """For managers."""
    access = permissions.managed_project(request.auth, project)
    invitations.withdraw(access.find(InvitationRow, invitation))
    return Status(204, None)
