"""Taking a file in as a document with a target for every segment and language."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from datetime import datetime, timedelta
from zlib import crc32

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from engine.errors import InputError
from translation.formats import documents as formats
from translation.formats.documents.conversion import convert
from translation.formats.documents.cuts import cut_rows, uncut
from translation.formats.options import ReadOptions
from translation.models import Document, Project, Segment, User
from translation.models.deletion import Deletion
from translation.services.files.segment_rows import (
    BATCH,
    Row,
    lock_document,
    lock_segments,
    new_segment,
    new_target,
    recount,
    source_of,
    store_targets,
    words_of_rows,
)
from translation.services.revising.turns import keep_effort
from translation.services.system import locks, storage, trash
from translation.services.system.locks import Lock

log = logging.getLogger(__name__)

Warn = Callable[[str], object]

RESENT_WITHIN = timedelta(hours=1)


def add_document(
    project: Project,
    name: str,
    data: bytes,
    user: User,
    options: ReadOptions | None = None,
    *,
    existing_language: str = "",
    warn: Warn = log.warning,
    once: bool = False,
) -> Document:
    """Stores a file, whose `name` may have folders, as a document.

    Translations that the file does not label are in `existing_language`, or else the first.
    With `once`, a file that the same user has just added gives that document again, since an
    upload whose answer was lost is sent again.
    """
    document = Document(
        project=project,
        options=asdict(options or ReadOptions()),
        existing_language=existing_language or project.target_languages[0],
        uploaded_by=user,
    )
    data, name = convert(data, name, warn)
    identify(document, name, data)
    rows = read_rows(document, data, warn=warn)
    with storage.storing() as stored:
        if once and (same := _just_added(document, data)):
            warn(f"{same.name} had already arrived, so it was not added a second time.")
            return same
        locks.hold(Lock.LANGUAGES, project.pk, shared=True)
        store_original(document, data, stored)
        document.segment_count = len(rows)
        document.words = words_of_rows(rows, project.source_language)
        document.save()
        segments = [new_segment(document, source_of(row), n) for n, row in enumerate(rows, 1)]
        Segment.objects.bulk_create(segments, BATCH)
        pairs = zip(segments, rows, strict=True)
        store_targets(document, (new_target(s, *item) for s, row in pairs for item in row.items()))
        _add_late_languages(document)
    return document


@transaction.atomic
def add_targets(document: Document, language: str) -> None:
    """Gives a document a further language, which may bring plural forms of its own."""
    lock_document(document)
    rows = read_rows(document, read_original(document), [language], stored=reading_of(document))
    segments = {segment.key: segment for segment in lock_segments(document)}
    position = 0
    for found in map(source_of, rows):
        if found.id not in segments:
            segments[found.id] = _insert(document, found, position + 1, segments.values())
        position = segments[found.id].position
    present = set(document.targets.filter(language=language).values_list("segment__key", flat=True))
    lacking = (found for found in map(source_of, rows) if found.id not in present)
    store_targets(document, (new_target(segments[each.id], language, each) for each in lacking))
    recount(document)


@transaction.atomic
def delete_document(document: Document, user: User | None = None) -> Deletion | None:
    """What a user deletes can be restored."""
    lock_document(document)
    lock_segments(document)  # before their targets, as every writer does
    keep_effort(document.targets.all())
    rows = Document.objects.filter(pk=document.pk)
    return trash.delete(document.project, user, "document", document.name, rows, id=document.pk)


def store_original(document: Document, data: bytes, stored: list[str]) -> None:
    document.original = storage.store_file(ContentFile(data), storage.new_name("documents"), stored)


def read_original(document: Document) -> bytes:
    with default_storage.open(str(document.original)) as file:
        return file.read()


def resent_since() -> datetime:
    """The same upload after this time counts as sent again, and not as a new one."""
    return timezone.now() - RESENT_WITHIN


def has_file(stored: Document, new: Document, data: bytes) -> bool:
    """Whether a document already has the path, options and original that `new` is to get."""
    is_alike = (stored.path, stored.options) == (new.path, new.options)
    return is_alike and read_original(stored) == data


def identify(document: Document, path: str, data: bytes) -> None:
    """Notes a new original's name and folders, its format, and the version of its reader."""
    parts = [part for part in path.replace("\\", "/").split("/") if part not in ("", ".")]
    if not parts or ".." in parts:
        raise InputError(f"{path!r} cannot be a document's path. Give one such as docs/guide.md.")
    document.path, document.name = "/".join(parts), parts[-1]
    found = formats.detect_format(data, document.name, document.project.source_language)
    document.format, document.reader_version = found.id, found.version


def reading_of(document: Document, language: str | None = None) -> formats.StoredReading:
    """How the original was read: the stored segments of one language, or those of all."""
    if language is None:
        rows = document.segments.order_by("position").values_list("key", "source", "codes")
        parts = [formats.Segment(key, source, codes=codes) for key, source, codes in rows]
    else:
        targets = document.targets.filter(language=language).order_by("position")
        fields = targets.values_list(
            "segment__key", "segment__source", "segment__codes", "own_codes"
        )
        parts = [formats.Segment(key, text, codes=codes | own) for key, text, codes, own in fields]
    wholes = uncut(parts, document.cuts)
    return formats.StoredReading(document.format, document.reader_version, wholes)


def read_rows(
    document: Document,
    data: bytes,
    languages: Sequence[str] = (),
    warn: Warn = log.info,
    stored: formats.StoredReading | None = None,
) -> list[Row]:
    """The segments as revisors see them, after their splits and merges."""
    rows = formats.extract_languages(
        data,
        document.name,
        document.project.source_language,
        languages or document.project.target_languages,
        ReadOptions(**document.options),
        existing_language=document.existing_language,
        joined=document.joined,
        stored=stored,
        warn=warn,
    )
    if not rows:
        raise InputError(f"{document.name} holds no text to translate.")
    return list(cut_rows(rows, document.cuts)) if document.cuts else rows


def read_segments(
    document: Document, data: bytes, language: str, stored: formats.StoredReading | None = None
) -> list[formats.Segment]:
    """The segments as the file takes them back: merged, but not split."""
    return formats.extract(
        data,
        document.name,
        document.project.source_language,
        language,
        ReadOptions(**document.options),
        existing_language=document.existing_language,
        joined=document.joined,
        stored=stored,
    )


def _just_added(new: Document, data: bytes) -> Document | None:
    """Finds the same upload. One that is still being stored is waited for."""
    locks.hold(Lock.UPLOAD, crc32(f"{new.project_id} {new.path}".encode(errors="replace")))
    recent = new.project.documents.filter(
        path=new.path,
        uploaded_by=new.uploaded_by,
        existing_language=new.existing_language,
        created_at__gt=resent_since(),
        archived_at=None,
    )
    return next((each for each in recent if has_file(each, new, data)), None)


def _add_late_languages(document: Document) -> None:
    """Adds the targets of any language that the project got while the file was being read."""
    project = Project.objects.get(pk=document.project_id)
    for language in project.target_languages:
        if not document.targets.filter(language=language).exists():
            add_targets(document, language)


def _insert(
    document: Document, found: formats.Segment, position: int, loaded: Iterable[Segment]
) -> Segment:
    document.segments.filter(position__gte=position).update(position=F("position") + 1)
    for other in loaded:
        other.position += other.position >= position
    segment = new_segment(document, found, position)
    segment.save()
    return segment
