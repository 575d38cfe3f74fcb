"""Exports, deletions and changes of language that are too long to wait for, as jobs.

Each is all or nothing, and its outcome is committed with it, so a job that runs twice does it once.
"""

from collections.abc import Callable, Sequence
from typing import Any

from django.core.files.base import ContentFile
from django.db import transaction

from engine.errors import InputError
from engine.text.counted import counted
from translation.formats.documents.segments import printable
from translation.language_names import language_name
from translation.models import Document, Job, Project, User
from translation.models.deletion import Deletion
from translation.models.operation import Operation, OperationKind
from translation.services.drafts.drafting import lock_number
from translation.services.files import documents, export, handoff, trees, versions
from translation.services.files.uploads import abridged
from translation.services.managing import projects, restoring
from translation.services.system import audit, job_progress, jobs, locks, space, storage
from translation.services.system.job_arguments import DraftWanted, Operate
from translation.services.system.locks import Lock

# Up to about two seconds' work is done in the request.
TARGETS_AT_ONCE, FILES_AT_ONCE, ROWS_AT_ONCE = 5000, 40, 20_000
_EXPORTS = (OperationKind.EXPORT, OperationKind.EXPORT_TREE, OperationKind.HAND_OFF)


def is_long(chosen: Sequence[Document], languages: int) -> bool:
    """Whether work on these documents is for a job. On a full disk, jobs would only wait."""
    targets = languages * sum(document.segment_count for document in chosen)
    is_much = targets > TARGETS_AT_ONCE or languages * len(chosen) > FILES_AT_ONCE
    return is_much and not space.is_full()


def is_long_to_restore(deletion: Deletion) -> bool:
    return deletion.rows.all()[ROWS_AT_ONCE:].exists()


def start_export(user: User, document: Document, language: str = "") -> Operation:
    """Without a language, a zip of all."""
    title = f"Exporting {document.name}" + (f" in {language_name(language)}" if language else "")
    return _start(
        document.project, user, OperationKind.EXPORT, title, document=document.pk, language=language
    )


def start_tree_export(
    user: User, project: Project, chosen: Sequence[Document], languages: Sequence[str]
) -> Operation:
    title = f"Exporting {counted(len(chosen), 'document')}"
    ids = [document.pk for document in chosen]
    return _start(project, user, OperationKind.EXPORT_TREE, title, ids=ids, languages=languages)


def start_hand_off(user: User, document: Document, language: str) -> Operation:
    title = f"Handing off {document.name} in {language_name(language)}"
    kind = OperationKind.HAND_OFF
    return _start(document.project, user, kind, title, document=document.pk, language=language)


def start_undoing(user: User, document: Document, number: int) -> Operation:
    title, kind = f"Undoing version {number} of {document.name}", OperationKind.UNDO_VERSION
    return _start(document.project, user, kind, title, document=document.pk, number=number)


def start_adding_language(user: User, project: Project, label: str) -> Operation:
    language = projects.new_language(project, label)
    title = f"Adding {language_name(language)}"
    return _start(project, user, OperationKind.ADD_LANGUAGE, title, language=language)


def start_removing_language(user: User, project: Project, language: str) -> Operation:
    title = f"Removing {language_name(language)}"
    return _start(project, user, OperationKind.REMOVE_LANGUAGE, title, language=language)


def start_deleting_document(user: User, document: Document) -> Operation:
    title, kind = f"Deleting {document.name}", OperationKind.DELETE_DOCUMENT
    return _start(document.project, user, kind, title, document=document.pk)


def start_deleting_project(user: User, project: Project) -> Operation:
    return _start(project, user, OperationKind.DELETE_PROJECT, f"Deleting {project}")


def start_restoring(user: User, project: Project, deletion: Deletion) -> Operation:
    return _start(project, user, OperationKind.RESTORE, f"Restoring {deletion}", id=deletion.pk)


def run_operation(job: Job) -> None:
    operation = Operation.objects.filter(pk=Operate.of(job).operation, result="").first()
    if operation is None:
        return
    try:
        with audit.acting(lambda: operation.user), job_progress.reporting(job):
            _carry_out(operation, job.project)
    except InputError as error:
        Operation.objects.filter(pk=operation.pk).update(error=printable(str(error)))


