"""A new version of a document. Rows are kept where they can be, and with them all the work."""

import posixpath
from copy import copy
from dataclasses import asdict
from typing import NamedTuple

from django.utils import timezone

from translation.formats import documents as formats
from translation.formats.documents.recoding import recoded, tags_by_markup
from translation.formats.documents.segments import ignore
from translation.formats.options import ReadOptions
from translation.models import Cause, Document, Segment, State, Target, User
from translation.models.document_version import DocumentVersion, FormerTarget, SourceChange
from translation.services.decisions import inference
from translation.services.files import former_targets
from translation.services.files.documents import Warn, identify, read_rows, store_original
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
from translation.services.resources.surroundings import plural_form
from translation.services.system import storage

_FROM_FILE = ("position", "key", "source", "codes", "context", "notes", "max_length", "paragraph")
_OWN_FROM_FILE = ("plural", "own_codes", "candidates")
_Earlier = dict[tuple[str, str, str], FormerTarget]


class _Place(NamedTuple):
    """A segment of the new version, and the stored one whose row it takes over."""

    row: Row
    new: Segment
    old: Segment | None


def add_version(
    document: Document,
    name: str,
    data: bytes,
    user: User,
    options: ReadOptions | None = None,
    *,
    warn: Warn = ignore,
) -> DocumentVersion:
    """Replaces a document's file, and carries the work over to the new segments.

    Revisors can go on until the file has been read; their saves then wait for the change.
    """
    with storage.storing() as stored:
        lock_document(document)
        old = copy(document)
        identify(document, posixpath.join(posixpath.dirname(old.path), name), data)
        document.options = asdict(options or ReadOptions())
        carry_splits(old, document, data)
        rows = read_rows(document, data, warn=warn)
        changes = formats.match_versions(_stored_sources(document), list(map(source_of, rows)))
        storage.delete_on_commit(str(document.original))
        store_original(document, data, stored)
        version = document.versions.create(
            number=document.versions.count() + 2,
            name=name,
            unchanged=len(changes.unchanged),
            uploaded_by=user,
        )
        _replace(document, version, rows, changes)
        return version


def _stored_sources(document: Document) -> list[formats.Segment]:
    languages, plurals = document.project.target_languages, dict[int, str]()
    for language in reversed(languages):  # as in a row, the first language that has it names it
        forms = document.targets.filter(language=language).exclude(plural="")
        plurals.update(forms.values_list("segment", "plural"))
    return [
        formats.Segment(
            s.key, s.source, context=s.context, paragraph=s.paragraph, plural=plurals.get(s.pk, "")
        )
        for s in document.segments.order_by("position")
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
    earlier = former_targets.earlier_work(document)
    Segment.objects.bulk_create([place.new for place in places if not place.old], BATCH)
    former_targets.record(_changes(version, places, removed))
    Segment.objects.filter(pk__in=[segment.pk for segment in removed]).delete()
    _take_over_segments(places)
    added, rewritten = list[Target](), list[Target]()
    for start in range(0, len(places), BATCH):
        _take_over_targets(places[start : start + BATCH], earlier, added, rewritten)
    recount(document)
    store_targets(document, added)
    memory.remember(document.project, rewritten)
    inference.texts_changed(document.project, rewritten)


def _changes(
    version: DocumentVersion, places: list[_Place], removed: list[Segment]
) -> list[SourceChange]:
    pairs = [(p.old, p.new) for p in places if not p.old or p.old.source != p.new.source]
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
    places: list[_Place], earlier: _Earlier, added: list[Target], rewritten: list[Target]
) -> None:
    rows = Target.objects.filter(segment__in=[place.new.pk for place in places])
    stored = {(target.segment_id, target.language): target for target in rows}
    for row, new, old in places:
        for language, found in row.items():
            fresh = new_target(new, language, found)
            target = stored.pop((new.pk, language), None)
            if not old or old.source != new.source:
                _recall(fresh, earlier)
            if not old or not target:
                added.append(fresh)
            elif _take_over(target, old, fresh):
                rewritten.append(target)
    Target.objects.filter(pk__in=[target.pk for target in stored.values()]).delete()


def _recall(fresh: Target, earlier: _Earlier) -> None:
    """Gives a target the translation that its source had in an earlier version, if any."""
    if former := earlier.get((fresh.segment.source, fresh.language, plural_form(fresh.plural))):
        text = recoded(former.text, {tag: tag for tag in fresh.codes})
        fresh.text, fresh.state, fresh.author = text, former.state, former.author


def _take_over(target: Target, old: Segment, fresh: Target) -> bool:
    """Brings a stored target in line with the new file.

    A person's text stays, and the file's replaces any other. Returns whether it was saved.
    """
    own_codes, is_changed = target.own_codes, old.source != fresh.segment.source
    target.segment, target.document, target.position = fresh.segment, fresh.document, fresh.position
    details = {field: getattr(fresh, field) for field in _OWN_FROM_FILE}
    if any(getattr(target, field) != value for field, value in details.items()):
        vars(target).update(details)
        Target.objects.filter(pk=target.pk).update(**details, draft_wanted_at=timezone.now())
    if is_changed:
        _follow_change(target, fresh, tags_by_markup(old.codes | own_codes, fresh.codes))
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
        former_targets.follow_source(target, fresh.text, State(fresh.state), fresh.author)
    else:
        text = recoded(target.text, tags)
        former_targets.follow_source(target, text, State.EDITED, target.author)
