"""Uploading a new version of a document, and what each version changed."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.uploads import EXTRA_TEXT, VersionForm
from editors.highlights import compared
from editors.http import Request, errors_as_messages, number
from engine.errors import InputError
from translation import permissions
from translation.formats.options import ReadOptions
from translation.models.upload import UploadKind
from translation.services.files.versions import undo_version
from translation.services.managing import operations

CHANGES_A_PAGE = 100


def changes(request: Request, pk: int) -> HttpResponse:
    """`?version=0` lists the splits and merges, which belong to no version."""
    access, document = permissions.document_access(request.user, pk)
    form = VersionForm(request)
    form.initial = {name: document.options.get(name) for name in EXTRA_TEXT}
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        # A table's layout tends to stay. Its encoding and delimiter depend on who saved it.
        given, before = form.read_options(), ReadOptions(**document.options)
        options = replace(
            given, columns=given.columns or before.columns, sheet=given.sheet or before.sheet
        )
        files = [form.cleaned_data["file"]]
        uploading.submit(request, access.project, UploadKind.VERSION, files, options, document=pk)
        return redirect("document-changes", pk)
    versions = list(document.versions.select_related("uploaded_by").defer("replaced_reading"))
    wanted = number(request.GET.get("version"), versions[0].number if versions else 0)
    version = next((each for each in versions if each.number == wanted), None)
    listed = document.changes.filter(version=version).select_related("segment")
    listed = listed.none() if version and version.is_cleared else listed
    page = Paginator(listed.prefetch_related("targets__author"), CHANGES_A_PAGE).get_page(
        request.GET.get("page")
    )
    context = {
        "access": access,
        "project": access.project,
        "document": document,
        "form": form,
        "versions": versions,
        "version": version,
        "has_splits": document.changes.filter(version=None).exists(),
        "page": page,
        "rows": [(c, compared(c.old_source, c.new_source, c.old_codes, c.new_codes)) for c in page],
    }
    return render(request, "documents/changes.html", context)


@require_POST
def undo(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_manage()
    with errors_as_messages(request):
        version = document.versions.filter(number=number(request.POST.get("version"))).first()
        if version is None:
            raise InputError("This document has no such version.")
        if operations.is_long([document], len(access.project.target_languages)):
            operations.start_undoing(request.user, document, version.number)
        else:
            restored = undo_version(version, request.user)
            messages.success(request, f"{restored.name} is back, as version {restored.number}.")
    return redirect("document-changes", pk)
