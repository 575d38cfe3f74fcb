"""Splitting a segment, and merging it with the next, in all languages at once."""

from copy import copy
from itertools import pairwise

from django.db import transaction
from django.db.models import F

from engine.errors import InputError
from translation.formats import documents as formats
from translation.formats.documents.cuts import (
    append,
    divide,
    part_id,
    place_to_cut,
    whole_of,
)
from translation.formats.documents.recoding import put_in_place
from translation.formats.documents.stored import spelled
from translation.models import Cause, Document, Segment, State, Target, User
from translation.services.decisions import placement
from translation.services.files import former_targets
from translation.services.files.documents import read_original, read_rows, read_segments, reading_of
from translation.services.files.segment_rows import (
    lock_document,
    lock_segments,
    new_segment,
    new_target,
    recount,
    source_of,
    store_targets,
)
from translation.services.system import jobs
from translation.services.system.job_arguments import DraftWanted


@transaction.atomic
def split(segment: Segment, offset: int, user: User) -> Segment:
    """`offset` is a place in the coded source. Returns the second part."""
    document, first = _lock(segment)
    if first.targets.exclude(plural="").exists():
        raise InputError("A plural form cannot be split.")
    start = place_to_cut(first.source, offset)
    whole, base = whole_of(first.key, document.cuts)
    document.cuts[whole] = sorted([*document.cuts.get(whole, ()), base + start])
    second = _part(first, first.source[start:].rstrip())
    second.pk, second.key, second.position = None, part_id(whole, base + start), first.position + 1
    _rewrite(first, _part(first, first.source[:start].rstrip()))
    _shift(first, 1)
    second.save(force_insert=True)
    placement.move_decisions(first, second, start)
    added = [_divide(target, second, user) for target in first.targets.all()]
    recount(document)
    store_targets(document, added, Cause.SOURCE_CHANGED)
    return second


def can_merge(segment: Segment) -> bool:
    """With the next segment. The file's own segments and paragraphs stay apart."""
    following = _next(segment)
    return following is not None and (
        whole_of(following.key, segment.document.cuts)[1] > 0
        or (segment.paragraph != "" and following.paragraph == segment.paragraph)
    )


@transaction.atomic
def merge_with_next(segment: Segment, user: User) -> Segment:
    document, first = _lock(segment)
    second = _next(first)
    if second is None or not can_merge(first):
        raise InputError("Only sentences of one paragraph, or parts of a split, can be merged.")
    merged = _merged(document, first, second)
    others = {target.language: target for target in second.targets.all()}
    texts = {t.pk: _joined_text(merged, t, others[t.language]) for t in first.targets.all()}
    former_targets.record([former_targets.change_of(second, None)])
    second.comments.update(segment=first)
    placement.move_decisions(second, first)
    second.delete()
    _rewrite(first, merged)
    _shift(first, -1)
    for target in first.targets.all():
        target.comment_count += others[target.language].comment_count
        _follow(target, texts[target.pk], user)
    recount(document)
    jobs.enqueue(document.project, DraftWanted())
    return first


def carry_splits(old: Document, new: Document, data: bytes) -> None:
    """Gives a new version the splits and merges of the old one, where their text is still there."""
    new.joined, new.cuts = [], {}
    if old.joined:
        unmerged = copy(old)
        unmerged.joined = []
        before, after = _sources(unmerged, read_original(old)), _sources(new, data)
        same = formats.match_versions(before, after)
        was, joined = same.unchanged | same.changed, set(old.joined)
        merged = _merged_neighbours(before, reading_of(old), joined)
        new.joined = [b for a, b in _neighbours(after) if (was.get(a), was.get(b)) in merged]
    if old.cuts:
        before = _sources(old, read_original(old), reading_of(old))
        same = formats.match_versions(before, _sources(new, data))
        new.cuts = {now: old.cuts[key] for now, key in same.unchanged.items() if key in old.cuts}


def _sources(
    document: Document, data: bytes, stored: formats.StoredReading | None = None
) -> list[formats.Segment]:
    return read_segments(document, data, document.project.target_languages[0], stored)


