"""Memories, termbases and corpora, which may take long to read."""

from typing import Any, Literal

from django.http import HttpResponse
from django.urls import reverse
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile

from engine.errors import InputError
from translation import permissions
from translation.api.operations import accepted
from translation.api.protocol import Request
from translation.api.reading import Reading
from translation.formats.options import ReadOptions
from translation.models.upload import Upload
from translation.services.files import uploads

router = Router(tags=["Imports"])


class Import(Schema):
    id: int
    kind: str
    state: Literal["reading", "done", "failed"]
    message: str = Field(description="What came of it, or why it failed")
    warnings: list[str]
    progress: float = Field(description="From 0 to 1, of the step under way")
    document: int | None = Field(description="The one that it has made, or that it changes")

    @staticmethod
    def resolve_progress(upload: Upload) -> float:
        return 1.0 if upload.result else upload.job.progress if upload.job else 0.0

    @staticmethod
    def resolve_document(upload: Upload) -> int | None:
        return upload.arguments.get("document")

    @staticmethod
    def resolve_state(upload: Upload) -> str:
        return "done" if upload.result else "reading" if upload.is_busy else "failed"

    @staticmethod
    def resolve_message(upload: Upload) -> str:
        return upload.result or upload.problem


class NewImport(Reading):
    kind: Literal["memory", "termbase", "corpus", "files"] = Field(
        description="`files`: a zip of documents, with any translations of them"
    )
    for_tuning: bool = Field(False, description="A corpus that only sets the model's weights")
    keep_both: bool = Field(False, description="A termbase's terms replace none that are stored")


@router.post("projects/{int:project}/imports", response={202: Import})
def start_import(
    request: Request, project: int, file: File[list[UploadedFile]], form: Form[NewImport]
) -> Status:
    """For managers; a corpus, for admins. Repeat `file` for line-aligned files.

    A small file is read at once. For a large one, poll until the state is no longer `reading`.
    """
    access = permissions.managed_project(request.auth, project)
    if form.kind == "corpus":
        access.require_train()
    if form.kind == "termbase" and len(file) > 1:
        raise InputError("Send one termbase at a time.")
    (upload,) = uploads.submit(
        *(access.project, request.auth, form.kind, file, form.options()),
        language=form.language_in(access),
        for_tuning=form.for_tuning,
        keep_both=form.keep_both,
        by_script=True,
    )
    if upload.error:
        uploads.discard(upload)
        raise InputError(upload.error)
    return Status(202, upload)


@router.get("projects/{int:project}/imports/{int:upload}", response=Import)
def get_import(request: Request, project: int, upload: int) -> Upload:
    """For managers."""
    return permissions.managed_project(request.auth, project).find(Upload, upload)


def read_later(
    access: permissions.Access,
    kind: str,
    file: UploadedFile,
    options: ReadOptions | None = None,
    **arguments: Any,
) -> HttpResponse:
    """Leaves a file to a job, and answers with the address of its import."""
    (upload,) = uploads.submit(
        access.project, access.user, kind, [file], options, by_job=True, by_script=True, **arguments
    )
    address = reverse("api:get_import", args=[upload.project_id, upload.pk])
    return accepted(Import.from_orm(upload), address)
