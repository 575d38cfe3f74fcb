"""Translations whose source has changed or gone. Nothing that a person wrote is thrown away."""

from collections import defaultdict
from collections.abc import Collection

from django.db import connection, transaction
from django.db.models import Max, QuerySet
from django.http import Http404
from django.utils import timezone

from translation import permissions
from translation.formats.documents.segments import printable
from translation.formats.documents.versions import wording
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
from translation.models.document_version import (
    ChangeKind,
    DocumentVersion,
    FormerRevision,
    FormerTarget,
    SourceChange,
)
from translation.models.memory import MemoryUnit
from translation.models.revision import RevisionFields
from translation.prepared import first, prepared_objects
from translation.services.files.segment_rows import BATCH, words_in
from translation.services.resources.surroundings import plural_form
from translation.services.revising import comments, turns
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
    threads = defaultdict(list)
    for comment in Comment.objects.filter(segment__in=gone).select_related("author"):
        threads[comment.segment_id].append(comment)
    for change in changes:
        own = threads[change.segment_id or 0]
        change.comments = [[comment.text, str(comment.author)] for comment in own]
        change.comment_fields = list(map(_fields_of, own))
    SourceChange.objects.bulk_create(changes, BATCH)
    by_segment = {change.segment_id: change for change in changes if change.old_source}
    targets = Target.objects.filter(segment__in=by_segment).defer("reading")
    _keep([(by_segment[target.segment_id], target) for target in targets])


def record_dropped_forms(version: DocumentVersion, dropped: list[tuple[Segment, Target]]) -> None:
    """Stores worked plural forms that are about to go from one language, though not from all."""
    worked = [(change_of(old, None), target) for old, target in dropped if not target.is_untouched]
    for change, _ in worked:
        change.version, change.segment = version, None
    SourceChange.objects.bulk_create([change for change, _ in worked])
    _keep(worked)


def _keep(targets: list[tuple[SourceChange, Target]]) -> None:
    """Copies targets as they stand. Those that are about to go hand over their revisions."""
    turns.keep_effort(Target.objects.filter(pk__in=[target.pk for _, target in targets]))
    gone = {target.pk for change, target in targets if change.kind == ChangeKind.REMOVED}
    history = _written(Revision.objects.filter(target__in=gone, author__isnull=False))
    former = (
        FormerTarget(
            change=change,
            target_id=target.pk,
            language=target.language,
            plural=target.plural,
            text=target.text,
            state=target.state,
            author_id=target.author_id,
            history=[entry for entry in history[target.pk] if entry[0] != target.text],
        )
        for change, target in targets
    )
    stored = FormerTarget.objects.bulk_create(former, BATCH)
    owners = {each.target_id: each.pk for each in stored if each.target_id in gone}
    _move_revisions(Revision, FormerRevision, owners)


def change_of(old: Segment | None, new: Segment | None) -> SourceChange:
    """Returns the unsaved record of the stored segment `old` becoming `new`."""
    kind = ChangeKind.CHANGED if old and new else ChangeKind.REMOVED if old else ChangeKind.ADDED
    change = SourceChange(segment=old or new, kind=kind)
    if old:
        change.document_id, change.old_key = old.document_id, old.key
        change.old_source, change.old_codes = old.source, old.codes
    if new:
        change.document_id, change.new_source, change.new_codes = (
            new.document_id,
            new.source,
            new.codes,
        )
    return change


class EarlierWork:
    """The translations that a document's sources had before they changed or went."""

    def __init__(self, document: Document) -> None:
        former = FormerTarget.objects.filter(change__document=document).exclude(state__in=UNTOUCHED)
        self._found = {}
        for each in former.select_related("change", "author"):
            said = wording(each.source, each.change.old_codes)
            for key in (each.change.old_key, ""):
                self._found[said, each.language, plural_form(each.plural), key] = each

    def of(self, target: Target) -> FormerTarget | None:
        """The last one of the same source: at the same place in the file, if there was one."""
        segment = target.segment
        same = wording(segment.source, segment.codes), target.language, plural_form(target.plural)
        return self._found.get((*same, segment.key)) or self._found.get((*same, ""))


