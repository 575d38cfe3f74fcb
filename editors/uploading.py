"""Handing uploaded files to the service, and telling the user what came of them."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.files import File
from django.urls import reverse

from editors.http import Request
from translation.formats.options import ReadOptions
from translation.models import Project
from translation.models.upload import Upload, UploadKind
from translation.services.files import uploads

NOTICES_SHOWN = 2
_PROJECT_PAGES: dict[str, str] = {
    UploadKind.DOCUMENT: "project",
    UploadKind.FILES: "project",
    UploadKind.TERMBASE: "termbase",
    UploadKind.MEMORY: "memory",
    UploadKind.DICTIONARY: "dictionaries",
    UploadKind.CORPUS: "training",
    UploadKind.MODEL: "drafting",
}


def submit(
    request: Request,
    project: Project,
    kind: str,
    files: Sequence[File],
    options: ReadOptions | None = None,
    **arguments: Any,
) -> None:
    submitted = uploads.submit(project, request.user, kind, files, options, **arguments)
    plain = [upload for upload in submitted if upload.result and not upload.warnings]
    if len(plain) > NOTICES_SHOWN:
        messages.success(request, f"{len(plain):,} {kind}s were added.")
    for upload in plain:
        if len(plain) > NOTICES_SHOWN:
            uploads.discard(upload)
        else:
            report(request, upload)


def report(request: Request, upload: Upload) -> None:
    """A plain success is a message. Anything else stays on the page until it is dismissed."""
    if upload.result and not upload.warnings:
        messages.success(request, upload.result)
        uploads.discard(upload)


def page_of(upload: Upload) -> str:
    if upload.kind in _PROJECT_PAGES:
        return reverse(_PROJECT_PAGES[upload.kind], args=[upload.project_id])
    if not upload.project.documents.filter(pk=upload.arguments["document"]).exists():
        return upload.project.get_absolute_url()
    name = "document-changes" if upload.kind == UploadKind.VERSION else "document"
    return reverse(name, args=[upload.arguments["document"]])
