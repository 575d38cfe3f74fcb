"""Links for choosing a new password. One ends with the next login or change of password."""

import threading

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db.models import Q
from django.urls import reverse

from engine.errors import InputError
from translation.models import User
from translation.services.people import attempts, mail
from translation.services.system import audit


def reset_secret(user: User) -> str:
    return f"{user.pk}.{default_token_generator.make_token(user)}"


def grant_reset(user: User) -> str:
    """Returns the secret of a link that an admin hands on."""
    audit.record(None, f"Made a password link for {user.username}.")
    return reset_secret(user)


def find_account(secret: str) -> User:
    pk, _, token = secret.partition(".")
    known = pk.isascii() and pk.isdecimal() and len(pk) < 19
    user = User.objects.filter(pk=int(pk), is_active=True).first() if known else None
    if user is None or not default_token_generator.check_token(user, token):
        raise InputError("This link has been used or has expired. Ask for another.")
    return user


def request_reset(name: str, address: str) -> None:
    """Mails a reset link in the background, so that timing does not reveal the account."""
    attempts.count_attempt("reset", name, address)
    named = User.objects.filter(Q(username=name) | Q(email__iexact=name), is_active=True)
    # Someone who only signs on gets no password this way: it would outlast their leaving.
    for user in filter(User.has_usable_password, named.exclude(email="")):
        body = (
            f"Choose a new password for {user.username} here:\n\n"
            f"{settings.PUBLIC_URL}{reverse('reset')}#{reset_secret(user)}\n\n"
            "The link works once, within a day. If you did not ask for it, ignore this mail.\n"
        )
        threading.Thread(
            target=mail.send, args=(user.email, "Your Manyways password", body)
        ).start()
