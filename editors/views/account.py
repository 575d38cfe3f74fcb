"""One's own name, password and tokens."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from editors.forms.people import ProfileForm, TokenForm
from editors.http import Request, number
from editors.views.logins import providers
from engine.errors import InputError
from translation.services.people import accounts, notifications, sign_on, tokens


@never_cache
def page(request: Request) -> HttpResponse:
    user, secret = request.user, ""
    present = {"name": user.first_name, "email": user.email, "mailing": user.mailing}
    profile = ProfileForm(request, initial=present)
    if profile.is_valid():
        notifications.set_mailing(user, profile.cleaned_data.pop("mailing") or user.mailing)
        accounts.set_profile(user, **profile.cleaned_data)
        messages.success(request, "Your details were saved.")
        return redirect("account")
    token = TokenForm(request)
    if token.is_valid():
        with token.reporting_errors():  # such as when the page that shows it is reloaded
            if user.tokens.filter(name=token.cleaned_data["name"], used_at=None).exists():
                raise InputError(
                    "You have an unused token of this name. Revoke it, or choose another."
                )
            secret = tokens.create_token(user, token.cleaned_data["name"])
    context = {"profile": profile, "token": token, "secret": secret, "tokens": user.tokens.all()}
    context["has_second_factor"] = sign_on.has_second_factor(user)
    context["providers"] = providers() if user.typed_own_email else []
    return render(request, "people/account.html", context)


def change_password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    if form.is_valid():
        accounts.set_password(request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password was changed.")
        return redirect("projects")
    return render(request, "people/password.html", {"form": form})


@require_POST
def revoke_token(request: Request) -> HttpResponse:
    tokens.revoke_token(request.user, number(request.POST.get("token")))
    return redirect("account")
