"""What the workers are doing for a project, and what they failed to do."""

from dataclasses import dataclass
from functools import cached_property

from translation.models import Job, JobKind, JobState, Project
from translation.services.drafts.drafting import wanted
from translation.services.resources.neural import neural_uses

FAILURES_SHOWN = 3


@dataclass
class Activity:
    """A project's waiting, running and failed work. Each part is read when first shown."""

    project: Project

    @cached_property
    def last_training(self) -> Job | None:
        return self.project.jobs.filter(kind=JobKind.TRAIN).last()

    @cached_property
    def drafts_due(self) -> int:
        return wanted(self.project).count()

    @cached_property
    def failures(self) -> list[Job]:
        shown_elsewhere = (JobKind.TRAIN, JobKind.FREEDICT, JobKind.ENCODER)
        failed = self.project.jobs.filter(state=JobState.FAILED).exclude(kind__in=shown_elsewhere)
        return list(failed.reverse()[:FAILURES_SHOWN])

    @property
    def training(self) -> Job | None:
        job = self.last_training
        return job if job and job.state in Job.OPEN else None

    @property
    def is_busy(self) -> bool:
        is_installing = any(use.is_installing for use in neural_uses(self.project))
        return bool(is_installing or self.training or self.drafts_due)
