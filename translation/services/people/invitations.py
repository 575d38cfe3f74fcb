"""Joining a project by a link that works once."""

from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.models import Project, Role, User
from translation.models.invitation import Invitation
from translation.services.people import accounts, mail
from translation.services.people.credentials import digest, new_secret
from translation.services.system import audit

DAYS_VALID = 7


class Spent(InputError):
    def __init__(self) -> None:
        super().__init__(
            "This invitation has been used or withdrawn, or has expired. Ask for another."
        )


def invite(
    project: Project, by: User, role: Role, languages: Sequence[str] = (), email: str = ""
) -> tuple[Invitation, str]:
    """Creates an invitation. Returns it with its secret, which cannot be had later."""
    secret = new_secret()
    invitation = Invitation.objects.create(
        project=project,
        email=email,
        role=role,
        languages=accounts.languages_for(project, role, languages),
        digest=digest(secret),
        invited_by=by,
        expires_at=timezone.now() + timedelta(days=DAYS_VALID),
    )
    audit.record(
        project, f"Invited {email or 'the holder of a link'} as {Role(role).label.lower()}.", by
    )
    return invitation, secret


def send_invitation(invitation: Invitation, link: str) -> bool:
    body = (
        f"{invitation.invited_by} invites you to {invitation.project} on Manyways, "
        f"as {invitation.get_role_display().lower()}.\n\n{link}\n\n"
        f"The link works once, within {DAYS_VALID} days.\n"
    )
    return mail.send(invitation.email, f"Join {invitation.project} on Manyways", body)


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now(), invited_by__is_active=True)


def find_invitation(secret: str) -> Invitation:
    invitation = open_invitations().filter(digest=digest(secret)).first()
    if invitation is None:
        raise Spent
    return invitation


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """Uses an invitation up, and adds the member. Of two who accept at once, one succeeds."""
    if user.is_admin or invitation.project.memberships.filter(user=user).exists():
        raise InputError("You are already in this project. The link is for someone else to use.")
    if not open_invitations().filter(pk=invitation.pk).delete()[0]:
        raise Spent
    with audit.acting(lambda: invitation.invited_by):  # who gave the right
        accounts.set_member(invitation.project, user, Role(invitation.role), invitation.languages)


@transaction.atomic
def accept_as_newcomer(invitation: Invitation, username: str, password: str, name: str) -> User:
    with audit.acting(lambda: invitation.invited_by):
        user = accounts.create_user(username, password, name=name, email=invitation.email)
    # The inviter sees the link too, so using it proves nothing about the address.
    user.typed_own_email = bool(invitation.email) and not invitation.invited_by.is_admin
    user.save(update_fields=["typed_own_email"])
    accept(invitation, user)
    return user


def withdraw(invitation: Invitation) -> None:
    invitation.delete()
    audit.record(invitation.project, f"Withdrew the invitation of {invitation.email or 'a link'}.")
