"""Secrets that are shown once and stored only as digests."""

import hashlib
import secrets

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest(secret: str) -> str:
    """Hashes a secret. A fast hash is enough, since 256 random bits cannot be guessed."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def secret_link(request: HttpRequest, route: str, secret: str) -> str:
    """The secret stands after `#`, which browsers never send."""
    path = reverse(route)
    address = (
        settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
    )
    return f"{address}#{secret}"
