"""Carrying decisions and confirmed texts over to the drafts that they reach.

A job names `segments`, or the targets whose texts were `written`, or a `topic` in a `document`
(None: in the whole project).
"""

from collections.abc import Collection

from engine.chart.storage import load_chart
from translation.models import UNTOUCHED, Cause, Job, JobKind, JobState, Project, Queue, Target
from translation.models.job import QUEUES
from translation.models.question import Stake
from translation.services import inference, jobs
from translation.services.decisions import Standing, in_force
from translation.services.drafting import draft_targets
from translation.services.evidence import Evidence, evidence_for
from translation.services.previews import preview
from translation.services.selecting import Honoured, honour, reselect, reword, take_text
from translation.services.targets import locked_targets, save_targets

# Each batch keeps its segments locked, and other decisions waiting, for a fraction of a second.
TEXTS_A_BATCH, READINGS_A_BATCH = 200, 16
SEGMENTS_A_TURN = 4


def propagate(job: Job) -> None:
    project, arguments = job.project, job.arguments
    if "topic" in arguments:
        _sweep(project, **arguments)
        return
    if "segments" in arguments:
        _follow_segments(project, arguments["segments"])
        return
    with locked_targets(arguments["written"]) as written:
        inference.infer(project, written)
    segments = [target.segment_id for target in written]
    if _others_wait():
        jobs.gather(JobKind.FOLLOW, project, "segments", segments)
    else:
        _follow_segments(project, segments)


def follow_confirmed(job: Job) -> None:
    """Following a confirmed text means decoding, which must not hold up decisions.

    The segments that do not fit in one turn go to the back of the queue.
    """
    segments = list(dict.fromkeys(job.arguments["segments"]))
    _follow_segments(job.project, segments[:SEGMENTS_A_TURN])
    if rest := segments[SEGMENTS_A_TURN:]:
        jobs.gather(JobKind.FOLLOW, job.project, "segments", rest)


def hurry(project: Project, target: Target) -> None:
    """Someone is looking at a text whose choice points are still to come."""
    if target.reading is None and hasattr(target, "chart"):
        jobs.enqueue(JobKind.PROPAGATE, project, segments=[target.segment_id])


def _follow_segments(project: Project, segments: Collection[int]) -> None:
    ids = list(Target.objects.filter(segment__in=segments).values_list("pk", flat=True))
    _follow(project, ids)


def _sweep(
    project: Project, topic: str, document: int | None, after: int = 0, texts_first: bool = True
) -> None:
    """Choice points cost far more than texts, so many drafts get their texts first."""
    stakes = Stake.objects.filter(document__project=project, topic=topic, target__gt=after)
    if document:
        stakes = stakes.filter(document=document)
    ids = stakes.order_by("target_id").values_list("target", flat=True).distinct()
    texts_first = texts_first and (after > 0 or ids.count() > READINGS_A_BATCH)
    left = list(ids.filter(target__state__in=UNTOUCHED) if texts_first else ids)
    size, same = TEXTS_A_BATCH if texts_first else READINGS_A_BATCH, {"topic": topic}
    while left:
        batch, left = left[:size], left[size:]
        _follow(project, batch, texts_only=texts_first)
        if left and _others_wait():
            rest = {"document": document, "after": batch[-1], "texts_first": texts_first}
            jobs.enqueue(JobKind.PROPAGATE, project, **same, **rest)
            return
    if texts_first:
        jobs.enqueue(JobKind.PROPAGATE, project, **same, document=document, texts_first=False)


def _follow(project: Project, ids: Collection[int], *, texts_only: bool = False) -> None:
    """Selects again on the stored charts, and decodes only where those will not do."""
    changes, outgrown = [], []
    with locked_targets(ids, readings=not texts_only) as targets:
        standings, evidence = in_force(targets), evidence_for(targets)
        for target in (each for each in targets if hasattr(each, "chart")):
            standing, is_quick = standings[target.pk], texts_only and target.is_untouched
            if is_quick and (text := preview(target.chart, standing)) is not None:
                changes.append(take_text(target, text, standing))
                continue
            chart = load_chart(target.chart.data)
            chosen = honour(chart, standing)
            if _needs_decoding(target, standing, chosen, evidence[target.pk]):
                outgrown.append(target)
            else:
                select = reword if is_quick else reselect
                changes.append(select(target, chart, standing, chosen))
        save_targets([change for change in changes if change], Cause.PROPAGATED)
    if outgrown:
        draft_targets(project, outgrown, Cause.PROPAGATED)


def _needs_decoding(
    target: Target, standing: Standing, chosen: Honoured, evidence: Evidence
) -> bool:
    stored = target.chart
    if target.is_untouched and not evidence.matches(stored.evidence):
        return True
    return (
        bool(chosen.dropped or stored.narrowed_to) and stored.narrowed_to != standing.stated_values
    )


def _others_wait() -> bool:
    kinds = [kind for kind, queue in QUEUES.items() if queue == Queue.EDITS]
    return Job.objects.filter(state=JobState.QUEUED, kind__in=kinds).exists()
