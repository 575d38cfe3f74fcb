"""Following a long export, deletion or change of language, and taking its file."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from editors.http import Request, go_back
from translation import permissions
from translation.downloads import stored_attachment
from translation.services.managing import operations


def progress(request: Request, pk: int) -> HttpResponse:
    """`?page` is where the notice stands. Pages that list what has changed are loaded again."""
    operation, page = permissions.find_operation(request.user, pk), request.GET.get("page", "")
    if operation.result and not operation.file:
        if operation.project is None:
            return HttpResponseClientRedirect(reverse("projects"))
        if "refresh" in request.GET:
            return HttpResponseClientRefresh()
    context = {"operation": operation, "page": page, "refresh": "refresh" in request.GET}
    return render(request, "operations/_notice.html", context)


def download(request: Request, pk: int) -> HttpResponseBase:
    operation = permissions.find_export(request.user, pk)
    return stored_attachment(operation.file_name, operation.file)


@require_POST
def dismiss(request: Request, pk: int) -> HttpResponse:
    operations.discard(permissions.find_operation(request.user, pk))
    return go_back(request, "projects")
