"""Following an upload, answering its question, and dismissing it."""

from contextlib import suppress

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from editors import uploading
from editors.forms.uploads import AnswerForm
from editors.http import Request, back, errors_as_messages
from translation import permissions
from translation.models.upload import Upload, UploadKind
from translation.services.files import uploads


def progress(request: Request, pk: int, upload: int) -> HttpResponse:
    found = _find(request, pk, upload)
    if found.is_busy:
        return render(request, "uploads/_busy.html", {"upload": found})
    return HttpResponseClientRefresh()


@require_POST
def answer(request: Request, pk: int, upload: int) -> HttpResponse:
    found = _find(request, pk, upload)
    form, page = AnswerForm(found, request.POST), uploading.page_of(found)
    if not form.is_valid():
        for name, errors in form.errors.items():
            messages.error(request, f"{name.capitalize()}: {errors[0]}")
        return redirect(page)
    with errors_as_messages(request):
        if "agreed_to" in request.POST:
            consequence = request.POST["agreed_to"].replace("\0", "")
            uploads.agree(found, consequence, keep_both="keep_both" in request.POST)
        else:
            uploads.read_again(found, form.read_options())
        uploading.report(request, found)
    return redirect(page)


@require_POST
def dismiss(request: Request, pk: int, upload: int) -> HttpResponse:
    found = _find(request, pk, upload)
    uploads.discard(found)
    return redirect(uploading.page_of(found))


@require_POST
def dismiss_all(request: Request, pk: int) -> HttpResponse:
    """Clears a page of its reports and refusals. What is being read, or asks something, stays."""
    project = permissions.managed_project(request.user, pk).project
    kind = request.POST.get("kind", "").replace("\0", "")
    for upload in project.uploads.filter(kind=kind, asks="").select_related("job"):
        with suppress(PermissionDenied):
            if not upload.is_busy:
                uploads.discard(_find(request, pk, upload.pk))
    return back(request, project)


def _find(request: Request, pk: int, upload: int) -> Upload:
    access = permissions.project_access(request.user, pk)
    found = access.find(Upload, upload)
    if found.kind == UploadKind.HANDOFF and found.user == request.user:
        access.require_translate()
    elif found.kind in (UploadKind.CORPUS, UploadKind.MODEL) or found.arguments.get("shared"):
        permissions.require_admin(request.user)
    else:
        access.require_manage()
    return found
