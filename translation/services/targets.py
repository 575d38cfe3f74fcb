"""The rules that every change to a target keeps: it is made under a lock, and leaves a revision."""

import json
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.models import (
    DONE,
    UNTOUCHED,
    Cause,
    Document,
    Project,
    Revision,
    Segment,
    State,
    Target,
    User,
)
from translation.prepared import prepared, prepared_objects
from translation.services.system import jobs
from translation.services.system.job_arguments import DraftWanted


@contextmanager
def locked_targets(ids: Collection[int], *, readings: bool = True) -> Iterator[list[Target]]:
    """Locks the targets' segments, in all languages, and gives the targets as they are now."""
    with transaction.atomic():
        _lock_segments_of(ids)
        yield _with_readings(ids) if readings else _without_readings(ids)


class Gone(InputError):
    def __init__(self) -> None:
        super().__init__("This segment is no longer in the document.")


@contextmanager
def locked_target(target: Target) -> Iterator[Target]:
    with locked_targets([target.pk]) as found:
        if not found:
            raise Gone
        found[0].document = target.document
        yield found[0]


@dataclass(frozen=True)
class Effort:
    """What a revisor put into a text since it was last saved."""

    seconds: float = 0.0
    picks: int = 0
    typed: int = 0


NO_EFFORT = Effort()
# Other fields are written without the lock, or never change.
SAVED = (
    *("text", "state", "version", "author", "confirmed_at", "reading", "explanation"),
    *("contradiction", "doubt", "draft", "origin", "earlier_text", "dismissed", "sent_back"),
    *("comment_count", "disputed", "has_question", "is_steered", "refuses_steering"),
)


def save_target(
    target: Target,
    text: str,
    state: State,
    cause: Cause,
    author: User | None = None,
    effort: Effort = NO_EFFORT,
) -> None:
    """Saves a locked target's text, state, choice points and remarks, with a revision."""
    if revision := _revise(target, text, state, cause, author, effort):
        revision.save()
    update_rows([target], SAVED)


def save_targets(
    changes: Sequence[tuple[Target, str, State]], cause: Cause, author: User | None = None
) -> None:
    """`save_target` for many at once."""
    revisions = [_revise(*change, cause, author, NO_EFFORT) for change in changes]
    Revision.objects.bulk_create(filter(None, revisions), 1000)
    update_rows([target for target, _, _ in changes], SAVED)


def save_remarks(targets: Sequence[Target]) -> None:
    """Saves a change that leaves text and state alone, and so makes no revision."""
    for target in targets:
        target.version += 1
    update_rows(targets, SAVED)


def update_rows(targets: Sequence[Target], names: Sequence[str]) -> None:
    """Writes fields in one statement. Django's `bulk_update` takes milliseconds a row."""
    if not targets:
        return
    fields = [field for field in Target._meta.concrete_fields if field.name in ("id", *names)]
    rows = [{field.column: getattr(t, field.attname) for field in fields} for t in targets]
    table = Target._meta.db_table
    columns = ", ".join(f'"{f.column}" = new."{f.column}"' for f in fields if not f.primary_key)
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {table} SET {columns} FROM json_populate_recordset(NULL::{table}, %s) AS new "
            f"WHERE {table}.id = new.id AND {table}.id = ANY(%s)",
            [json.dumps(rows, default=str), [target.pk for target in targets]],
        )


def _revise(
    target: Target, text: str, state: State, cause: Cause, author: User | None, effort: Effort
) -> Revision | None:
    target.version += 1
    if target.reading and target.reading["text"] != text:
        target.reading = None
    if target.reading:
        target.doubt = target.reading["doubt"]
    if (text, state) == (target.text, target.state):
        return None
    if text != target.text or state != State.DRAFT:
        target.earlier_text = target.text if cause == Cause.PROPAGATED else ""
    if state in DONE:
        target.sent_back = ""
    start: dict[str, object] = {"draft": target.draft, "origin": target.origin} if author else {}
    if author and target.state == State.DRAFT and hasattr(target, "chart"):
        start["drafted_by"] = target.chart.model_id or 0
    target.text, target.state, target.author = text, state, author
    return Revision(
        target=target,
        version=target.version,
        text=text,
        state=state,
        cause=cause,
        author=author,
        **vars(effort),
        **start,
    )


def lock_project_segments(project: Project) -> list[int]:
    """Locks all of a project's segments until the transaction ends. Returns their ids."""
    return [pk for (pk,) in _locking(Segment.objects.filter(document__project=project))]


def lock_segments_in(documents: Collection[Document]) -> None:
    """Locks the segments of several documents at once, since workers lock across documents."""
    list(_locking(Segment.objects.filter(document__in=documents)))


@transaction.atomic
def want_new_drafts(project: Project, language: str = "") -> None:
    """Asks for new charts for a project's untouched drafts, and for other text that has none."""
    # A segment that comes after the lock has asked for its own draft, and is not ours to write.
    locked = Target.objects.filter(segment__in=lock_project_segments(project))
    due = locked.filter(Q(state__in=UNTOUCHED) | Q(chart=None))
    (due.filter(language=language) if language else due).update(draft_wanted_at=timezone.now())
    jobs.enqueue(project, DraftWanted())


def redraft(project: Project, ids: Collection[int]) -> None:
    """Asks for new charts. Untouched drafts follow them; other text only gets new options."""
    with locked_targets(ids) as targets:
        if targets:
            Target.objects.filter(pk__in=ids).update(draft_wanted_at=timezone.now())
            jobs.enqueue(project, DraftWanted())


@prepared_objects("segment", "chart", "author")
def _with_readings(ids: Collection[int]) -> QuerySet[Target]:
    return Target.objects.filter(pk__in=ids)


@prepared_objects("segment", "chart", "author", defer=["reading"])
def _without_readings(ids: Collection[int]) -> QuerySet[Target]:
    return Target.objects.filter(pk__in=ids)


@prepared
def _lock_segments_of(ids: Collection[int]) -> QuerySet[Segment, tuple[int]]:
    segments = Target.objects.filter(pk__in=ids).values("segment")
    return _locking(Segment.objects.filter(pk__in=segments))


def _locking(segments: QuerySet[Segment]) -> QuerySet[Segment, tuple[int]]:
    """Locks segments by ascending id, so that two writers cannot wait for each other."""
    return segments.select_for_update(no_key=True, of=["self"]).order_by("pk").values_list("pk")
