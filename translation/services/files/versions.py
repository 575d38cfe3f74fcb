"""A new version of a document. Rows are kept where they can be, and with them all the work."""

import posixpath
from copy import copy
from dataclasses import asdict
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, Q
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.utils.text import Truncator
from rapidfuzz.fuzz import ratio

from engine.errors import InputError
from engine.text.codes import plain
from translation.formats import documents as formats
from translation.formats.documents.recoding import recoded, tags_by_markup
from translation.formats.documents.segments import ignore
from translation.formats.documents.versions import MIN_SIMILARITY, wording
from translation.formats.options import ReadOptions
from translation.models import Cause, Document, Segment, State, Target, User
from translation.models.document_version import DocumentVersion, FormerTarget, SourceChange
from translation.services.decisions import inference
from translation.services.files import former_targets
from translation.services.files.assigned_ranges import move_ranges
from translation.services.files.documents import (
    Warn,
    converted,
    has_file,
    identify,
    read_original,
    read_rows,
    reading_of,
    resent_since,
    store_original,
)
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
)
from translation.services.files.segmentation import carry_splits
from translation.services.resources import memory
from translation.services.system import storage
from translation.services.system.consent import require_consent

_FROM_FILE = ("position", "key", "source", "codes", "context", "notes", "max_length", "paragraph")
_OWN_FROM_FILE = ("plural", "own_codes", "candidates")
_READING = ("name", "path", "format", "reader_version", "options", "joined", "cuts")
LEAST_SHARED = 0.2  # of the segments, or the upload asks first


class _Place(NamedTuple):
    """A segment of the new version, and the stored one whose row it takes over."""

    row: Row
    new: Segment
    old: Segment | None


class _Outcome(NamedTuple):
    added: list[Target]  # not yet saved
    rewritten: list[Target]
    recalled: list[tuple[FormerTarget, Target]]  # the added ones that an earlier version had


def add_version(
    document: Document,
    name: str,
    data: bytes,
    user: User,
    options: ReadOptions | None = None,
    *,
    warn: Warn = ignore,
    agreed_to: str | None = None,
) -> DocumentVersion:
    """Replaces a document's file, and carries the work over to the new segments.

    Revisors can go on until the file has been read; their saves then wait for the change.
    A file that shares almost nothing with the document needs consent.
    """
    data, name = converted(data, name, warn)
    with storage.storing() as stored:
        lock_document(document)
        old, new = copy(document), copy(document)
        identify(new, posixpath.join(posixpath.dirname(old.path), name), data)
        new.options = asdict(options or ReadOptions())
        latest = document.versions.first()
        is_recent = latest and latest.uploaded_by == user and latest.created_at > resent_since()
        if latest and is_recent and has_file(old, new, data):
            warn(f"{name} had already arrived as version {latest.number}, so nothing was changed.")
            return latest
        carry_splits(old, new, data)
        rows = read_rows(new, data, warn=warn)
        before, after = _stored_sources(old), list(map(source_of, rows))
        changes = formats.match_versions(before, after)
        if doubt := _doubt(name, before, after, changes):
            require_consent(doubt, agreed_to)
            if agreed_to is None:
                warn(f"{doubt} The Versions page can undo this.")
        store_original(new, data, stored)
        version = _record(old, new, user, changes)
        _replace(new, version, rows, changes)
    document.refresh_from_db()
    return version


@transaction.atomic
def undo_version(version: DocumentVersion, user: User) -> DocumentVersion:
    """Brings back the file that the latest version replaced, as a further version.

    Removed segments return with their translations, history and comments.
    """
    document = version.document
    lock_document(document)
    version.refresh_from_db()
    if not version.replaced_original:
        raise InputError("Only the latest version can be undone.")
    old, fields = copy(document), version.replaced_reading
    document.original = version.replaced_original
    for name in _READING:
        setattr(document, name, fields[name])
    wholes = [formats.Segment(key, text, codes=codes) for key, text, codes in fields["segments"]]
    reading = formats.StoredReading(document.format, document.reader_version, wholes)
    rows = read_rows(document, read_original(document), stored=reading)
    changes = formats.match_versions(_stored_sources(old), list(map(source_of, rows)))
    restored = _record(old, document, user, changes)
    _replace(document, restored, rows, changes)
    return restored


