"""Documents, their plans and their export."""

from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.imports import Import, read_later
from translation.api.operations import PREFER, Operation, started, will_not_wait
from translation.api.protocol import GIVES_A_FILE, Input, Paging, Request
from translation.api.reading import Reading
from translation.downloads import attachment
from translation.formats.documents.segments import printable
from translation.formats.limits import check_size
from translation.models import Document as DocumentRow
from translation.models import State
from translation.models.project import Step
from translation.models.upload import UploadKind
from translation.services.files import documents, export, translations, trees, versions
from translation.services.managing import operations, planning
from translation.services.managing.progress import progress_by

router = Router(tags=["Documents"])


class Document(Schema):
    id: int
    project: int = Field(alias="project_id")
    name: str
    path: str = Field(description="Its name with its folders")
    segments: int = Field(alias="segment_count")
    words: int = Field(description="For the language with the most: plural forms differ")
    instructions: str = Field(description="For those who revise and review it")
    archived_at: datetime | None
    created_at: datetime


class LanguageProgress(Schema):
    language: str
    states: dict[str, int] = Field(description="The number of segments in each state")
    words: int = Field(description="The source words to translate into this language")
    assignee: str | None = Field(description="A username")
    due: date | None


class DocumentDetails(Document):
    drafts_due: int = Field(description="The drafts still to be made; poll until it is 0")
    languages: list[LanguageProgress]
    warnings: list[str] = Field(description="On upload, what was noticed while reading")


class Plan(Input):
    assignee: str | None = Field(None, description="A username")
    due: date | None = None


@router.get("projects/{int:project}/documents", response=list[Document])
@paginate(Paging)
def list_documents(request: Request, project: int) -> QuerySet[DocumentRow]:
    """The newest first."""
    return permissions.project_access(request.auth, project).project.documents.all()


@router.post("projects/{int:project}/documents", response={201: DocumentDetails, 202: Import})
def add_document(
    request: Request,
    project: int,
    file: File[UploadedFile],
    reading: Form[Reading],
    prefer: str = PREFER,
) -> Status | HttpResponse:
    """For managers. The file is read at once, and drafted in the background.

    It is safe to retry: within an hour, the same file from the same user gives the same document.
    """
    access, warnings = permissions.managed_project(request.auth, project), list[str]()
    if will_not_wait(prefer):
        language = reading.language_in(access)
        return read_later(access, UploadKind.DOCUMENT, file, reading.options(), language=language)
    row = documents.add_document(
        *(access.project, *_content(file), request.auth, reading.options()),
        existing_language=reading.language_in(access),
        warn=warnings.append,
        once=True,
    )
    return Status(201, _details(row, warnings))


@router.get("documents/{int:document}", response=DocumentDetails)
def get_document(request: Request, document: int) -> dict[str, Any]:
    return _details(permissions.document_access(request.auth, document)[1], [])


@router.delete("documents/{int:document}", response={204: None, 202: Operation})
def delete_document(request: Request, document: int, prefer: str = PREFER) -> Status | HttpResponse:
    """For managers. Its translations and their history go too. It can be restored for 30 days."""
    row = _managed(request, document)[1]
    if will_not_wait(prefer):
        return started(operations.start_deleting_document(request.auth, row))
    documents.delete_document(row, request.auth)
    return Status(204, None)


@router.post("documents/{int:document}/versions", response={200: DocumentDetails, 202: Import})
def add_version(
    request: Request,
    document: int,
    file: File[UploadedFile],
    reading: Form[Reading],
    prefer: str = PREFER,
) -> dict[str, Any] | HttpResponse:
    """For managers. Segments that have not changed keep their work."""
    (access, row), warnings = _managed(request, document), list[str]()
    if will_not_wait(prefer):
        return read_later(access, UploadKind.VERSION, file, reading.options(), document=row.pk)
    versions.add_version(
        row, *_content(file), request.auth, reading.options(), warn=warnings.append
    )
    row.refresh_from_db()
    return _details(row, warnings)


