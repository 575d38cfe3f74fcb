"""Carrying decisions and confirmed texts over to the drafts that they reach.

What a revisor waits to see is done on the `edits` queue: a decision's `segments`, or the texts
that its `topic` reaches in a `document` (None: in the whole project). The slow rest follows on
the `drafts` queue: the choice points of those texts, and whatever a confirmed text implies.
"""

import time
from collections.abc import Collection
from dataclasses import replace

from django.db.models import QuerySet

from engine.chart.storage import load_chart
from translation.models import UNTOUCHED, Cause, Job, JobState, Project, Queue, Target
from translation.models.job import QUEUES
from translation.models.question import SharedVariable
from translation.services.decisions import inference
from translation.services.decisions.applicable import TargetDecisions, in_force
from translation.services.decisions.selecting import (
    Selected,
    apply_decisions,
    reselect,
    reword,
    take_text,
)
from translation.services.drafts.confirmed_texts import confirmed_texts_for
from translation.services.drafts.drafting import SECONDS_A_TURN, draft_targets
from translation.services.drafts.previews import preview
from translation.services.system import jobs
from translation.services.system.job_arguments import (
    FollowTexts,
    PropagateToSegments,
    Sweep,
    SweepChoicePoints,
    SweepTexts,
)
from translation.services.targets import locked_targets, save_targets

# Each batch keeps its segments locked, and other decisions waiting, for a fraction of a second.
TEXTS_A_BATCH, READINGS_A_BATCH, CONFIRMED_A_BATCH = 50, 16, 4


def propagate(job: Job) -> None:
    if SweepTexts.fits(job):
        _sweep_texts(job.project, SweepTexts.of(job))
    else:
        _follow(job.project, _targets_of(PropagateToSegments.of(job).segments))


def follow_up(job: Job) -> None:
    """Works for one turn, and sends the rest to the back of the queue."""
    deadline = time.monotonic() + SECONDS_A_TURN
    if SweepChoicePoints.fits(job):
        _sweep_choice_points(job.project, SweepChoicePoints.of(job), deadline)
    else:
        _follow_written(job.project, FollowTexts.of(job), deadline)


def request_choice_points(project: Project, target: Target) -> None:
    """Queues a target's missing choice points ahead of the rest, for someone who has it open."""
    if target.reading is None and hasattr(target, "chart"):
        jobs.enqueue(project, PropagateToSegments(segments=[target.segment_id]))


def _targets_of(segments: Collection[int]) -> list[int]:
    return list(Target.objects.filter(segment__in=segments).values_list("pk", flat=True))


def _follow_written(project: Project, texts: FollowTexts, deadline: float) -> None:
    """Infers from texts and updates their other languages: the latest first, where revisors are."""
    left = list(dict.fromkeys(texts.ids))
    while left:
        left, batch = left[:-CONFIRMED_A_BATCH], left[-CONFIRMED_A_BATCH:]
        with jobs.apart_on_failure(project, texts, batch):
            with locked_targets(batch) as written:
                inference.infer(project, written)
            _follow(project, _targets_of({each.segment_id for each in written}), confirmed=True)
        if left and time.monotonic() > deadline:
            jobs.gather(project, FollowTexts(earlier=left))
            return


def _sweep_texts(project: Project, sweep: SweepTexts) -> None:
    """Rewords the drafts that a topic reaches. Their choice points cost far more, and follow."""
    reached = _reached(project, sweep)
    if not sweep.after:
        _call_off_sweeps(project, sweep)
        if reached.count() <= READINGS_A_BATCH:
            _follow(project, list(reached))
            return
    left = list(reached.filter(target__state__in=UNTOUCHED))
    while left:
        batch, left = left[:TEXTS_A_BATCH], left[TEXTS_A_BATCH:]
        _follow(project, batch, texts_only=True)
        if left and _others_wait():
            jobs.enqueue(project, replace(sweep, after=batch[-1]))
            return
    jobs.enqueue(project, SweepChoicePoints(sweep.topic, sweep.document))


