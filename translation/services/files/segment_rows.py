"""The rows that stand for what a file's reader has found."""

from collections import Counter
from collections.abc import Iterable, Sequence

from django.db import connection, transaction
from django.db.models import Sum
from django.utils import timezone

from engine.errors import InputError
from engine.text.word_counts import count_words
from translation.formats import documents as formats
from translation.models import (
    DONE,
    Cause,
    Document,
    Project,
    Revision,
    Segment,
    State,
    Target,
)
from translation.services.resources import memory
from translation.services.system import jobs
from translation.services.system.job_arguments import DraftWanted

Row = dict[str, formats.Segment]  # one source segment, in each language that has it

BATCH = 2000
# A translation that came with the file is someone's work: no draft may replace it.
STATES = {
    formats.State.NEW: State.EDITED,
    formats.State.DRAFT: State.EDITED,
    formats.State.TRANSLATED: State.CONFIRMED,
    formats.State.APPROVED: State.APPROVED,
}


def source_of(row: Row) -> formats.Segment:
    return next(iter(row.values()))


def words_in(segment: Segment) -> int:
    return count_words(segment.source, segment.document.project.source_language, segment.codes)


def words_of_rows(rows: Iterable[Row], source_language: str) -> int:
    """A document's count: that of the language with the most, since plural forms differ."""
    words = Counter[str]()
    for row in rows:
        found = source_of(row)
        words.update(dict.fromkeys(row, count_words(found.source, source_language, found.codes)))
    return max(words.values(), default=0)


def state_of(found: formats.Segment) -> State:
    return STATES[found.state] if found.target else State.EMPTY


def new_segment(document: Document, found: formats.Segment, position: int) -> Segment:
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


def new_target(segment: Segment, language: str, found: formats.Segment) -> Target:
    return Target(
        segment=segment,
        language=language,
        document=segment.document,
        position=segment.position,
        words=words_in(segment),
        plural=found.plural,
        own_codes={tag: markup for tag, markup in found.codes.items() if tag not in segment.codes},
        candidates=[list(candidate) for candidate in found.candidates],
        text=found.target,
        state=state_of(found),
    )


def store_targets(
    document: Document, targets: Iterable[Target], cause: Cause = Cause.IMPORTED
) -> None:
    stored = list(targets)
    announce_targets(document.project, insert_targets(stored, cause), len(stored))


def insert_targets(targets: Iterable[Target], cause: Cause = Cause.IMPORTED) -> list[Target]:
    """Returns those that have a text, for `announce_targets`."""
    stored, now = list(targets), timezone.now()
    for target in stored:
        target.draft_wanted_at = now
        target.confirmed_at = now if target.state in DONE else None
    Target.objects.bulk_create(stored, BATCH)
    written = [target for target in stored if target.text]
    revisions = (
        Revision(
            target=target, version=target.version, text=target.text, state=target.state, cause=cause
        )
        for target in written
    )
    Revision.objects.bulk_create(revisions, BATCH)
    return written


def announce_targets(project: Project, written: Sequence[Target], count: int) -> None:
    """Takes `count` inserted targets to the memory and the workers.

    Call it last, since others wait for the rows that it locks.
    """
    if count > BATCH:
        transaction.on_commit(_update_statistics, robust=True)
    memory.remember(project, written)
    jobs.enqueue(project, DraftWanted())


def lock_document(document: Document) -> None:
    """Locks a document's row, as everyone does who changes its set of segments or exports it."""
    current = Document.objects.select_for_update(no_key=True).filter(pk=document.pk)
    if not current.exists():
        raise InputError(f"{document.name} has been deleted.")
    document.refresh_from_db()


def lock_segments(document: Document) -> list[Segment]:
    """Locks and returns all the document's segments, in the order that every writer keeps."""
    return list(document.segments.select_for_update(no_key=True).order_by("pk"))


def recount(document: Document) -> None:
    """Updates positions and totals after segments have come, gone or moved. Saves the document."""
    with connection.cursor() as cursor:  # a join, where the ORM would look each segment up
        cursor.execute(
            "UPDATE translation_target t SET position = s.position FROM translation_segment s "
            "WHERE s.id = t.segment_id AND s.document_id = %(pk)s AND t.document_id = %(pk)s "
            "AND t.position <> s.position",
            {"pk": document.pk},
        )
    by_language = document.targets.values_list("language").annotate(Sum("words")).order_by()
    document.words = max((words for _, words in by_language), default=0)
    document.segment_count = document.segments.count()
    document.save()


def _update_statistics() -> None:
    """Has PostgreSQL analyse the tables of segments and targets.

    Until PostgreSQL has seen a large import, it plans the workbench's queries badly.
    """
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {Segment._meta.db_table}, {Target._meta.db_table}")