def bring_back(recalled: Collection[tuple[FormerTarget, Target]]) -> None:
    """Gives new targets the history and comments of the removed ones whose place they take."""
    _move_revisions(FormerRevision, Revision, {former.pk: target.pk for former, target in recalled})
    segments = {former.change: target.segment_id for former, target in recalled}
    for change, segment in segments.items():
        if not change.comment_fields:
            continue
        for fields in change.comment_fields:
            restored = Comment.objects.create(segment_id=segment, **fields)
            Comment.objects.filter(pk=restored.pk).update(created_at=fields["created_at"])
        SourceChange.objects.filter(pk=change.pk).update(comment_fields=[])
        comments.recount(segment)


def last_versions(formers: Collection[FormerTarget]) -> dict[int, int]:
    """Returns, by id, the version that each had reached in the revisions that it kept."""
    kept = FormerRevision.objects.filter(target__in=formers).values_list("target")
    return dict(kept.annotate(Max("version")).order_by())


def follow_source(
    target: Target, text: str, state: State, author: User | None, cause: Cause
) -> None:
    """Gives a locked target the text for its segment's new source."""
    StoredChart.objects.filter(target=target).delete()
    MemoryUnit.objects.filter(approved=target).update(approved=None)  # the old pair still holds
    target.explanation, target.contradiction = "", ""
    if cause == Cause.SOURCE_CHANGED and target.band:  # it is paid as new until it is analysed
        target.band = ""
        target.save(update_fields=["band"])
    is_same = (text, state) == (target.text, target.state)
    rewrite(target, text, state, cause, author)
    if is_same:  # A save that is on its way must still learn of the change.
        target.revisions.create(version=target.version, text=text, state=state, cause=cause)


def rewrite(target: Target, text: str, state: State, cause: Cause, author: User | None) -> None:
    """Saves a text that stays its author's, in a revision by nobody, and asks for a new chart."""
    now = timezone.now()
    target.reading, target.confirmed_at = None, now if state in DONE else None
    save_target(target, text, state, cause)
    target.author, target.draft_wanted_at = author, now
    target.words = words_in(target.segment)
    target.save(update_fields=["author", "draft_wanted_at", "words"])


def _written(revisions: QuerySet[Revision]) -> dict[int, list[list[str]]]:
    written = defaultdict(list)
    for revision in revisions.select_related("author").order_by("pk"):
        written[revision.target_id].append([revision.text, str(revision.author)])
    return written


def _fields_of(comment: Comment) -> dict[str, object]:
    names = ("language", "all_languages", "sends_back", "text", "author_id", "resolved_by_id")
    return {name: getattr(comment, name) for name in names} | {
        "created_at": comment.created_at.isoformat()
    }


def _move_revisions(
    origin: type[RevisionFields], destination: type[RevisionFields], owners: dict[int, int]
) -> None:
    """Moves rows from one table to the other. `owners` has the new `target_id` for each old one."""
    columns = ", ".join(["id", *(f'"{field.column}"' for field in RevisionFields._meta.fields)])
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH moved AS (DELETE FROM {origin._meta.db_table} USING unnest("
            "%s::bigint[], %s::bigint[]) owner(old, new) WHERE target_id = owner.old RETURNING *) "
            f"INSERT INTO {destination._meta.db_table} (target_id, {columns}) "
            f"SELECT moved.new, {columns} FROM moved",
            [list(owners), list(owners.values())],
        )


def _may_revise(user: User, former: FormerTarget) -> bool:
    try:
        access = permissions.project_access(user, former.change.document.project_id)
    except Http404:
        return False
    return access.can_revise(former.language)
