"""Which workers are alive."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from translation.models import Job, JobState, Queue, Worker

PULSE = timedelta(seconds=3)
REPORT_EVERY = timedelta(seconds=20)
SILENCE = timedelta(seconds=60)


class QueueHealth(NamedTuple):
    queue: Queue
    workers: list[Worker]
    running: list[Job]
    waiting: list[Job]  # the oldest first


def report_alive(name: str, queue: Queue) -> None:
    now = timezone.now()
    Worker.objects.bulk_create(
        [Worker(name=name, queue=queue, seen_at=now)],
        update_conflicts=True,
        unique_fields=["name"],
        update_fields=["queue", "seen_at"],
    )
    Worker.objects.filter(seen_at__lt=now - SILENCE).delete()


def forget_workers() -> None:
    """Clears the list of workers. Those that are alive soon report again."""
    Worker.objects.all().delete()


def living() -> QuerySet[Worker]:
    return Worker.objects.filter(seen_at__gte=timezone.now() - SILENCE)


def unserved_queues() -> list[str]:
    served = set(living().values_list("queue", flat=True))
    return [queue for queue in Queue.values if queue not in served]


def queue_health() -> list[QueueHealth]:
    alive = list(living().order_by("name"))
    unfinished = list(Job.objects.filter(state__in=Job.OPEN).select_related("project"))

    def jobs_in(queue: Queue, state: JobState) -> list[Job]:
        return [job for job in unfinished if (job.queue, job.state) == (queue, state)]

    return [
        QueueHealth(
            queue,
            workers=[worker for worker in alive if worker.queue == queue],
            running=jobs_in(queue, JobState.RUNNING),
            waiting=jobs_in(queue, JobState.QUEUED),
        )
        for queue in Queue
    ]
