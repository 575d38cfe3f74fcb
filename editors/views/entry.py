"""Ways in without a password: an invitation, and a link to choose a new password.

A link holds its secret after `#`, which browsers never send, so it reaches no log. The page posts
it, and the session keeps it until it is used.
"""

from allauth.account.utils import perform_login
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from editors.forms.people import ForgottenForm, NewcomerForm, ResetForm, client_address
from editors.http import Request
from engine.errors import InputError
from translation.services.people import accounts, invitations, mail, resets


@login_not_required
def join(request: Request) -> HttpResponse:
    secret = _held_secret(request, "invitation")
    try:
        invitation = invitations.find_invitation(secret)
    except InputError as error:
        return _ask_for_link(request, "invitation", error if secret else None)
    form = NewcomerForm(request, prefix="join")
    if request.user.is_authenticated and form.is_bound:
        try:
            invitations.accept(invitation, request.user)
        except InputError as error:
            messages.error(request, str(error))
        del request.session["invitation"]
        return redirect("projects")
    if form.is_valid():
        with form.reporting_errors():
            login(request, invitations.accept_as_newcomer(invitation, **form.cleaned_data))
            request.session.pop("invitation", None)
            return redirect(invitation.project)
    return render(request, "people/join.html", {"form": form, "invitation": invitation})


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(request)
    if mail.can_send() and form.is_valid():
        with form.reporting_errors():
            resets.request_reset(form.cleaned_data["name"], client_address(request))
            messages.success(request, "If that account has an email address, a link is on its way.")
            return redirect("login")
    return render(request, "people/forgotten.html", {"form": form, "can_send": mail.can_send()})


@login_not_required
def reset(request: HttpRequest) -> HttpResponse:
    secret = _held_secret(request, "reset-link")
    try:
        account = resets.find_account(secret)
    except InputError as error:
        return _ask_for_link(request, "reset-link", error if secret else None)
    form = ResetForm(request)
    if form.is_valid():
        accounts.set_password(account, form.cleaned_data["password"])
        request.session.pop("reset-link", None)
        messages.success(request, "Your password was changed.")
        return perform_login(request, account)  # which asks for any second factor
    return render(request, "people/reset.html", {"form": form, "account": account})


def _held_secret(request: HttpRequest, key: str) -> str:
    if "link" in request.POST:
        request.session[key] = request.POST["link"].rpartition("#")[2].strip()[:200]
    return request.session.get(key, "")


def _ask_for_link(request: HttpRequest, key: str, error: InputError | None) -> HttpResponse:
    request.session.pop(key, None)
    return render(request, "people/link.html", {"error": error})
