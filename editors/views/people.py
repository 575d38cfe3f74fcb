"""Every account, as admins see them."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from editors.forms.people import PersonForm, UserForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.models import User
from translation.services.people import accounts, resets, sign_on
from translation.services.people.credentials import secret_link


def users(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    form = UserForm(request)
    if form.is_valid():
        with form.reporting_errors():
            user = accounts.create_user(**form.cleaned_data)
            hint = "" if user.is_admin else " Add them to a project under its Settings."
            messages.success(request, f"{user} can now log in.{hint}")
            return redirect("users")
    people = User.objects.prefetch_related("memberships__project").order_by("username")
    context = {
        "form": form,
        "people": people,
        "with_factor": set(people.filter(authenticator__isnull=False).values_list("pk", flat=True)),
        "is_factor_required": sign_on.is_second_factor_required(),
    }
    return render(request, "people/users.html", context)


def edit(request: Request, pk: int) -> HttpResponse:
    person = permissions.find_user(request.user, pk)
    form = PersonForm(request, initial={"name": person.first_name, "email": person.email})
    if form.is_valid():
        accounts.set_profile(person, **form.cleaned_data, is_vouched_for=True)
        messages.success(request, f"The details of {person} were saved.")
        return redirect("users")
    context = {"person": person, "form": form, "has_factor": sign_on.has_second_factor(person)}
    return render(request, "people/person.html", context)


@require_POST
def set_active(request: Request, pk: int) -> HttpResponse:
    user = permissions.find_user(request.user, pk)
    with errors_as_messages(request):
        accounts.set_active(user, "active" in request.POST, by=request.user)
    return redirect("users")


@require_POST
def set_admin(request: Request, pk: int) -> HttpResponse:
    user = permissions.find_user(request.user, pk)
    with errors_as_messages(request):
        accounts.set_admin(user, "admin" in request.POST, by=request.user)
    return redirect("users")


@require_POST
@never_cache
def reset_link(request: Request, pk: int) -> HttpResponse:
    person = permissions.find_user(request.user, pk)
    link = secret_link(request, "reset", resets.grant_reset(person))
    return render(request, "people/reset_link.html", {"person": person, "link": link})


@require_POST
def require_second_factor(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    sign_on.require_second_factor("required" in request.POST)
    return redirect("users")


@require_POST
def remove_second_factor(request: Request, pk: int) -> HttpResponse:
    sign_on.remove_second_factor(permissions.find_user(request.user, pk))
    return redirect("users")