def _record(old: Document, new: Document, user: User, changes: formats.Changes) -> DocumentVersion:
    """Creates the version, with what it takes to undo it. Earlier ones can be undone no more."""
    undoable = old.versions.exclude(replaced_original="")
    for name in set(undoable.values_list("replaced_original", flat=True)) - {str(new.original)}:
        storage.delete_on_commit(name)
    undoable.update(replaced_original="", replaced_reading={})
    segments = [[each.id, each.source, each.codes] for each in reading_of(old).by_id.values()]
    return old.versions.create(
        number=old.versions.count() + 2,
        name=new.name,
        unchanged=len(changes.unchanged),
        uploaded_by=user,
        replaced_original=str(old.original),
        replaced_reading={name: getattr(old, name) for name in _READING} | {"segments": segments},
    )


def _doubt(
    name: str, old: list[formats.Segment], new: list[formats.Segment], changes: formats.Changes
) -> str:
    """Says what a file would remove, if it keeps so little that it may be the wrong one."""
    was, now = ({each.id: each.source for each in segments} for segments in (old, new))
    # A key alone pairs segments too, as it would with the same catalogue in another language.
    similar = (ratio(now[a], was[b]) >= MIN_SIMILARITY for a, b in changes.changed.items())
    kept = len(changes.unchanged) + sum(similar)
    if kept >= LEAST_SHARED * len(old):
        return ""
    lost = (changes.removed or list(changes.changed.values()))[0]
    return (
        f"{name} has {kept:,} of the document's {len(old):,} segment{pluralize(len(old))}. Those "
        f"that it lacks, such as “{Truncator(plain(was[lost])).chars(60)}”, would leave the "
        "document with their translations."
    )


def _stored_sources(document: Document) -> list[formats.Segment]:
    languages = document.project.target_languages
    forms = document.targets.filter(language__in=languages).exclude(plural="")
    named = forms.values_list("language", "segment", "plural")
    # As in a row, the first language that has a form names it.
    plurals = {pk: form for _, pk, form in sorted(named, key=lambda r: -languages.index(r[0]))}
    fields = ("pk", "key", "source", "codes", "context", "paragraph")
    rows = document.segments.order_by("position").values_list(*fields)
    return [
        formats.Segment(
            key, source, codes=codes, context=context, paragraph=within, plural=plurals.get(pk, "")
        )
        for pk, key, source, codes, context, within in rows
    ]


def _replace(
    document: Document, version: DocumentVersion, rows: list[Row], changes: formats.Changes
) -> None:
    old = {segment.key: segment for segment in lock_segments(document)}
    kept, places = changes.unchanged | changes.changed, []
    for position, row in enumerate(rows, 1):
        new = new_segment(document, source_of(row), position)
        places.append(_Place(row, new, old[kept[new.key]] if new.key in kept else None))
    removed = [old[key] for key in changes.removed]
    move_ranges(document, (place.old.position if place.old else None for place in places))
    earlier = former_targets.EarlierWork(document)
    Segment.objects.bulk_create([place.new for place in places if not place.old], BATCH)
    former_targets.record(_changes(version, places, removed))
    Segment.objects.filter(pk__in=[segment.pk for segment in removed]).delete()
    _take_over_segments(places)
    outcome, touched = _Outcome([], [], []), _touched(document, places)
    for start in range(0, len(touched), BATCH):
        _take_over_targets(touched[start : start + BATCH], version, earlier, outcome)
    recount(document)
    reached = former_targets.last_versions([former for former, _ in outcome.recalled])
    for former, target in outcome.recalled:
        target.version = reached.get(former.pk, -1) + 1
    store_targets(document, outcome.added)
    former_targets.bring_back(outcome.recalled)
    memory.remember(document.project, outcome.rewritten)
    inference.texts_changed(document.project, outcome.rewritten)


def _touched(document: Document, places: list[_Place]) -> list[_Place]:
    """The places whose targets may change. Loading the others' would be most of the work.

    A target stays as it is if its source does, and neither file says anything about its language.
    """
    languages = set(document.project.target_languages)
    is_plain = Q(plural="", own_codes={}, candidates=[], language__in=languages)
    counts = document.targets.filter(is_plain).values_list("segment").annotate(count=Count("*"))
    plain_ids = {pk for pk, _ in counts.filter(count=len(languages)).order_by()}

    def is_untouched(row: Row, new: Segment, old: Segment | None) -> bool:
        return (
            old is not None
            and old.pk in plain_ids
            and (old.source, old.codes) == (new.source, new.codes)
            and row.keys() == languages
            and not any(
                each.target or each.plural or each.candidates or each.codes != new.codes
                for each in row.values()
            )
        )

    return [place for place in places if not is_untouched(*place)]


