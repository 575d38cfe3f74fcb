"""Setting aside the segments that the engine fails on, so that all the others are drafted."""

from collections.abc import Collection

from django.db.models import QuerySet
from django.utils import timezone

from translation.language_names import language_name
from translation.models import Cause, Job, JobKind, JobState, Project, State, Target
from translation.services.system.job_arguments import DraftApart
from translation.services.targets import locked_targets, save_target

EXPLANATION = "The engine could not draft this segment."


def set_aside(project: Project, ids: Collection[int]) -> None:
    """Says so on the segments, and in one failed job for the project, which can be tried again."""
    with locked_targets(ids) as targets:
        if not targets:
            return
        for target in targets:
            if target.state == State.EMPTY:
                target.explanation = EXPLANATION
                save_target(target, "", State.EMPTY, Cause.DRAFTED)
        Target.objects.filter(pk__in=ids).update(draft_wanted_at=None)
        reports = _jobs_apart(project).filter(state=JobState.FAILED)
        report = reports.select_for_update(skip_locked=True).first()
        earlier = DraftApart.of(report).apart if report else ()
        failed = sorted({*earlier, *(target.pk for target in targets)})
        report = report or Job(project=project, kind=JobKind.DRAFT, state=JobState.FAILED)
        report.arguments, report.finished_at = DraftApart(failed).to_json(), timezone.now()
        report.message = _naming(targets[0], len(failed) - 1)
        report.save()


def count(project: Project) -> int:
    """Returns how many targets are set aside."""
    return len(_targets_of(project, [JobState.FAILED]))


def suspects(project: Project) -> list[int]:
    """Returns the targets that are waiting to be tried on their own."""
    return _targets_of(project, Job.OPEN)


def _jobs_apart(project: Project) -> QuerySet[Job]:
    return project.jobs.filter(kind=JobKind.DRAFT, arguments__has_key="apart")


def _targets_of(project: Project, states: Collection[str]) -> list[int]:
    jobs = _jobs_apart(project).filter(state__in=states)
    return [pk for job in jobs for pk in DraftApart.of(job).apart]


def _naming(target: Target, others: int) -> str:
    more = f", like {others:,} more" if others else ""
    return (
        f"Segment {target.position} of {target.document.name} could not be drafted in "
        f"{language_name(target.language)}, and was set aside{more}. The rest goes on."
    )
