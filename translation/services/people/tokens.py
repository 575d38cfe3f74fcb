"""Bearer tokens, each with the rights of its account."""

from datetime import timedelta

from django.utils import timezone

from translation.models import User
from translation.models.user import ApiToken
from translation.services.people.credentials import digest, new_secret
from translation.services.system import audit

PREFIX = "mw_"  # lets a secret scanner recognise one
NOTE_USE_EVERY = timedelta(minutes=1)


def create_token(user: User, name: str) -> str:
    secret = PREFIX + new_secret()
    ApiToken.objects.create(user=user, name=name, digest=digest(secret))
    audit.record(None, f"Made the token “{name}” for {user.username}.")
    return secret


def revoke_token(user: User, pk: int) -> None:
    for token in user.tokens.filter(pk=pk):
        token.delete()
        audit.record(None, f"Revoked the token “{token}” of {user.username}.")


def user_of(secret: str) -> User | None:
    tokens = ApiToken.objects.filter(digest=digest(secret), user__is_active=True)
    token, now = tokens.select_related("user").first(), timezone.now()
    if token is None:
        return None
    if token.used_at is None or token.used_at < now - NOTE_USE_EVERY:
        ApiToken.objects.filter(pk=token.pk).update(used_at=now)
    return token.user
