"""Making a library, and attaching its resources to a project."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.projects import AttachmentForm, LibraryForm
from editors.http import Request, number
from engine.errors import InputError
from translation import permissions
from translation.models.attachment import Attachment, ResourceKind
from translation.permissions import Access
from translation.services.managing import libraries, projects


def create(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    form = LibraryForm(request)
    if form.is_valid():
        with form.reporting_errors():
            return redirect(
                "termbase", projects.create_project(**form.cleaned_data, is_library=True).pk
            )
    return render(request, "projects/new_library.html", {"form": form})


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    project = access.project
    present = project.attachments.filter(pk=number(request.GET.get("change"))).first()
    form = AttachmentForm(request, access, present)
    if form.is_valid():
        with form.reporting_errors():
            _attach(access, form)
            return redirect("attachments", pk)
    attachments = project.attachments.select_related("library").order_by("-kind", "rank")
    users = project.attached_to.select_related("project").order_by("project", "-kind")
    visible = permissions.visible_projects(request.user)
    context = {
        "access": access,
        "project": project,
        "form": form,
        "present": present,
        "attachments": attachments,
        "users": users.filter(project__in=visible),
        "other_users": len({each.project_id for each in users.exclude(project__in=visible)}),
        "has_libraries": permissions.attachable(access).exists(),
    }
    return render(request, "projects/attachments.html", context)


@require_POST
def change(request: Request, pk: int, attachment: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    found = access.find(Attachment, attachment)
    permissions.require_attach(access, found.library, found.kind, writes=False)
    (libraries.move_up if "up" in request.POST else libraries.detach)(found)
    return redirect("attachments", pk)


@transaction.atomic
def _attach(access: Access, form: AttachmentForm) -> None:
    given = form.cleaned_data
    for kind in given["kinds"]:
        writes = given["writes"] and kind in (ResourceKind.TERMBASE, ResourceKind.MEMORY)
        penalty = (given["penalty"] or 0) if kind == ResourceKind.MEMORY else 0
        try:
            permissions.require_attach(access, given["library"], kind, writes)
        except PermissionDenied as refusal:
            raise InputError(str(refusal)) from None
        libraries.attach(access.project, given["library"], kind, writes=writes, penalty=penalty)
