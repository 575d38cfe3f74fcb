"""Uploaded files are stored first and read afterwards: small ones at once, others by a job.

A file that turns out to be ambiguous waits for the user's answer, and need not be sent again.
"""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from engine.errors import InputError
from translation.formats.documents.conversion import needs_conversion
from translation.formats.documents.segments import printable
from translation.formats.options import AmbiguousFile, ReadOptions
from translation.models import Job, JobKind, Project, User
from translation.models.upload import CONSENT, Upload, UploadKind
from translation.services.files.upload_readers import READERS
from translation.services.system import audit, job_progress, jobs, storage
from translation.services.system.consent import ConsentNeeded
from translation.services.system.job_arguments import ImportUpload, ReadLargeUpload, ReadUpload

READ_AT_ONCE = 64 * 1024  # bytes, of all the files in one request
LARGE = 256 * 1024  # bytes. Such a file is read beside the queue of drafts, and holds up none
WARNINGS_KEPT = 200
_ONE_FILE_EACH = (UploadKind.DOCUMENT, UploadKind.TERMBASE)
# These can take minutes, so they wait behind training rather than hold up drafts.
_SLOW = (UploadKind.MEMORY, UploadKind.DICTIONARY, UploadKind.CORPUS, UploadKind.MODEL)
_NEVER_AT_ONCE = (UploadKind.DICTIONARY, UploadKind.MODEL)
_RESOURCES = (UploadKind.TERMBASE, *_SLOW)


def submit(
    project: Project,
    user: User,
    kind: str,
    files: Sequence[File],
    options: ReadOptions | None = None,
    *,
    by_job: bool = False,
    **arguments: Any,
) -> list[Upload]:
    """Stores the files, and reads them if they are small and not `by_job`."""
    groups = [[file] for file in files] if kind in _ONE_FILE_EACH else [list(files)]
    is_small = sum(file.size for file in files) <= READ_AT_ONCE and kind not in _NEVER_AT_ONCE
    is_small = (
        is_small and not by_job and not any(needs_conversion(str(file.name)) for file in files)
    )
    uploads = []
    for group in groups:
        upload = Upload(project=project, user=user, kind=kind, arguments=arguments)
        with storage.storing() as stored:
            for file in group:
                storage.store_file(file, storage.new_name("uploads"), stored)
            upload.files = [[printable(str(f.name)), s] for f, s in zip(group, stored, strict=True)]
            _record(upload, options or ReadOptions(), at_once=is_small)
        if is_small:
            _read(upload)
        uploads.append(upload)
    return uploads


def read_again(upload: Upload, options: ReadOptions) -> None:
    if upload.result or upload.is_busy:
        raise InputError(f"{upload} is not waiting for an answer.")
    is_small = sum(default_storage.size(stored) for _, stored in upload.files) <= READ_AT_ONCE
    is_small = is_small and upload.kind != UploadKind.MODEL and not needs_conversion(str(upload))
    _record(upload, options, at_once=is_small)
    if is_small:
        _read(upload)


def agree(upload: Upload, consequence: str, **arguments: Any) -> None:
    """Reads an upload that was waiting for consent to what it would remove or replace."""
    upload.agreed_to, upload.arguments = consequence, upload.arguments | arguments
    read_again(upload, ReadOptions(**upload.options))


def run_upload(job: Job) -> None:
    if upload := Upload.objects.filter(pk=ReadUpload.of(job).upload, result="").first():
        with job_progress.reporting(job):
            _read(upload)


@transaction.atomic
def discard(upload: Upload) -> None:
    """Stops the reading, if it is under way, and forgets the upload."""
    if upload.job:
        jobs.cancel(upload.job)
    _delete_stored(upload)
    upload.delete()


@transaction.atomic
def _record(upload: Upload, options: ReadOptions, *, at_once: bool) -> None:
    """Saves it, and in the same commit the job that is to read it."""
    upload.options, upload.error, upload.asks, upload.choices = asdict(options), "", "", []
    upload.job = None
    upload.save()
    if not at_once:
        upload.job = jobs.enqueue(upload.project, _reading(upload)(upload.pk))
        upload.save(update_fields=["job"])


def _reading(upload: Upload) -> type[ReadUpload]:
    if upload.kind in _SLOW:
        return ImportUpload
    size = sum(default_storage.size(stored) for _, stored in upload.files)
    is_large = size > LARGE or any(needs_conversion(name) for name, _ in upload.files)
    # It would wait for an operation's locks, and a worker of drafts with it.
    may_wait = upload.project.jobs.filter(kind=JobKind.OPERATE, state__in=Job.OPEN).exists()
    return ReadLargeUpload if is_large or may_wait else ReadUpload


def _read(upload: Upload) -> None:
    warnings: list[str] = []
    # These commit as they go, and may be run twice; the rest are all or nothing.
    is_stepwise = upload.kind in (
        UploadKind.MEMORY,
        UploadKind.HANDOFF,
        UploadKind.MODEL,
        UploadKind.FILES,
    )
    try:
        with _on_disk(upload) as paths, nullcontext() if is_stepwise else transaction.atomic():
            result = READERS[upload.kind](upload, paths, warnings.append)
            with transaction.atomic():
                _note(
                    upload, result=result, warnings=abridged(warnings), arguments=upload.arguments
                )
                _delete_stored(upload)
                if upload.kind in _RESOURCES:
                    audit.record(
                        upload.project, f"Imported the {upload.kind} {upload}.", upload.user
                    )
    except AmbiguousFile as error:
        choices = list(map(printable, error.choices))
        _note(upload, error=printable(str(error)), asks=error.option, choices=choices)
    except ConsentNeeded as needed:
        _note(upload, error=printable(str(needed)), asks=CONSENT)
    except InputError as error:
        _note(upload, error=printable(str(error)))


def _note(upload: Upload, **outcome: Any) -> None:
    vars(upload).update(outcome)
    if not Upload.objects.filter(pk=upload.pk).update(**outcome):
        raise jobs.Cancelled


def abridged(warnings: list[str]) -> list[str]:
    distinct = list(dict.fromkeys(map(printable, warnings)))
    left_out = len(distinct) - WARNINGS_KEPT
    return distinct[:WARNINGS_KEPT] + ([f"And {left_out:,} more."] if left_out > 0 else [])


@contextmanager
def _on_disk(upload: Upload) -> Iterator[list[Path]]:
    with ExitStack() as stack:
        files = [
            File(stack.enter_context(default_storage.open(stored)), name)
            for name, stored in upload.files
        ]
        yield stack.enter_context(storage.on_disk(files))


def _delete_stored(upload: Upload) -> None:
    for _, stored in upload.files:
        storage.delete_on_commit(stored)
