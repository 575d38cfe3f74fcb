"""Logging in, by password or through an OpenID provider, and then with any second factor."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

from allauth.account.utils import perform_login
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpResponse
from django.shortcuts import redirect
from requests import RequestException

from editors.forms.people import LoginForm
from editors.http import Request
from translation.services.people import sign_on

log = logging.getLogger(__name__)

View = Callable[..., HttpResponse]


class PasswordLogin(LoginView):
    template_name, authentication_form = "people/login.html", LoginForm

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context) | {"providers": providers()}

    def form_valid(self, form: Any) -> HttpResponse:
        return perform_login(self.request, form.get_user(), redirect_url=self.get_success_url())


def at_provider(view: View) -> View:
    """Says on the login page that the provider is not set, or does not answer."""

    @login_not_required
    @wraps(view)
    def guarded(request: Request, **place: str) -> HttpResponse:
        try:
            if providers():
                return view(request, **place)
            messages.error(request, "Single sign-on is not set up here.")
        except (RequestException, KeyError) as error:  # a key that its description lacks
            log.warning("The OpenID provider cannot be used: %r", error)
            messages.error(request, "The sign-on provider does not answer. Try again later.")
        return redirect("login")

    return guarded


def with_second_factor(view: View) -> View:
    """Sends someone who has no second factor back to their account."""

    @wraps(view)
    def guarded(request: Request) -> HttpResponse:
        return view(request) if sign_on.has_second_factor(request.user) else redirect("account")

    return guarded


def providers() -> list[dict[str, Any]]:
    return settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"]
