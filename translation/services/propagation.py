"""Carrying decisions over to the other languages."""

from translation.models import Cause, Job, Target
from translation.services.decisions import in_force
from translation.services.drafting import draft_targets
from translation.services.selecting import chart_of, has_reading, refresh
from translation.services.targets import locked_targets


def propagate(job: Job) -> None:
    """Selects again on the segments' stored charts, and decodes only where that has no answer."""
    ids = Target.objects.filter(segment__in=job.arguments["segments"]).values_list("pk", flat=True)
    unanswered = []
    with locked_targets(list(ids)) as targets:
        decisions = in_force(targets)
        for target in targets:
            if chart := chart_of(target):
                if has_reading(chart, decisions[target.pk]):
                    refresh(target, chart, decisions[target.pk], Cause.PROPAGATED)
                else:
                    unanswered.append(target)
    draft_targets(job.project, unanswered, Cause.PROPAGATED)
