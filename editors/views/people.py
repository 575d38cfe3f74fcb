"""Accounts, and who works in which project."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.people import MemberForm, UserForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.models import Membership, User
from translation.services import accounts


def users(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    form = UserForm(request)
    if form.is_valid():
        with form.reporting_errors():
            user = accounts.create_user(**form.cleaned_data)
            hint = "" if user.is_admin else " Add them to a project on its People tab."
            messages.success(request, f"{user} can now log in.{hint}")
            return redirect("users")
    people = User.objects.prefetch_related("memberships__project").order_by("username")
    return render(request, "people/users.html", {"form": form, "people": people})


@require_POST
def set_active(request: Request, pk: int) -> HttpResponse:
    user = permissions.find_user(request.user, pk)
    with errors_as_messages(request):
        accounts.set_active(user, "active" in request.POST, by=request.user)
    return redirect("users")


def change_password(request: Request) -> HttpResponse:
    form = PasswordChangeForm(request.user, request.POST or None)
    if form.is_valid():
        accounts.set_password(request.user, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, request.user)
        messages.success(request, "Your password was changed.")
        return redirect("projects")
    return render(request, "people/password.html", {"form": form})


def members(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    form = MemberForm(request, access.project)
    if form.is_bound:
        permissions.require_admin(request.user)
    if form.is_valid():
        accounts.set_member(access.project, **form.cleaned_data)
        return redirect("members", pk)
    context = {
        "access": access,
        "project": access.project,
        "form": form,
        "memberships": access.project.memberships.select_related("user").order_by("user__username"),
    }
    return render(request, "people/members.html", context)


@require_POST
def remove_member(request: Request, pk: int, membership: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    permissions.require_admin(request.user)
    accounts.remove_member(access.find(Membership, membership))
    return redirect("members", pk)
