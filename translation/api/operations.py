"""Calls that need not be waited for: `Prefer: respond-async`, as in RFC 7240."""

import re
from typing import Literal

from django.http import HttpResponse, StreamingHttpResponse
from django.urls import reverse
from ninja import Field, Header, Router, Schema, Status
from ninja.responses import Response

from translation import permissions
from translation.api.protocol import GIVES_A_FILE, Request
from translation.downloads import stored_attachment
from translation.models.operation import Operation as OperationRow
from translation.services.managing import operations

router = Router(tags=["Operations"])

PREFER = Header("", description="`respond-async` answers 202 at once. Poll its `Location`.")


class Operation(Schema):
    id: int
    kind: str
    state: Literal["working", "done", "failed"]
    progress: float = Field(description="From 0 to 1, of the step under way")
    message: str = Field(description="The step under way, what came of it, or why it failed")
    warnings: list[str]
    download: str | None = Field(description="The address of a finished export, for a day")

    @staticmethod
    def resolve_state(row: OperationRow) -> str:
        return "done" if row.result else "working" if row.is_busy else "failed"

    @staticmethod
    def resolve_progress(row: OperationRow) -> float:
        return 1.0 if row.result else row.job.progress if row.job else 0.0

    @staticmethod
    def resolve_message(row: OperationRow) -> str:
        return row.result or row.problem or (row.job and row.job.message) or row.title

    @staticmethod
    def resolve_download(row: OperationRow) -> str | None:
        return reverse("api:get_operation_file", args=[row.pk]) if row.file else None


@router.get("operations/{int:operation}", response=Operation)
def get_operation(request: Request, operation: int) -> OperationRow:
    """For whoever started it. It is forgotten after a day."""
    return permissions.find_operation(request.auth, operation)


@router.get("operations/{int:operation}/file", openapi_extra=GIVES_A_FILE)
def get_operation_file(request: Request, operation: int) -> StreamingHttpResponse:
    """A finished export."""
    row = permissions.find_export(request.auth, operation)
    return stored_attachment(row.file_name, row.file)


@router.delete("operations/{int:operation}", response={204: None})
def discard_operation(request: Request, operation: int) -> Status:
    """Forgets it, with its file. One that is under way stops, and has changed nothing."""
    operations.discard(permissions.find_operation(request.auth, operation))
    return Status(204, None)


def will_not_wait(prefer: str) -> bool:
    return "respond-async" in re.split(r"\s*[,;]\s*", prefer.strip().lower())


def started(row: OperationRow) -> HttpResponse:
    operations.keep_off_pages(row)
    return accepted(Operation.from_orm(row), reverse("api:get_operation", args=[row.pk]))


def accepted(body: Schema, address: str) -> HttpResponse:
    headers = {"Location": address, "Preference-Applied": "respond-async"}
    return Response(body, status=202, headers=headers)
