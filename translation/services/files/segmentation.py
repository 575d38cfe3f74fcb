"""Splitting a segment, and merging it with the next, in all languages at once."""

from copy import copy
from itertools import pairwise
from typing import NamedTuple

from django.db import transaction
from django.db.models import F

from engine.errors import InputError
from engine.text.codes import CODE, plain
from translation.formats import documents as formats
from translation.formats.documents.cuts import (
    append,
    part_id,
    place_to_cut,
    whole_of,
)
from translation.formats.documents.dividing import divide
from translation.formats.documents.recoding import put_in_place
from translation.formats.documents.stored import spelled
from translation.language_names import language_list
from translation.models import DONE, UNTOUCHED, Cause, Document, Segment, State, Target, User
from translation.models.document_version import FormerTarget
from translation.models.review import SampledTarget
from translation.services.decisions import inference, placement
from translation.services.files import former_targets
from translation.services.files.assigned_ranges import move_ranges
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
from translation.services.resources import memory
from translation.services.revising.paid_words import carry_over, paid_on
from translation.services.system import jobs
from translation.services.system.consent import require_consent
from translation.services.system.job_arguments import DraftWanted


class _Work(NamedTuple):
    text: str
    state: State
    author: User | None


_NO_WORK = _Work("", State.EMPTY, None)


@transaction.atomic
def split(
    segment: Segment, offset: int, user: User, language: str = "", agreed_to: str | None = None
) -> Segment:
    """Splits a segment at a place in its coded source. Returns the second part.

    Reopening finished work in any but the user's `language` needs consent.
    """
    document, first = _lock(segment)
    if first.targets.exclude(plural="").exists():
        raise InputError("A plural form cannot be split.")
    start = place_to_cut(first.source, offset)
    require_consent(_reopened([first], language, "Merging the parts again"), agreed_to)
    whole, base = whole_of(first.key, document.cuts)
    document.cuts[whole] = sorted([*document.cuts.get(whole, ()), base + start])
    second = _part(first, first.source[start:].rstrip())
    second.pk, second.key, second.position = None, part_id(whole, base + start), first.position + 1
    _rewrite(first, _part(first, first.source[:start].rstrip()))
    _shift(first, 1)
    second.save(force_insert=True)
    placement.move_decisions(first, second, start)
    targets = list(first.targets.all())
    paid = list(map(paid_on, targets))
    added = [_divide(target, second, user) for target in targets]
    move_ranges(document, sorted([*range(1, document.segment_count + 1), first.position]))
    recount(document)
    store_targets(document, added, Cause.RESEGMENTED)
    for before, *parts in zip(paid, targets, added, strict=True):
        carry_over([before], parts)
    _announce(document, [first, second])
    return second


def can_merge(segment: Segment) -> bool:
    """Whether it can be merged with the next. A file's own segments and paragraphs stay apart."""
    following = _next(segment)
    return following is not None and (
        whole_of(following.key, segment.document.cuts)[1] > 0
        or (segment.paragraph != "" and following.paragraph == segment.paragraph)
    )


@transaction.atomic
def merge_with_next(
    segment: Segment, user: User, language: str = "", agreed_to: str | None = None
) -> Segment:
    """Merges a segment with the next. Consent is needed as for `split`."""
    document, first = _lock(segment)
    second = _next(first)
    if second is None or not can_merge(first):
        raise InputError("Only sentences of one paragraph, or parts of a split, can be merged.")
    merged = _merged(document, first, second)
    require_consent(_reopened([first, second], language, "Splitting it there again"), agreed_to)
    others = {target.language: target for target in second.targets.all()}
    texts = {t.pk: _joined_text(merged, t, others[t.language]) for t in first.targets.all()}
    second.comments.update(segment=first)
    for target in first.targets.all():
        _take_over_review(target, others[target.language])
    positions = range(1, document.segment_count + 1)
    move_ranges(document, (each for each in positions if each != second.position))
    former_targets.record([former_targets.change_of(second, None)])
    placement.move_decisions(second, first)
    second.delete()
    _rewrite(first, merged)
    _shift(first, -1)
    for target in first.targets.all():
        other = others[target.language]
        paid = [paid_on(target), paid_on(other)]
        target.comment_count += other.comment_count
        target.sent_back = target.sent_back or other.sent_back
        _follow(target, _resumed(target, texts[target.pk], target.author or other.author or user))
        carry_over(paid, [target])
    _announce(document, [first])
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
        same = formats.match_versions(before, after := _sources(new, data))
        text = {each.id: each.source for each in before}
        was = same.unchanged | same.changed
        kept = (each.id for each in after if text.get(was.get(each.id, "")) == each.source)
        new.cuts = {now: old.cuts[was[now]] for now in kept if was[now] in old.cuts}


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


