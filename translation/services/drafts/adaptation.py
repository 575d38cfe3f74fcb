"""Letting a confirmed segment improve the project's untouched drafts, without retraining."""

from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet

from engine import origins
from engine.interfaces import Candidate, Request
from engine.model.revised_draft import RevisedDraft
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import SegmentInput
from engine.selection.selection import Selection
from translation.models import DONE, Cause, Job, Project, State, Target
from translation.prepared import prepared
from translation.services.drafts.candidates import candidates_for, credit, trust_in
from translation.services.drafts.drafting import draft_targets
from translation.services.drafts.engine_backlog import uses_in
from translation.services.drafts.generations import stored_model_for
from translation.services.resources.loading import resources_for
from translation.services.system import jobs
from translation.services.system.job_arguments import Adapt

# A job makes a few drafts again, however large the project is and however many confirmations it
# has gathered. The others follow when a revisor comes near them.
REVISORS = 12  # the last ones to confirm
SEARCHED = 200
CORRECTED = 8
REPEATS = 200


def adapt(job: Job) -> None:
    confirmed = Adapt.of(job)
    with jobs.apart_on_failure(job.project, confirmed, confirmed.ids):
        _adapt(job.project, confirmed.ids)


def _adapt(project: Project, ids: list[int]) -> None:
    gathered = Target.objects.filter(pk__in=ids, state__in=DONE)
    confirmed = list(gathered.select_related("segment").defer("reading").order_by("confirmed_at"))
    places = {(each.document_id, each.language, each.author_id): each for each in confirmed}
    latest = [each for each in confirmed if each in places.values()][-REVISORS:]
    languages = {target.language for target in confirmed}
    chosen = {pk for target in latest for pk in _next_drafts(target)}
    for language in languages:
        own = [target for target in confirmed if target.language == language]
        credit_origins(project, language, own)
        chosen |= _drafts_to_correct(project, own, CORRECTED)
    drafts = Target.objects.filter(pk__in=chosen, state=State.DRAFT).select_related("segment")
    draft_targets(project, list(drafts), Cause.ADAPTED)


def credit_origins(
    project: Project, language: str, confirmed: list[Target], *, may_generate: bool = False
) -> None:
    """Counts how much each confirmed text kept of each origin's translation.

    The model is judged without its adaptation, which by now may hold the very answer.
    """
    confirmed = [target for target in confirmed if not target.is_too_long]
    uses = uses_in(project, language)
    candidates = candidates_for(confirmed, uses, trust_in(project, language, uses))
    if neural := stored_model_for(project, language, may_run=may_generate):
        generated = neural.generate([Request(target.segment.source) for target in confirmed])
        for target, variants in zip(confirmed, generated, strict=True):
            candidates[target.pk] += [Candidate(each.text, origins.NEURAL) for each in variants]
    pipeline = build_pipeline(resources_for(project, language))
    for target in confirmed:
        offered = candidates[target.pk]
        if offered and pipeline.own_proposers:
            own = Selection(pipeline.chart(SegmentInput(target.segment.source))).text()
            offered.append(Candidate(own, origins.MODEL))
        if offered:
            credit(project, target, offered)


def _next_drafts(confirmed: Target) -> list[int]:
    """Returns those of the two next drafts that should be made again.

    The second always is. The first is open by now, and was the second at the revisor's previous
    confirmation, so it can lack only what this one teaches.
    """
    ahead = _two_drafts_after(confirmed.document_id, confirmed.language, confirmed.position)
    if ahead:
        _, source, charted_at = ahead[0]
        latest = _latest_by(confirmed.document_id, confirmed.language, confirmed.author_id)
        is_fresh = charted_at and any(confirmed_at < charted_at for (confirmed_at,) in latest)
        if is_fresh and not _edit_of(confirmed).bears_on(source):
            ahead = ahead[1:]
    return [pk for pk, *_ in ahead]


def _drafts_to_correct(project: Project, confirmed: list[Target], most: int) -> set[int]:
    """Returns the repetitions of some targets, and the drafts that have the words they lost."""
    edits = [edit for each in confirmed[-REVISORS:] if (edit := _edit_of(each)).removed]
    drafts = Target.objects.filter(
        document__project=project, language=confirmed[0].language, state=State.DRAFT
    )
    repeats = drafts.filter(segment__source__in={each.segment.source for each in confirmed})
    chosen = set(repeats.values_list("pk", flat=True)[:REPEATS])
    if not edits:
        return chosen
    has_word = reduce(or_, (Q(text__contains=edit.longest_removed) for edit in edits))
    # The latest documents first, where the work is.
    found = drafts.filter(has_word).order_by("-document_id", "position")
    likeness = {
        pk: max(edit.likeness(source, text) for edit in edits)
        for pk, source, text in found.values_list("pk", "segment__source", "text")[:SEARCHED]
    }
    likely = sorted(filter(likeness.get, likeness), key=lambda pk: -likeness[pk])
    return chosen.union(likely[:most])


def _edit_of(confirmed: Target) -> RevisedDraft:
    return RevisedDraft(confirmed.segment.source, confirmed.draft, confirmed.text)


@prepared
def _two_drafts_after(document: int, language: str, position: int) -> QuerySet[Target, Any]:
    drafts = Target.objects.filter(document=document, language=language, state=State.DRAFT)
    ahead = drafts.filter(position__gt=position).order_by("position")
    return ahead.values_list("pk", "segment__source", "charted_at")[:2]


@prepared
def _latest_by(document: int, language: str, author: int | None) -> QuerySet[Target, Any]:
    own = Target.objects.filter(document=document, language=language, author=author)
    done = own.filter(state__in=DONE, confirmed_at__isnull=False)
    return done.order_by("-confirmed_at").values_list("confirmed_at")[:2]
