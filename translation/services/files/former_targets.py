"""Translations whose source has changed or gone. Nothing that a person wrote is thrown away."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone

from translation import permissions
from translation.formats.documents.segments import printable
from translation.models import (
    DONE,
    UNTOUCHED,
    Cause,
    Document,
    Revision,
    Segment,
    State,
    StoredChart,
    Target,
    User,
)
from translation.models.comment import Comment
from translation.models.document_version import ChangeKind, FormerTarget, SourceChange
from translation.models.memory import MemoryUnit
from translation.prepared import first, prepared_objects
from translation.services.files.segment_rows import BATCH, words_in
from translation.services.resources.surroundings import plural_form
from translation.services.targets import save_target


def before_change(target: Target) -> FormerTarget | None:
    """The old source and translation, until the new source's translation has been confirmed."""
    return None if target.state in DONE else first(_last_changed(target.pk))


@prepared_objects("change")
def _last_changed(target: int) -> QuerySet[FormerTarget]:
    former = FormerTarget.objects.filter(target_id=target, change__version__isnull=False)
    return former.order_by("-pk")[:1]


@transaction.atomic
def keep_late_edit(user: User, target_id: int, text: str) -> bool:
    """Keeps what was typed into a segment that has just been removed. False if there is none."""
    former = FormerTarget.objects.filter(target_id=target_id, change__segment=None).last()
    if former is None or not _may_revise(user, former):
        return False
    if former.text and former.state not in UNTOUCHED:
        former.history.append([former.text, str(former.author or "")])
    former.text, former.state, former.author = printable(text), State.EDITED, user
    former.save()
    return True


def record(changes: Collection[SourceChange]) -> None:
    """Stores changes that are about to be made, with the targets as they still stand."""
    gone = [change.segment_id for change in changes if change.kind == ChangeKind.REMOVED]
    comments = _written(
        Comment.objects.filter(segment__in=gone).select_related("author"), "segment_id"
    )
    by_people = Revision.objects.filter(target__segment__in=gone, author__isnull=False)
    history = _written(by_people.select_related("author"), "target_id")
    for change in changes:
        change.comments = comments[change.segment_id]
    SourceChange.objects.bulk_create(changes, BATCH)
    by_segment = {change.segment_id: change for change in changes if change.old_source}
    former = (
        FormerTarget(
            change=by_segment[target.segment_id],
            target_id=target.pk,
            language=target.language,
            plural=target.plural,
            text=target.text,
            state=target.state,
            author_id=target.author_id,
            history=[entry for entry in history[target.pk] if entry[0] != target.text],
        )
        for target in Target.objects.filter(segment__in=by_segment).defer("reading")
    )
    FormerTarget.objects.bulk_create(former, BATCH)


def change_of(old: Segment | None, new: Segment | None) -> SourceChange:
    """Returns the unsaved record of the stored segment `old` becoming `new`."""
    kind = ChangeKind.CHANGED if old and new else ChangeKind.REMOVED if old else ChangeKind.ADDED
    change = SourceChange(segment=old or new, kind=kind)
    if old:
        change.document_id, change.old_source, change.old_codes = (
            old.document_id,
            old.source,
            old.codes,
        )
    if new:
        change.document_id, change.new_source, change.new_codes = (
            new.document_id,
            new.source,
            new.codes,
        )
    return change


def earlier_work(document: Document) -> dict[tuple[str, str, str], FormerTarget]:
    """By source, language and plural form: the last translation of each source that has gone."""
    former = FormerTarget.objects.filter(change__document=document).exclude(state__in=UNTOUCHED)
    return {
        (each.source, each.language, plural_form(each.plural)): each
        for each in former.select_related("change", "author")
    }


def follow_source(target: Target, text: str, state: State, author: User | None) -> None:
    """Gives a locked target the text for its segment's new source."""
    StoredChart.objects.filter(target=target).delete()
    MemoryUnit.objects.filter(approved=target).update(approved=None)  # the old pair still holds
    target.explanation, target.contradiction = "", ""
    is_same = (text, state) == (target.text, target.state)
    rewrite(target, text, state, Cause.SOURCE_CHANGED, author)
    if is_same:  # A save that is on its way must still learn of the change.
        target.revisions.create(
            version=target.version, text=text, state=state, cause=Cause.SOURCE_CHANGED
        )


def rewrite(target: Target, text: str, state: State, cause: Cause, author: User | None) -> None:
    """Saves a text that stays its author's, in a revision by nobody, and asks for a new chart."""
    now = timezone.now()
    target.reading, target.confirmed_at = None, now if state in DONE else None
    save_target(target, text, state, cause)
    target.author, target.draft_wanted_at = author, now
    target.words = words_in(target.segment)
    target.save(update_fields=["author", "draft_wanted_at", "words"])


def _written(rows: Iterable[Comment | Revision], field: str) -> dict[int | None, list[list[str]]]:
    written = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.pk):
        written[getattr(row, field)].append([row.text, str(row.author)])
    return written


def _may_revise(user: User, former: FormerTarget) -> bool:
    try:
        access = permissions.project_access(user, former.change.document.project_id)
    except Http404:
        return False
    return access.can_revise(former.language)
