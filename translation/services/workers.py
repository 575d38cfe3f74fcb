"""Which workers are alive."""

from datetime import timedelta

from django.utils import timezone

from translation.models import Queue, Worker

PULSE = timedelta(seconds=3)
SILENCE = timedelta(seconds=60)


def report_alive(name: str, queue: Queue) -> None:
    now = timezone.now()
    Worker.objects.update_or_create(name=name, defaults={"queue": queue, "seen_at": now})
    Worker.objects.filter(seen_at__lt=now - SILENCE).delete()


def forget_workers() -> None:
    """Those that are alive report again at their next pulse."""
    Worker.objects.all().delete()


def unserved_queues() -> list[str]:
    alive = Worker.objects.filter(seen_at__gte=timezone.now() - SILENCE)
    served = set(alive.values_list("queue", flat=True))
    return [queue for queue in Queue.values if queue not in served]
