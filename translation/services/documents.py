"""Taking a file in as a document with a target for every segment and language."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import asdict

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import F, Max
from django.utils import timezone

from engine.errors import InputError
from engine.text.codes import plain
from translation.formats import documents as formats
from translation.formats.options import ReadOptions
from translation.models import (
    DONE,
    Cause,
    Document,
    JobKind,
    Project,
    Revision,
    Segment,
    State,
    Target,
    User,
)
from translation.services import jobs, storage

log = logging.getLogger(__name__)

BATCH = 2000
# A translation that came with the file is someone's work: no draft may replace it.
STATES = {
    formats.State.NEW: State.EDITED,
    formats.State.DRAFT: State.EDITED,
    formats.State.TRANSLATED: State.CONFIRMED,
    formats.State.APPROVED: State.APPROVED,
}


def add_document(
    project: Project,
    name: str,
    data: bytes,
    user: User,
    options: ReadOptions | None = None,
    *,
    warn: Callable[[str], None] = log.warning,
) -> Document:
    options = options or ReadOptions()
    languages = project.target_languages
    rows = formats.extract_languages(
        data, name, project.source_language, languages, options, warn=warn
    )
    if not rows:
        raise InputError(f"{name} holds no text to translate.")
    sources = [next(iter(row.values())) for row in rows]
    with storage.storing() as stored:
        stored.append(default_storage.save(storage.new_name("documents"), ContentFile(data)))
        document = Document.objects.create(
            project=project,
            name=name,
            original=stored[0],
            options=asdict(options),
            existing_language=languages[0],
            segment_count=len(rows),
            words=sum(count_words(found.source) for found in sources),
            uploaded_by=user,
        )
        segments = [_segment(document, found, n) for n, found in enumerate(sources, 1)]
        Segment.objects.bulk_create(segments, BATCH)
        pairs = zip(segments, rows, strict=True)
        _store_targets(document, (_target(s, *item) for s, row in pairs for item in row.items()))
    return document


def add_targets(document: Document, language: str) -> None:
    """Gives a document a further language, which may bring plural forms of its own."""
    segments = {segment.key: segment for segment in document.segments.all()}
    targets, position = [], 0
    for found in read_segments(document, read_original(document), language):
        if found.id not in segments:
            segments[found.id] = _insert(document, found, position + 1, segments.values())
        position = segments[found.id].position
        targets.append((segments[found.id], language, found))
    _store_targets(document, (_target(*target) for target in targets))
    document.segment_count = document.segments.aggregate(last=Max("position"))["last"]
    document.save(update_fields=["segment_count"])


@transaction.atomic
def delete_document(document: Document) -> None:
    storage.delete_on_commit(str(document.original))
    document.delete()


def read_original(document: Document) -> bytes:
    with default_storage.open(str(document.original)) as file:
        return file.read()


def read_segments(document: Document, original: bytes, language: str) -> list[formats.Segment]:
    return formats.extract(
        original,
        document.name,
        document.project.source_language,
        language,
        ReadOptions(**document.options),
        existing_language=document.existing_language,
    )


def count_words(coded: str) -> int:
    return len(plain(coded).split())


def _insert(
    document: Document, found: formats.Segment, position: int, loaded: Iterable[Segment]
) -> Segment:
    for rows in (document.segments, document.targets):
        rows.filter(position__gte=position).update(position=F("position") + 1)
    for other in loaded:
        other.position += other.position >= position
    segment = _segment(document, found, position)
    segment.save()
    return segment


def _segment(document: Document, found: formats.Segment, position: int) -> Segment:
    if "\0" in found.source + found.target + found.context:
        raise InputError(f"Segment {position} of {document.name} holds a null character.")
    return Segment(
        document=document,
        position=position,
        key=found.id,
        source=found.source,
        codes={tag: markup for tag, markup in found.codes.items() if tag in found.source},
        context=found.context,
        notes=list(found.notes),
        max_length=found.max_length,
        paragraph=found.paragraph,
    )


def _target(segment: Segment, language: str, found: formats.Segment) -> Target:
    state = STATES[found.state] if found.target else State.EMPTY
    return Target(
        segment=segment,
        language=language,
        document_id=segment.document_id,
        position=segment.position,
        words=count_words(segment.source),
        plural=found.plural,
        own_codes={tag: markup for tag, markup in found.codes.items() if tag not in segment.codes},
        candidates=[list(candidate) for candidate in found.candidates],
        text=found.target,
        state=state,
    )


def _store_targets(document: Document, targets: Iterable[Target]) -> None:
    stored, now = list(targets), timezone.now()
    for target in stored:
        target.draft_wanted_at = now
        target.confirmed_at = now if target.state in DONE else None
    Target.objects.bulk_create(stored, BATCH)
    revisions = (
        Revision(
            target=target, version=0, text=target.text, state=target.state, cause=Cause.IMPORTED
        )
        for target in stored
        if target.text
    )
    Revision.objects.bulk_create(revisions, BATCH)
    if len(stored) > BATCH:
        transaction.on_commit(_update_statistics, robust=True)
    jobs.enqueue(JobKind.DRAFT, document.project)


def _update_statistics() -> None:
    """Until PostgreSQL has seen a large import, it plans the workbench's queries badly."""
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {Segment._meta.db_table}, {Target._meta.db_table}")
