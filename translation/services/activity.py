"""What the workers are doing for a project, and what they failed to do."""

from dataclasses import dataclass

from translation.models import Job, JobKind, JobState, Project
from translation.services.drafting import wanted

FAILURES_SHOWN = 3


@dataclass(frozen=True)
class Activity:
    last_training: Job | None
    drafts_due: int
    failures: list[Job]

    @property
    def training(self) -> Job | None:
        job = self.last_training
        return job if job and job.state in Job.OPEN else None

    @property
    def is_busy(self) -> bool:
        return bool(self.training or self.drafts_due)


def activity_of(project: Project) -> Activity:
    failed = project.jobs.filter(state=JobState.FAILED).exclude(kind=JobKind.TRAIN)
    return Activity(
        last_training=project.jobs.filter(kind=JobKind.TRAIN).last(),
        drafts_due=wanted(project).count(),
        failures=list(failed.reverse()[:FAILURES_SHOWN]),
    )