def _reopened(segments: list[Segment], own_language: str, undoing: str) -> str:
    """Says whose finished work in other languages a change to these segments would reopen."""
    finished = Target.objects.filter(segment__in=segments, state__in=DONE)
    others = finished.exclude(language=own_language).values_list("language", flat=True)
    if not (languages := sorted(set(others))):
        return ""
    return (
        f"This reopens finished work in {language_list(languages)}. No text is lost, but it must "
        f"be confirmed again. {undoing} takes that back."
    )


def _divide(target: Target, second: Segment, user: User) -> Target:
    """Leaves the target its share, and returns the unsaved target of the second part."""
    added = new_target(second, target.language, formats.Segment(second.key, second.source))
    own = rest = None
    if not target.is_untouched and target.text.strip():
        own, rest = divide(target.text, [target.segment.source, second.source], target.language)[0]
    added.band = target.band
    author, added.sent_back = target.author or user, target.sent_back
    added.text, added.state, added.author = _resumed(added, rest, author)
    _follow(target, _resumed(target, own, author))
    return added


def _take_over_review(target: Target, merged_away: Target) -> None:
    merged_away.marks.update(target=target)
    if SampledTarget.objects.filter(target=merged_away).exists():
        SampledTarget.objects.get_or_create(target=target)


def _resumed(target: Target, text: str | None, author: User) -> _Work:
    """Returns what a target holds after a split or merge that gives it `text`, or no text.

    If that only takes back an earlier merge or split, the state and author from then return.
    """
    if text is None:
        return _NO_WORK
    for former in _before_resegmenting(target.segment, target.language)[:1]:
        if _words(former.text or former.source) != _words(text):
            break
        if former.state in UNTOUCHED:
            return _NO_WORK
        if not target.sent_back and CODE.findall(former.text) == CODE.findall(text):
            return _Work(text, State(former.state), former.author)
    return _Work(text, State.EDITED, author)


def _before_resegmenting(segment: Segment, language: str) -> list[FormerTarget]:
    """The targets that this text had before a split or merge at its place, the latest first."""
    place = f"{segment.paragraph}." if segment.paragraph else segment.key
    earlier = FormerTarget.objects.filter(
        change__document=segment.document_id,
        change__version=None,
        change__old_key__startswith=place,
        language=language,
    )
    found = earlier.select_related("change", "author").order_by("-pk")
    return [each for each in found if _words(each.source) == _words(segment.source)]


def _words(coded: str) -> str:
    return "".join(plain(coded).split())


def _follow(target: Target, work: _Work) -> None:
    target.own_codes, target.candidates = {}, []
    Target.objects.filter(pk=target.pk).update(own_codes={}, candidates=[])
    former_targets.follow_source(target, *work, Cause.RESEGMENTED)


def _announce(document: Document, segments: list[Segment]) -> None:
    """Takes work that is finished again to the memory, and has the other languages follow."""
    targets = list(Target.objects.filter(segment__in=segments).select_related("segment"))
    memory.remember(document.project, targets)
    inference.texts_changed(document.project, [t for t in targets if not t.is_untouched])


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


def _joined_text(merged: Segment, first: Target, second: Target) -> str | None:
    """Joins two texts as an export would show them. None if nobody has worked on either."""
    if first.is_untouched and second.is_untouched:
        return None
    texts = [t.text or (t.segment.source if t.is_untouched else "") for t in (first, second)]
    # Release 0.1.0 could leave a whole translation in the first part, which a draft would repeat.
    wholes = FormerTarget.objects.filter(target_id=first.pk, change__old_source=merged.source)
    if second.is_untouched and wholes.filter(text=first.text).exists():
        texts[1] = ""
    parts = zip((first.segment.source, second.segment.source), texts, strict=True)
    return append(*put_in_place(merged.source, *parts)).strip()
