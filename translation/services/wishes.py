"""Asking for some segments to be drafted and checked again."""

from collections.abc import Collection

from django.utils import timezone

from translation.models import JobKind, Project, Target
from translation.services import jobs
from translation.services.targets import locked_targets


def want_new_charts(project: Project, segments: Collection[int]) -> None:
    """Untouched drafts are made again; other text only gets new choice points."""
    ids = list(Target.objects.filter(segment__in=segments).values_list("pk", flat=True))
    with locked_targets(ids):
        Target.objects.filter(pk__in=ids).update(draft_wanted_at=timezone.now())
        jobs.enqueue(JobKind.DRAFT, project)
