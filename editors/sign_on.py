"""How django-allauth is fitted to Manyways's accounts, limits and log."""

import time
from typing import Any, NoReturn

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core import context
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa import signals
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.base.forms import AuthenticateForm, BaseAuthenticateForm, ReauthenticateForm
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.forms import ActivateTOTPForm
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.dispatch import receiver
from django.http import HttpRequest
from django.shortcuts import redirect

from editors.forms.people import client_address
from engine.errors import InputError
from translation.models import User
from translation.services.people import attempts, sign_on
from translation.services.people.credentials import digest
from translation.services.system import audit
from translation.services.system.secrets import sealed, unsealed

PROVED_AT = "proved_at"  # in the session
SECONDS_PROVED = 300
CODES_REMEMBERED = 5  # all that can have been valid while one of them is


class Logins(DefaultAccountAdapter):
    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        request.session[PROVED_AT] = time.time()

    def is_reauthentication_required(self, *, app: str, **more: Any) -> bool:
        """Changing one's second factor needs a code, unless one has only just been given."""
        is_fresh = time.time() - self.request.session.get(PROVED_AT, 0) < SECONDS_PROVED
        return not is_fresh and sign_on.has_second_factor(self.request.user)

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *more: Any, **named: Any
    ) -> None:
        if not template.startswith(("account/", "socialaccount/")):  # such as "Signed in"
            super().add_message(request, level, template, *more, **named)

    def respond_user_inactive(self, request: HttpRequest, user: User) -> Any:
        messages.error(request, "This account is switched off.")
        return redirect("login")


class Provider(DefaultSocialAccountAdapter):
    def populate_user(self, request: HttpRequest, sociallogin: SocialLogin, data: dict) -> Any:
        # A subject is unique only at its issuer, and an admin may change to another.
        issuer = sociallogin.provider.app.settings["server_url"]
        sociallogin.account.uid = digest(f"{issuer} {sociallogin.account.uid}")
        return super().populate_user(request, sociallogin, data)

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        sociallogin.state["process"] = "login"  # a link may ask to join whoever is logged in
        if sociallogin.is_existing:
            return
        address = next((each.email for each in sociallogin.email_addresses if each.verified), "")
        if not address:
            _refuse(request, "The provider has not verified your email address.")
        claims = sociallogin.account.extra_data.get("userinfo", {})
        try:
            name = str(claims.get("name") or "")
            sociallogin.connect(request, sign_on.account_for(address, name, request.user.pk))
        except InputError as error:
            _refuse(request, str(error))

    def on_authentication_error(self, request: HttpRequest, *provider: Any, **details: Any) -> None:
        _refuse(
            request, "Signing on did not succeed. Try again, or ask an admin to check its settings."
        )


class SecondFactors(DefaultMFAAdapter):
    def encrypt(self, text: str) -> str:
        return sealed(text)

    def decrypt(self, encrypted_text: str) -> str:
        return unsealed(encrypted_text)

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return not sign_on.is_second_factor_required()


class _CountedCode(BaseAuthenticateForm):
    """Counts tries, and refuses a code twice, across all web processes."""

    def clean_code(self) -> str:
        name, code = self.user.username, "".join(self.cleaned_data["code"].split())
        self.cleaned_data["code"] = code
        try:
            attempts.count_attempt("code", name, client_address(context.request))
        except InputError as error:
            raise ValidationError(str(error)) from None
        with transaction.atomic():
            list(Authenticator.objects.filter(user=self.user).order_by("pk").select_for_update())
            super().clean_code()
            used = self.authenticator.data.get("used_codes", [])
            if digest(code) in used:
                raise ValidationError("This code has been used. Wait for the next.")
            self.authenticator.data["used_codes"] = [digest(code), *used][:CODES_REMEMBERED]
            self.authenticator.save()
        attempts.forget_attempts("code", name)
        return code


class FirstCodeForm(ActivateTOTPForm):
    def clean_code(self) -> str:
        code = super().clean_code()
        context.request.session[PROVED_AT] = time.time()  # so that the recovery codes are shown
        return code


class CodeForm(_CountedCode, AuthenticateForm):
    pass


class CodeAgainForm(_CountedCode, ReauthenticateForm):
    pass


@receiver([signals.authenticator_added, signals.authenticator_removed])
def _note_change(
    signal: Any, request: HttpRequest, user: User, authenticator: Authenticator, **more: Any
) -> None:
    if authenticator.type == Authenticator.Type.TOTP:
        verb = "Set up" if signal is signals.authenticator_added else "Removed"
        audit.record(None, f"{verb} the second factor of {user.username}.", user)
        # Whoever is logged in elsewhere has given no code, and may hold only a stolen password.
        sign_on.end_sessions(user, keep=request.session.session_key)


def _refuse(request: HttpRequest, reason: str) -> NoReturn:
    messages.error(request, reason)
    raise ImmediateHttpResponse(redirect("login"))