def _sweep_choice_points(project: Project, sweep: SweepChoicePoints, deadline: float) -> None:
    left = list(_reached(project, sweep))
    while left:
        batch, left = left[:READINGS_A_BATCH], left[READINGS_A_BATCH:]
        _follow(project, batch, after_texts=True)
        if left and time.monotonic() > deadline:
            jobs.enqueue(project, replace(sweep, after=batch[-1]))
            return


def _reached(project: Project, sweep: Sweep) -> QuerySet[SharedVariable, int]:
    shared = SharedVariable.objects.filter(
        document__project=project, topic=sweep.topic, target__gt=sweep.after
    )
    if sweep.document:
        shared = shared.filter(document=sweep.document)
    return shared.order_by("target_id").values_list("target", flat=True).distinct()


def _call_off_sweeps(project: Project, sweep: Sweep) -> None:
    """Deletes the unfinished sweeps of a topic, since one from the top does all they had left."""
    waiting = project.jobs.filter(state=JobState.QUEUED, arguments__contains=sweep.to_json())
    waiting.filter(arguments__has_key="after").delete()


def _follow(
    project: Project,
    ids: Collection[int],
    *,
    texts_only: bool = False,
    after_texts: bool = False,
    confirmed: bool = False,
) -> None:
    """Selects again on the stored charts, and decodes only where those will not do.

    With `confirmed`, a draft's chart will not do if it has not seen the confirmed texts.
    `after_texts` says that a pass with `texts_only` has been over these targets.
    """
    changes, outgrown = [], []
    with locked_targets(ids, readings=not texts_only) as targets:
        by_target = in_force(targets)
        unseen = _behind_evidence(targets) if confirmed else set()
        for target in (each for each in targets if hasattr(each, "chart")):
            if target.pk in unseen:
                outgrown.append(target)
                continue
            decided, is_quick = by_target[target.pk], texts_only and target.is_untouched
            if is_quick and (text := preview(target.chart, decided)) is not None:
                stated = [each for each in decided if each.stated]
                changes.append(take_text(target, text, replace(decided, applied=stated)))
                continue
            if after_texts and _keeps_choice_points(target, decided):
                continue
            chart = load_chart(target.chart.data)
            chosen = apply_decisions(chart, decided)
            if _needs_decoding(target, decided, chosen):
                outgrown.append(target)
            else:
                select = reword if is_quick else reselect
                changes.append(select(target, chart, decided, chosen))
        save_targets([change for change in changes if change], Cause.PROPAGATED)
    if outgrown:
        draft_targets(project, outgrown, Cause.PROPAGATED)


def _keeps_choice_points(target: Target, decided: TargetDecisions) -> bool:
    """Whether a draft has kept its text, and nothing is or was stated that rules an option out.

    The first confirmed "Sie" of a manual reaches most of its drafts, and changes next to none.
    """
    if not (target.is_untouched and target.reading) or decided.stated_values:
        return False
    options = (option for choice in target.reading["choices"] for option in choice["options"])
    return not any(option["ruled_out"] for option in options)


def _behind_evidence(targets: list[Target]) -> set[int]:
    drafts = [each for each in targets if each.is_untouched and hasattr(each, "chart")]
    evidence = confirmed_texts_for(drafts)
    return {each.pk for each in drafts if not evidence[each.pk].matches(each.chart.evidence)}


def _needs_decoding(target: Target, decided: TargetDecisions, chosen: Selected) -> bool:
    stored = target.chart
    return (
        bool(chosen.dropped or stored.narrowed_to) and stored.narrowed_to != decided.stated_values
    )


def _others_wait() -> bool:
    kinds = [kind for kind, queue in QUEUES.items() if queue == Queue.EDITS]
    return Job.objects.filter(state=JobState.QUEUED, kind__in=kinds).exists()
