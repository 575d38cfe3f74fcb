"""Accounts, as admins keep them."""

from datetime import datetime
from typing import Annotated

from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import transaction
from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from translation import permissions
from translation.api.protocol import Email, Input, Paging, Request, checked_by
from translation.models import User
from translation.services.people import accounts, resets, sign_on
from translation.services.people.credentials import secret_link

router = Router(tags=["People"])


class Person(Schema):
    id: int
    username: str
    name: str = Field(alias="first_name")
    email: str
    is_admin: bool
    is_active: bool
    has_second_factor: bool
    last_login: datetime | None

    @staticmethod
    def resolve_has_second_factor(user: User) -> bool:
        return sign_on.has_second_factor(user)


class NewPerson(Input):
    username: Annotated[str, checked_by(UnicodeUsernameValidator())] = Field(
        min_length=1, max_length=150
    )
    password: Annotated[str, checked_by(validate_password)] | None = Field(
        None, min_length=1, description="Left out, they sign on, or need a reset link"
    )
    name: str = Field("", max_length=150)
    email: Email = Field("", description="A first sign-on with this address joins the account")
    is_admin: bool = False


class PersonChanges(Input):
    name: str | None = Field(None, max_length=150)
    email: Email | None = None
    is_admin: bool | None = None
    is_active: bool | None = None


class Link(Schema):
    link: str = Field(description="It works once, and cannot be had again")


@router.get("accounts", response=list[Person])
@paginate(Paging)
def list_accounts(request: Request) -> QuerySet[User]:
    """For admins."""
    permissions.require_admin(request.auth)
    return User.objects.order_by("username")


@router.post("accounts", response={201: Person})
def create_account(request: Request, body: NewPerson) -> Status:
    """For admins."""
    permissions.require_admin(request.auth)
    return Status(201, accounts.create_user(**body.model_dump()))


@router.patch("accounts/{int:user}", response=Person)
def edit_account(request: Request, user: int, body: PersonChanges) -> User:
    """For admins. What is left out stays. An account is switched off, and never deleted."""
    person = permissions.find_user(request.auth, user)
    with transaction.atomic():
        if body.is_admin is not None and body.is_admin != person.is_admin:
            accounts.set_admin(person, body.is_admin, by=request.auth)
        if body.is_active is not None and body.is_active != person.is_active:
            accounts.set_active(person, body.is_active, by=request.auth)
        name = person.first_name if body.name is None else body.name
        if body.email is None:
            accounts.set_profile(person, name, person.email)
        else:
            accounts.set_profile(person, name, body.email, is_vouched_for=True)
    return person


@router.post("accounts/{int:user}/reset-link", response={201: Link})
def make_reset_link(request: Request, user: int) -> Status:
    """For admins. With it, someone chooses a new password within a day."""
    secret = resets.grant_reset(permissions.find_user(request.auth, user))
    return Status(201, Link(link=secret_link(request, "reset", secret)))


@router.delete("accounts/{int:user}/second-factor", response={204: None})
def remove_second_factor(request: Request, user: int) -> Status:
    """For admins. Only its owner can set up another, in a browser."""
    sign_on.remove_second_factor(permissions.find_user(request.auth, user))
    return Status(204, None)
