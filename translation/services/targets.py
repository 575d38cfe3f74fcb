"""The rules that every change to a target keeps: it is made under a lock, and leaves a revision."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from translation.models import (
    UNTOUCHED,
    Cause,
    JobKind,
    Project,
    Revision,
    Segment,
    State,
    Target,
    User,
)
from translation.services import jobs


@contextmanager
def locked_targets(ids: Collection[int]) -> Iterator[list[Target]]:
    """The targets as they are now. Their segments stay locked, in all languages, until the end."""
    with transaction.atomic():
        _lock(Segment.objects.filter(pk__in=Target.objects.filter(pk__in=ids).values("segment")))
        yield list(Target.objects.filter(pk__in=ids).select_related("segment", "chart", "author"))


def save_target(
    target: Target, text: str, state: State, cause: Cause, author: User | None = None
) -> None:
    """Also saves the choice points, explanation and contradiction set on the target."""
    revised = (text, state) != (target.text, target.state)
    target.text, target.state, target.version = text, state, target.version + 1
    if revised:
        target.author = author
        Revision.objects.create(
            target=target,
            version=target.version,
            text=text,
            state=state,
            cause=cause,
            author=author,
        )
    target.save(
        update_fields=[
            *("text", "state", "version", "author", "confirmed_at"),
            *("reading", "explanation", "contradiction"),
        ]
    )


@transaction.atomic
def want_new_drafts(project: Project) -> None:
    """Untouched drafts are made again; other text only gets choice points, if it has none."""
    _lock(Segment.objects.filter(document__project=project))
    Target.objects.filter(Q(state__in=UNTOUCHED) | Q(chart=None), document__project=project).update(
        draft_wanted_at=timezone.now()
    )
    jobs.enqueue(JobKind.DRAFT, project)


def _lock(segments: QuerySet[Segment]) -> None:
    """Always in one order, so that two writers cannot wait for each other."""
    list(segments.select_for_update(no_key=True, of=["self"]).order_by("pk").values_list("pk"))