def _merged_neighbours(
    sentences: list[formats.Segment], stored: formats.StoredReading, joined: set[str]
) -> set[tuple[str, str]]:
    """Found by their text, because the sentence splitter may have changed since the merge."""
    paragraphs = {key.rpartition(".")[0] for key in joined}
    wholes = [spelled(whole) for key in paragraphs for whole in stored.sentences.get(key, ())]
    return {
        (a.id, b.id)
        for a, b in pairwise(sentences)
        if a.paragraph
        and a.paragraph == b.paragraph
        and any(spelled(b) in whole.partition(spelled(a))[2] for whole in wholes)
    }


def _neighbours(segments: list[formats.Segment]) -> list[tuple[str, str]]:
    return [(a.id, b.id) for a, b in pairwise(segments) if a.paragraph == b.paragraph]


def _lock(segment: Segment) -> tuple[Document, Segment]:
    document = segment.document
    lock_document(document)
    current = next((each for each in lock_segments(document) if each.pk == segment.pk), None)
    if current is None or current.source != segment.source:
        raise InputError("This segment has changed meanwhile. Load the page again.")
    return document, current


def _next(segment: Segment) -> Segment | None:
    return segment.document.segments.filter(position=segment.position + 1).first()


def _shift(after: Segment, by: int) -> None:
    after.document.segments.filter(position__gt=after.position).update(position=F("position") + by)


def _part(whole: Segment, source: str) -> Segment:
    part = copy(whole)
    part.source = source
    part.codes = {tag: markup for tag, markup in whole.codes.items() if tag in source}
    return part


def _rewrite(segment: Segment, new: Segment) -> None:
    former_targets.record([former_targets.change_of(segment, new)])
    segment.source, segment.codes = new.source, new.codes
    segment.save(update_fields=["source", "codes"])


def _divide(target: Target, second: Segment, user: User) -> Target:
    """Leaves the target its share, and returns the unsaved target of the second part."""
    sources = [target.segment.source, second.source]
    own, rest = divide("" if target.is_untouched else target.text, sources, target.language)
    _follow(target, own, user)
    found = formats.Segment(second.key, second.source, rest, formats.State.DRAFT)
    added = new_target(second, target.language, found)
    added.author = target.author if rest else None
    return added


def _follow(target: Target, text: str, user: User) -> None:
    target.own_codes, target.candidates = {}, []
    Target.objects.filter(pk=target.pk).update(own_codes={}, candidates=[])
    state, author = (State.EDITED, target.author or user) if text else (State.EMPTY, None)
    former_targets.follow_source(target, text, state, author)


def _merged(document: Document, first: Segment, second: Segment) -> Segment:
    """Notes the merge in the document, and reads from its file what the two become."""
    stored, (whole, start) = reading_of(document), whole_of(second.key, document.cuts)
    if start:
        document.cuts[whole].remove(start)
        document.cuts = {key: starts for key, starts in document.cuts.items() if starts}
    elif whole in document.cuts or whole_of(first.key, document.cuts)[0] in document.cuts:
        raise InputError("Merge the parts of the split sentence first.")
    else:
        document.joined.append(second.key)
    languages = document.project.target_languages[:1]
    rows = read_rows(document, read_original(document), languages, stored=stored)
    found = {each.id: each for each in map(source_of, rows)}
    others = document.segments.filter(paragraph=first.paragraph).exclude(pk=second.pk)
    if first.paragraph and not found.keys() >= set(others.values_list("key", flat=True)):
        raise InputError("These two cannot be merged alone: their markup reaches further.")
    return new_segment(document, found[first.key], first.position)


def _joined_text(merged: Segment, first: Target, second: Target) -> str:
    if first.is_untouched and second.is_untouched:
        return ""
    # After a split that left all the text in the first part, the second's draft would repeat it.
    parts = [(t.segment.source, "" if t.is_untouched else t.text) for t in (first, second)]
    return append(*put_in_place(merged.source, *parts)).strip()