def _differ(old: Segment, new: Segment) -> bool:
    if (old.source, old.codes) == (new.source, new.codes):
        return False
    return wording(old.source, old.codes) != wording(new.source, new.codes)


def _changes(
    version: DocumentVersion, places: list[_Place], removed: list[Segment]
) -> list[SourceChange]:
    pairs = [(p.old, p.new) for p in places if not p.old or _differ(p.old, p.new)]
    changes = [former_targets.change_of(*pair) for pair in pairs]
    changes += [former_targets.change_of(segment, None) for segment in removed]
    for change in changes:
        change.version = version
    return changes


def _take_over_segments(places: list[_Place]) -> None:
    moved = []
    for _, new, old in places:
        if old:
            new.pk = old.pk
            if any(getattr(old, field) != getattr(new, field) for field in _FROM_FILE):
                moved.append(new)
    # An upsert, because `bulk_update` takes time by the square of the batch.
    Segment.objects.bulk_create(
        moved, BATCH, update_conflicts=True, unique_fields=["pk"], update_fields=_FROM_FILE
    )


def _take_over_targets(
    places: list[_Place],
    version: DocumentVersion,
    earlier: former_targets.EarlierWork,
    outcome: _Outcome,
) -> None:
    rows = Target.objects.filter(segment__in=[place.new.pk for place in places])
    stored = {(target.segment_id, target.language): target for target in rows}
    for row, new, old in places:
        for language, found in row.items():
            fresh = new_target(new, language, found)
            target = stored.pop((new.pk, language), None)
            former = earlier.of(fresh) if not old or _differ(old, new) else None
            if former:
                _recall(fresh, former)
            if not old or not target:
                outcome.added.append(fresh)
                outcome.recalled.extend([(former, fresh)] if former else [])
            elif _take_over(target, old, fresh):
                outcome.rewritten.append(target)
    before = {old.pk: old for _, _, old in places if old}
    former_targets.record_dropped_forms(
        version, [(before[t.segment_id], t) for t in stored.values()]
    )
    Target.objects.filter(pk__in=[target.pk for target in stored.values()]).delete()


def _recall(fresh: Target, former: FormerTarget) -> None:
    """Gives a target the translation that its source had in an earlier version."""
    if former.author or not fresh.text:
        text = recoded(former.text, {tag: tag for tag in fresh.codes})
        fresh.text, fresh.state, fresh.author = text, former.state, former.author


def _take_over(target: Target, old: Segment, fresh: Target) -> bool:
    """Brings a stored target in line with the new file.

    A person's text stays, and the file's replaces any other. Returns whether it was saved.
    """
    own_codes, is_changed = target.own_codes, _differ(old, fresh.segment)
    target.segment, target.document, target.position = fresh.segment, fresh.document, fresh.position
    details = {field: getattr(fresh, field) for field in _OWN_FROM_FILE}
    if any(getattr(target, field) != value for field, value in details.items()):
        vars(target).update(details)
        Target.objects.filter(pk=target.pk).update(**details, draft_wanted_at=timezone.now())
    if is_changed:
        tags = tags_by_markup(old.codes | own_codes, fresh.codes)
        if old.source == fresh.segment.source:  # a renamed placeholder stays where it stood
            tags = {tag: tag for tag in old.codes if tag not in tags.values()} | tags
        _follow_change(target, fresh, tags)
        return True
    tags = {tag: tag for tag in old.codes} | tags_by_markup(own_codes, fresh.own_codes)
    text, state, author = recoded(target.text, tags), State(target.state), target.author_id
    if fresh.text and (target.is_untouched or author is None):
        text, state = fresh.text, State(fresh.state)
    if (text, state) == (target.text, target.state):
        return False
    former_targets.rewrite(target, text, state, Cause.IMPORTED, target.author)
    return True


def _follow_change(target: Target, fresh: Target, tags: dict[str, str]) -> None:
    """Gives a target a translation of its new source, or else keeps the old one to revise."""
    if fresh.author or target.is_untouched or (fresh.text and target.author_id is None):
        text, state, author = fresh.text, State(fresh.state), fresh.author
    else:
        text, state, author = recoded(target.text, tags), State.EDITED, target.author
    former_targets.follow_source(target, text, state, author, Cause.SOURCE_CHANGED)
