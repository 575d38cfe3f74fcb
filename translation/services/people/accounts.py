"""Accounts, and their places in projects."""

import secrets
from collections.abc import Sequence

from django.db import IntegrityError, transaction

from engine.errors import InputError
from translation.language_names import language_list, language_name
from translation.models import Membership, Project, Role, User
from translation.models.invitation import Invitation
from translation.models.project import Assignment, Step
from translation.services.people import attempts
from translation.services.system import audit

UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"


def generate_password() -> str:
    return "".join(secrets.choice(UNMISTAKABLE) for _ in range(16))


def create_user(
    username: str, password: str | None, *, name: str = "", email: str = "", is_admin: bool = False
) -> User:
    try:
        with transaction.atomic():
            audit.record(None, f"Made the {'admin ' * is_admin}account {username}.")
            return User.objects.create_user(
                username, email, password, first_name=name, is_superuser=is_admin
            )
    except IntegrityError:
        raise InputError(f"There is already an account named {username}.") from None


def set_password(user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])
    attempts.forget_attempts("login", user.username)
    audit.record(None, f"Changed the password of {user.username}.")


def set_profile(user: User, name: str, email: str, *, is_vouched_for: bool = False) -> None:
    """An address that an admin has vouched for may be joined by a sign-on."""
    if email != user.email:
        audit.record(None, f"Changed the address of {user.username} to {email or 'none'}.")
        user.typed_own_email = not user.is_admin
    if is_vouched_for and user.typed_own_email:
        audit.record(None, f"Vouched for the address of {user.username}.")
        user.typed_own_email = False
    user.first_name, user.email = name, email
    user.save(update_fields=["first_name", "email", "typed_own_email"])


def find_account(username: str) -> User:
    user = User.objects.filter(username=username).first()
    if user is None:
        raise InputError(f"There is no account named {username!r}.")
    return user


def reset_password(user: User) -> str:
    password = generate_password()
    set_password(user, password)
    return password


def set_active(user: User, active: bool, by: User) -> None:
    if user == by:
        raise InputError("You cannot switch off your own account.")
    user.is_active = active
    user.save(update_fields=["is_active"])
    audit.record(None, f"Switched {user.username} {'on' if active else 'off'}.")


def set_admin(user: User, is_admin: bool, by: User) -> None:
    if user == by:
        raise InputError("You cannot change your own rights; another admin can.")
    user.is_superuser = is_admin
    user.save(update_fields=["is_superuser"])
    if not is_admin:
        Invitation.objects.filter(invited_by=user).delete()
    audit.record(
        None, f"{'Gave admin rights to' if is_admin else 'Took admin rights from'} {user.username}."
    )


def languages_for(project: Project, role: Role, languages: Sequence[str]) -> list[str]:
    """Returns the languages to store for a role. Only revisors and reviewers are limited."""
    for language in languages:
        if language not in project.target_languages:
            raise InputError(f"{project} is not translated into {language_name(language)}.")
    return list(languages) if role in (Role.REVISOR, Role.REVIEWER) else []


@transaction.atomic
def set_member(project: Project, user: User, role: Role, languages: Sequence[str] = ()) -> None:
    own = languages_for(project, role, languages)
    Membership.objects.update_or_create(
        project=project, user=user, defaults={"role": role, "languages": own}
    )
    _release(project, user, [] if role == Role.EXPERT else own or project.target_languages)
    if role == Role.REVISOR:
        user.assignments.filter(document__project=project, step=Step.REVIEW).update(assignee=None)
    if role != Role.MANAGER and not user.is_admin:
        project.invitations.filter(invited_by=user).delete()
    limit = f" of {language_list(own)}" if own else ""
    audit.record(project, f"Made {user.username} {Role(role).label.lower()}{limit}.")


@transaction.atomic
def remove_member(membership: Membership) -> None:
    """Removes a member, with the invitations that they sent, which could let them back in."""
    _release(membership.project, membership.user, [])
    membership.project.invitations.filter(invited_by=membership.user).delete()
    membership.delete()
    audit.record(membership.project, f"Removed {membership.user.username}.")


def require_other_manager(membership: Membership, by: User) -> None:
    """Keeps a project's only manager from locking themselves out. An admin can always get in."""
    managers = membership.project.memberships.filter(role=Role.MANAGER, user__is_active=True)
    if not by.is_admin and list(managers) == [membership]:
        raise InputError("You are this project's only manager. Make someone else one first.")


def _release(project: Project, user: User, kept_languages: Sequence[str]) -> None:
    assigned = Assignment.objects.filter(document__project=project, assignee=user)
    assigned.exclude(language__in=kept_languages).update(assignee=None)
