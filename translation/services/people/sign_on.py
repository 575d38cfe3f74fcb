"""Whose account an OpenID provider's word opens, and who must have a second factor."""

import re
from itertools import count

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.models import User
from translation.models.installation import SignOnPolicy
from translation.prepared import prepared
from translation.services.people import accounts, invitations
from translation.services.system import audit


@transaction.atomic
def account_for(verified_address: str, name: str, logged_in: int | None = None) -> User:
    """Finds or makes the account of an address, and takes up the invitations that went to it.

    Anyone can type another's address into their profile, or invite it and use the link themselves.
    Such an account is joined only for the one who is `logged_in` to it.
    """
    found = list(User.objects.filter(email__iexact=verified_address))
    found = [each for each in found if not each.typed_own_email or each.pk == logged_in] or found
    invited = list(invitations.open_invitations().filter(email__iexact=verified_address))
    if len(found) > 1:
        raise InputError(f"Several accounts have the address {verified_address}. Ask an admin.")
    if found and not found[0].is_active:
        raise InputError("This account is switched off.")
    if found and found[0].typed_own_email and found[0].pk != logged_in:
        raise InputError(
            f"An account here gives {verified_address} as its address. If it is yours, log in with "
            "its password, and sign on from your account's page. If not, tell an admin."
        )
    if not (found or invited) and settings.OIDC_INVITED_ONLY:
        raise InputError(f"No account or invitation has the address {verified_address}.")
    user = next(iter(found), None) or accounts.create_user(
        _free_username(verified_address), None, name=name[:150], email=verified_address
    )
    user.typed_own_email = False
    user.save(update_fields=["typed_own_email"])
    audit.record(None, f"Joined {user.username} to the sign-on of {verified_address}.", user)
    for invitation in invited:
        if not (user.is_admin or invitation.project.memberships.filter(user=user).exists()):
            invitations.accept(invitation, user)
    return user


def has_second_factor(user: User) -> bool:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists()


def is_second_factor_required() -> bool:
    return bool(_requiring())


@transaction.atomic
def require_second_factor(required: bool) -> None:
    SignOnPolicy.objects.update_or_create(pk=1, defaults={"requires_second_factor": required})
    audit.record(None, f"Made a second factor {'required' if required else 'optional'}.")


def remove_second_factor(user: User) -> None:
    """For someone who has lost both their device and their recovery codes."""
    if Authenticator.objects.filter(user=user).delete()[0]:
        end_sessions(user)  # the lost device may be logged in
        audit.record(None, f"Removed the second factor of {user.username}.")


def end_sessions(user: User, keep: str | None = None) -> None:
    """Logs someone out everywhere but in the session whose key is `keep`."""
    current = Session.objects.filter(expire_date__gt=timezone.now()).exclude(pk=keep)
    own = [s.pk for s in current.iterator() if s.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


@prepared
def _requiring() -> QuerySet[SignOnPolicy, tuple[int]]:
    return SignOnPolicy.objects.filter(requires_second_factor=True).values_list("pk")


def _free_username(address: str) -> str:
    stem = re.sub(r"[^\w.+-]", "", address.partition("@")[0])[:100] or "user"
    names = (f"{stem}{number if number > 1 else ''}" for number in count(1))
    return next(name for name in names if not User.objects.filter(username__iexact=name).exists())