def keep_off_pages(operation: Operation) -> None:
    """For a script's, whose notices would only pile up."""
    Operation.objects.filter(pk=operation.pk).update(by_script=True)


def discard(operation: Operation) -> None:
    """Forgets it, with its file. One that is under way stops, and has changed nothing."""
    if operation.job:
        jobs.cancel(operation.job)
    with transaction.atomic():
        if current := Operation.objects.select_for_update().filter(pk=operation.pk).first():
            if current.file:
                storage.delete_on_commit(current.file)
            current.delete()


@transaction.atomic
def _start(project: Project, user: User, kind: str, title: str, **arguments: Any) -> Operation:
    """A request that is sent again while the first is under way gives the same operation."""
    same = {"project": project, "user": user, "kind": kind, "arguments": arguments}
    for operation in Operation.objects.filter(**same).select_related("job"):
        if operation.is_busy:
            return operation
    operation = Operation.objects.create(title=title, **same)
    operation.job = jobs.enqueue(project, Operate(operation.pk))
    operation.save(update_fields=["job"])
    return operation


def _carry_out(operation: Operation, project: Project) -> None:
    if operation.kind in _EXPORTS:
        warnings: list[str] = []
        name, data = _export(operation, project, warnings.append)
        with storage.storing() as stored:
            file = storage.store_file(ContentFile(data), storage.new_name("exports"), stored)
            outcome = {"file": file, "file_name": name, "warnings": abridged(warnings)}
            _finish(operation, result=f"{name} is ready.", **outcome)
        return
    try:
        with transaction.atomic():
            # Workers then draft other projects, and do not wait for this one's segments.
            for language in sorted(project.target_languages):
                locks.hold(Lock.DRAFTING, lock_number(project, language))
            _finish(operation, **_change(operation, project))
    finally:
        if Project.objects.filter(pk=project.pk).exists():
            jobs.enqueue(project, DraftWanted())


def _export(operation: Operation, project: Project, warn: Callable[[str], None]) -> export.Export:
    given = operation.arguments
    if operation.kind == OperationKind.EXPORT_TREE:
        chosen = list(project.documents.filter(pk__in=given["ids"]))
        return trees.export_tree(project, chosen, given["languages"])
    document = _document(operation, project)
    if operation.kind == OperationKind.HAND_OFF:
        return handoff.hand_off(document, given["language"])
    if given["language"]:
        return export.export_document(document, given["language"], warn)
    return export.export_all_languages(document, warn)


def _change(operation: Operation, project: Project) -> dict[str, Any]:
    """Makes the change, and returns the operation's fields that tell of it."""
    given, user = operation.arguments, operation.user
    match operation.kind:
        case OperationKind.ADD_LANGUAGE:
            language = projects.add_language(project, given["language"])
            return {"result": f"{language_name(language)} was added."}
        case OperationKind.REMOVE_LANGUAGE:
            deletion = projects.remove_language(project, given["language"], user)
            return _deleted(language_name(given["language"]), deletion)
        case OperationKind.DELETE_DOCUMENT:
            document = _document(operation, project)
            return _deleted(document.name, documents.delete_document(document, user))
        case OperationKind.DELETE_PROJECT:
            return _deleted(project.name, projects.delete_project(project, user))
        case OperationKind.UNDO_VERSION:
            version = _document(operation, project).versions.get(number=given["number"])
            restored = versions.undo_version(version, user)
            return {"result": f"{restored.name} is back, as version {restored.number}."}
        case _:
            if (deletion := project.deletions.filter(pk=given["id"]).first()) is None:
                raise InputError("It has already been restored, or deleted for good.")
            restoring.restore(deletion)
            return {"result": f"Restored: {deletion}."}


def _deleted(name: str, deletion: Deletion | None) -> dict[str, Any]:
    ending = "" if deletion else " for good, since the disk is full"
    return {"result": f"{name} was deleted{ending}.", "deletion": deletion}


def _document(operation: Operation, project: Project) -> Document:
    if document := project.documents.filter(pk=operation.arguments["document"]).first():
        return document
    raise InputError("The document has been deleted.")


def _finish(operation: Operation, **outcome: Any) -> None:
    if not Operation.objects.filter(pk=operation.pk).update(error="", **outcome):
        raise jobs.Cancelled
