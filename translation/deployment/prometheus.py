"""The whole installation's metrics, as Prometheus reads them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from django.db.models import Count, Min
from django.utils import timezone
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector

from translation.backup import schedule
from translation.models import Job, JobState, Queue, Target
from translation.models.job import QUEUES
from translation.models.metric import MetricTotal
from translation.services.system import metrics, workers

COUNTERS = {
    metrics.REQUESTS: ("Requests answered", ["route", "method", "status"]),
    metrics.DRAFTED_SEGMENTS: ("Segments drafted, or drafted again", ["language"]),
    metrics.DRAFTED_WORDS: ("Source words in those segments", ["language"]),
    metrics.DRAFTING_SECONDS: ("Time that workers spent on them", ["language"]),
}


class InstallationCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        metrics.write()
        totals = defaultdict(list)
        for total in MetricTotal.objects.order_by("name", "labels"):
            totals[total.name].append(total)
        for name, (meaning, labels) in COUNTERS.items():
            counter = CounterMetricFamily(name, meaning, labels=labels)
            for total in totals[name]:
                counter.add_metric([total.labels[label] for label in labels], total.value)
            yield counter
        yield _request_times(totals)
        yield from _queues()
        waiting = Target.objects.filter(draft_wanted_at__isnull=False).count()
        yield GaugeMetricFamily("manyways_drafts_waiting", "Segments that await a draft", waiting)
        last = schedule.whole_backups().first()
        yield GaugeMetricFamily(
            "manyways_last_backup_timestamp_seconds",
            "When the last whole backup was finished; 0 if there is none",
            last.finished_at.timestamp() if last and last.finished_at else 0,
        )


def _request_times(totals: dict[str, list[MetricTotal]]) -> Metric:
    name = metrics.REQUEST_SECONDS
    histogram = HistogramMetricFamily(name, "Time taken to answer", labels=["route"])
    within = {(t.labels["route"], t.labels["le"]): t.value for t in totals[f"{name}_bucket"]}
    for total in totals[f"{name}_sum"]:
        route = total.labels["route"]
        counts = accumulate(within.get((route, bound), 0) for bound in metrics.BOUNDS)
        histogram.add_metric([route], list(zip(metrics.BOUNDS, counts, strict=True)), total.value)
    return histogram


def _queues() -> Iterator[Metric]:
    states = (*Job.OPEN, JobState.FAILED)
    jobs = GaugeMetricFamily("manyways_jobs", "Jobs, by state", labels=["queue", "state"])
    ages = GaugeMetricFamily(
        "manyways_queue_age_seconds", "Age of the oldest waiting job", labels=["queue"]
    )
    alive = GaugeMetricFamily("manyways_workers", "Workers that are alive", labels=["queue"])
    kinds = Job.objects.filter(state__in=states).values_list("kind", "state").order_by()
    found, now = list(kinds.annotate(Count("pk"), Min("created_at"))), timezone.now()
    living = list(workers.living().values_list("queue", flat=True))
    for queue in Queue.values:
        own = [
            (state, count, since) for kind, state, count, since in found if QUEUES[kind] == queue
        ]
        for wanted in states:
            jobs.add_metric([queue, wanted.value], sum(n for state, n, _ in own if state == wanted))
        oldest = min((since for state, _, since in own if state == JobState.QUEUED), default=now)
        ages.add_metric([queue], max(0.0, (now - oldest).total_seconds()))
        alive.add_metric([queue], living.count(queue))
    yield from (jobs, ages, alive)