@router.post(
    "documents/{int:document}/translations/{language}", response={200: DocumentDetails, 202: Import}
)
def add_translations(
    request: Request, document: int, language: str, file: File[UploadedFile], prefer: str = PREFER
) -> dict[str, Any] | HttpResponse:
    """For managers. Pairs a file such as fr.json with the document, by key."""
    (access, row), warnings = _managed(request, document), list[str]()
    language = access.find_language(language)
    if will_not_wait(prefer):
        return read_later(access, UploadKind.TRANSLATIONS, file, document=row.pk, language=language)
    translations.add_translations(row, language, *_content(file), request.auth, warnings.append)
    return _details(row, warnings)


@router.get("projects/{int:project}/export", response={202: Operation}, openapi_extra=GIVES_A_FILE)
def export_project(
    request: Request, project: int, language: str = "", prefer: str = PREFER
) -> HttpResponseBase:
    """A zip of every document that is not archived, each language where its platform expects it."""
    access = permissions.project_access(request.auth, project)
    row = access.project
    languages = [access.find_language(language)] if language else row.target_languages
    chosen = list(row.documents.filter(archived_at=None))
    if will_not_wait(prefer):
        return started(operations.start_tree_export(request.auth, row, chosen, languages))
    name, data = trees.export_tree(row, chosen, languages)
    return attachment(name, [data])


@router.put("documents/{int:document}/plan/{language}", response=DocumentDetails)
def set_plan(request: Request, document: int, language: str, body: Plan) -> dict[str, Any]:
    """For managers. Sets the assignee and the due date; what is left out is cleared."""
    access, row = _managed(request, document)
    language = access.find_language(language)
    assignee = planning.assignable(access.project, language).filter(username=body.assignee).first()
    if body.assignee and assignee is None:
        raise InputError(f"Nobody named {body.assignee!r} revises {language} in this project.")
    planning.assign(
        access.project, [row], [language], by=request.auth, assignee=assignee, due=body.due
    )
    return _details(row, [])


@router.get(
    "documents/{int:document}/export", response={202: Operation}, openapi_extra=GIVES_A_FILE
)
def export_document(
    request: Request, document: int, language: str = "", prefer: str = PREFER
) -> HttpResponseBase:
    """The file in its own format, with the text as it stands.

    Without a language, a zip of all, or for `.xcstrings` the one file that holds them all.
    """
    access, row = permissions.document_access(request.auth, document)
    language = language and access.find_language(language)
    if will_not_wait(prefer):
        return started(operations.start_export(request.auth, row, language))
    if language:
        name, data = export.export_document(row, language)
    else:
        name, data = export.export_all_languages(row)
    return attachment(name, [data])


def _managed(request: Request, document: int) -> tuple[permissions.Access, DocumentRow]:
    access, row = permissions.document_access(request.auth, document)
    access.require_manage()
    return access, row


def _content(file: UploadedFile) -> tuple[str, bytes]:
    name = printable(file.name or "")
    check_size(file.size or 0, name)
    return name, file.read()


def _details(row: DocumentRow, warnings: list[str]) -> dict[str, Any]:
    progress = progress_by(row.targets.all(), "language")
    plans = row.assignments.filter(step=Step.REVISION, first=0).values_list(
        "language", "assignee__username", "due"
    )
    planned = {language: {"assignee": name, "due": due} for language, name, due in plans}
    languages = [
        {"language": code, "states": {s: progress[code].segments[s] for s in State.values}}
        | {"words": sum(progress[code].words.values())}
        | planned.get(code, {"assignee": None, "due": None})
        for code in row.project.target_languages
    ]
    due = row.targets.filter(draft_wanted_at__isnull=False).count()
    return vars(row) | {"languages": languages, "drafts_due": due, "warnings": warnings}
