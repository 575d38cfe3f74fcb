"""Letting a confirmed segment improve the project's untouched drafts, without retraining."""

from django.db.models import Q

from engine import origins
from engine.interfaces import Candidate, Request
from engine.model.adaptation import Adaptation
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import SegmentInput
from engine.selection.selection import Selection
from translation.models import DONE, Cause, Job, Project, State, Target
from translation.services.drafts.candidates import candidates_for, credit, trust_in
from translation.services.drafts.drafting import draft_targets
from translation.services.drafts.engine_backlog import uses_in
from translation.services.drafts.generations import stored_model_for
from translation.services.resources.loading import resources_for
from translation.services.system import jobs
from translation.services.system.job_arguments import Adapt

# A job makes a bounded number of drafts again, however large the project is and however many
# confirmations it has gathered. Those further away follow when a revisor comes near them.
REVISORS = 12  # the last ones to confirm
NEXT_ALWAYS = 3  # for each of them
SEARCHED = 3000
RELATED = 40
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
        chosen |= _related_drafts(project, own, RELATED // len(languages))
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
    drafts = Target.objects.filter(language=confirmed.language, state=State.DRAFT)
    ahead = drafts.filter(_after(confirmed)).order_by("position")
    return list(ahead.values_list("pk", flat=True)[:NEXT_ALWAYS])


def _related_drafts(project: Project, confirmed: list[Target], most: int) -> set[int]:
    """Returns drafts that resemble confirmed targets of one language, first those further on."""
    last = confirmed[-1]
    drafts = Target.objects.filter(
        document__project=project, language=last.language, state=State.DRAFT
    )
    ahead, others = drafts.filter(_after(last)), drafts.exclude(_after(last))
    nearest: list[tuple[int, str]] = []
    for group in (ahead.order_by("position"), others.order_by("-document_id", "position")):
        nearest += group.values_list("pk", "segment__source")[: SEARCHED - len(nearest)]
    pairs = {target.segment.source: target.text for target in confirmed}
    related = Adaptation.related(pairs.items(), [text for _, text in nearest])
    repeats = drafts.filter(segment__source__in=pairs).values_list("pk", flat=True)[:REPEATS]
    return {*(nearest[index][0] for index in related[:most]), *repeats}


def _after(target: Target) -> Q:
    return Q(document=target.document_id, position__gt=target.position)
