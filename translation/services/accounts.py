"""Accounts, and their places in projects."""

import secrets
from collections.abc import Sequence

from django.db import IntegrityError, transaction

from engine.errors import InputError
from translation.language_names import language_name
from translation.models import Membership, Project, Role, User

UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789"


def generate_password() -> str:
    return "".join(secrets.choice(UNMISTAKABLE) for _ in range(16))


def create_user(username: str, password: str, *, name: str = "", is_admin: bool = False) -> User:
    try:
        with transaction.atomic():
            return User.objects.create_user(
                username, password=password, first_name=name, is_superuser=is_admin
            )
    except IntegrityError:
        raise InputError(f"There is already an account named {username}.") from None


def set_password(user: User, password: str) -> None:
    user.set_password(password)
    user.save(update_fields=["password"])


def reset_password(user: User) -> str:
    password = generate_password()
    set_password(user, password)
    return password


def set_active(user: User, active: bool, by: User) -> None:
    if user == by:
        raise InputError("You cannot switch off your own account.")
    user.is_active = active
    user.save(update_fields=["is_active"])


def set_member(project: Project, user: User, role: Role, languages: Sequence[str] = ()) -> None:
    for language in languages:
        if language not in project.target_languages:
            raise InputError(f"{project} is not translated into {language_name(language)}.")
    Membership.objects.update_or_create(
        project=project, user=user, defaults={"role": role, "languages": list(languages)}
    )


def remove_member(membership: Membership) -> None:
    membership.delete()
