"""Taking a file in as a document with a target for every segment and language."""

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import asdict
from datetime import datetime, timedelta
from zlib import crc32

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from engine.errors import InputError
from translation import parsing
from translation.formats import documents as formats
from translation.formats.documents.conversion import convert, needs_conversion
from translation.formats.documents.cuts import cut_rows, uncut
from translation.formats.options import ReadOptions
from translation.models import Document, Project, Segment, Target, User
from translation.models.deletion import Deletion
from translation.models.target import MAX_DRAFTED_CHARACTERS, is_too_long
from translation.parsing.readers import format_of
from translation.services.files.assigned_ranges import move_ranges
from translation.services.files.segment_rows import (
    BATCH,
    Row,
    announce_targets,
    insert_targets,
    lock_document,
    lock_segments,
    new_segment,
    new_target,
    recount,
    source_of,
    words_of_rows,
)
from translation.services.revising.turns import keep_effort
from translation.services.system import job_progress, locks, storage, trash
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
    data, name = converted(data, name, warn)
    identify(document, name, data)
    rows = read_rows(document, data, warn=warn)
    with storage.storing() as stored:
        if once and (same := _just_added(document, data)):
            warn(f"{same.name} had already arrived, so it was not added a second time.")
            return same
        locks.hold(Lock.LANGUAGES, project.pk, shared=True)
        current = Project.objects.get(pk=project.pk).target_languages
        if set(project.target_languages) - set(current):  # removed while the file was being read
            rows = read_rows(document, data, current)
        store_original(document, data, stored)
        document.segment_count = len(rows)
        document.words = words_of_rows(rows, project.source_language)
        document.save()
        written = []
        for batch in job_progress.batches(list(enumerate(rows, 1)), BATCH, "Storing segments"):
            pairs = [(new_segment(document, source_of(row), n), row) for n, row in batch]
            Segment.objects.bulk_create(segment for segment, _ in pairs)
            written += insert_targets(new_target(s, *i) for s, row in pairs for i in row.items())
        announce_targets(project, written, sum(map(len, rows)))
        _add_late_languages(document)
    return document


@transaction.atomic
def add_targets(document: Document, language: str) -> None:
    """Gives a document a further language, which may bring plural forms of its own."""
    lock_document(document)
    sources = sources_in(document, language)
    lock_segments(document)
    announce_targets(document.project, insert_language(document, language, sources), len(sources))


def sources_in(document: Document, language: str) -> list[formats.Segment]:
    """The segments that a locked document has in a language, stored or not."""
    rows = read_rows(document, read_original(document), [language], stored=reading_of(document))
    return list(map(source_of, rows))


def needs_segment_locks(document: Document, sources: Sequence[formats.Segment]) -> bool:
    """Whether a language brings translations, or forms that move the segments after them."""
    keys = set(document.segments.values_list("key", flat=True))
    return any(found.target or found.id not in keys for found in sources)


def insert_language(
    document: Document, language: str, sources: Sequence[formats.Segment]
) -> list[Target]:
    """Inserts the targets that a locked document lacks. Returns those that have a text."""
    segments = {segment.key: segment for segment in document.segments.all()}
    former, position = {key: segment.position for key, segment in segments.items()}, 0
    for found in sources:
        if found.id not in segments:
            segments[found.id] = _insert(document, found, position + 1, segments.values())
        position = segments[found.id].position
    if len(segments) > len(former):
        move_ranges(document, map(former.get, sorted(segments, key=lambda k: segments[k].position)))
    present = set(document.targets.filter(language=language).values_list("segment__key", flat=True))
    lacking = [found for found in sources if found.id not in present]
    written = []
    for batch in job_progress.batches(lacking, BATCH, "Storing segments"):
        written += insert_targets(new_target(segments[each.id], language, each) for each in batch)
    recount(document)
    return written


@transaction.atomic
def delete_document(document: Document, user: User | None = None) -> Deletion | None:
    """What a user deletes can be restored."""
    lock_document(document)
    lock_segments(document)  # before their targets, as every writer does
    keep_effort(document.targets.all())
    rows = Document.objects.filter(pk=document.pk)
    return trash.delete(document.project, user, "document", document.name, rows, id=document.pk)


def converted(data: bytes, name: str, warn: Warn) -> tuple[bytes, str]:
    """The file and its name as they are stored: a PDF, for one, becomes a Word file."""
    if not needs_conversion(name):
        return data, name
    return parsing.run(name, convert, data, name, warn=warn)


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
    document.format, document.reader_version = parsing.run(
        document.name, format_of, data, document.name, document.project.source_language
    )


def reading_of(
    document: Document, language: str | None = None, keys: Collection[str] | None = None
) -> formats.StoredReading:
    """How the original was read: the stored segments of one language, or those of all.

    A language's can be limited to the strings under some `keys`.
    """
    if language is None:
        rows = document.segments.order_by("position").values_list("key", "source", "codes")
        parts = [formats.Segment(key, source, codes=codes) for key, source, codes in rows]
    else:
        targets = document.targets.filter(language=language).order_by("position")
        targets = targets if keys is None else targets.filter(segment__context__in=keys)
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
    rows = parsing.run(
        document.name,
        formats.extract_languages,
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
    rows = list(cut_rows(rows, document.cuts)) if document.cuts else rows
    for position, row in enumerate(rows, 1):
        if is_too_long(source_of(row).source):
            warn(
                f"Segment {position} of {document.name} is over the limit of "
                f"{MAX_DRAFTED_CHARACTERS:,} characters, so it gets no draft. "
                "Split it to have its parts drafted."
            )
    return rows


def read_segments(
    document: Document,
    data: bytes,
    language: str,
    stored: formats.StoredReading | None = None,
    only: Collection[str] | None = None,
) -> list[formats.Segment]:
    """The segments as the file takes them back: merged, but not split."""
    return parsing.run(
        document.name,
        formats.extract,
        data,
        document.name,
        document.project.source_language,
        language,
        ReadOptions(**document.options),
        existing_language=document.existing_language,
        joined=document.joined,
        stored=stored,
        only=only,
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
