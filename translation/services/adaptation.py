"""Letting a confirmed segment improve the project's untouched drafts, without retraining."""

from engine.learning.adaptation import Adaptation

from translation.models import DONE, Cause, Job, State, Target
from translation.services.drafting import draft_targets

# One confirmation must cost about a second, however large the project is. Drafts further away
# are made again when the revisor comes near them.
NEXT_ALWAYS = 3
SEARCHED = 3000
RELATED = 40
REPEATS = 200


def adapt(job: Job) -> None:
    confirmed = Target.objects.filter(pk=job.arguments["target"], state__in=DONE).first()
    if confirmed is None:
        return
    drafts = Target.objects.filter(
        document__project=job.project, language=confirmed.language, state=State.DRAFT
    )
    ahead = drafts.filter(document=confirmed.document_id, position__gt=confirmed.position)
    others = drafts.exclude(document=confirmed.document_id, position__gt=confirmed.position)
    nearest: list[tuple[int, str]] = []
    for group in (ahead.order_by("position"), others.order_by("-document_id", "position")):
        nearest += group.values_list("pk", "segment__source")[: SEARCHED - len(nearest)]
    source = confirmed.segment.source
    related = Adaptation.related([(source, confirmed.text)], [text for _, text in nearest])
    chosen = {pk for pk, _ in nearest[:NEXT_ALWAYS]}
    chosen.update(nearest[index][0] for index in sorted(related)[:RELATED])
    chosen.update(drafts.filter(segment__source=source).values_list("pk", flat=True)[:REPEATS])
    targets = drafts.filter(pk__in=chosen).select_related("segment")
    draft_targets(job.project, list(targets), Cause.ADAPTED)
