"""Limits on guessing. A name without an account is treated exactly like one that has."""

from datetime import timedelta

from django.utils import timezone

from engine.errors import InputError
from translation.models.user import Attempt
from translation.services.people.credentials import digest

MINUTES = 15
# The first limit is low, yet a stranger who reaches it does not lock the account's owner out.
PER_ACCOUNT_AND_ADDRESS, PER_ACCOUNT, PER_ADDRESS = 5, 30, 60


class TooManyAttempts(InputError):
    def __init__(self) -> None:
        super().__init__(f"There have been too many attempts. Try again in {MINUTES} minutes.")


def count_attempt(purpose: str, name: str, address: str) -> None:
    """Counts an attempt. Call before the check, so that attempts in parallel all count."""
    Attempt.objects.filter(created_at__lt=timezone.now() - timedelta(minutes=MINUTES)).delete()
    attempt = Attempt.objects.create(account=_account(purpose, name), address=address)
    of_account = Attempt.objects.filter(account=attempt.account)
    if (
        of_account.filter(address=address).count() > PER_ACCOUNT_AND_ADDRESS
        or of_account.count() > PER_ACCOUNT
        or Attempt.objects.filter(address=address).count() > PER_ADDRESS
    ):
        attempt.delete()
        raise TooManyAttempts


def forget_attempts(purpose: str, name: str) -> None:
    Attempt.objects.filter(account=_account(purpose, name)).delete()


def _account(purpose: str, name: str) -> str:
    """Returns a digest of the name, because people type their password into the wrong field."""
    return digest(f"{purpose} {name.casefold()}")
