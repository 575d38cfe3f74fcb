"""A whole installation under load: an upload, a crowd of revisors, and a crowd during training.

    python benchmarks/load.py DATA/libreoffice-help MODEL_FOLDER [--revisors 100] [--seconds 120]

MODEL_FOLDER comes from `manyways train` on that corpus. The document is the start of its test set.
The benchmark runs `manyways up` on a folder of its own and shares the machine with it. Times are
the client's. CPU time is read from Linux's /proc.
"""

import argparse
import math
import os
import shutil
import statistics
import time
from collections import Counter
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path

from crowd import Log, Revisor
from runs import read_lines

from running import Running  # isort: skip

from django.conf import settings
from django.db import connection
from django.db.models import Q
from django.test import Client
from django.utils import timezone

from translation.models import Document, Job, JobKind, JobState, ModelVersion, Project, Role, User
from translation.services.drafts.drafting import FIRST_SCREEN
from translation.services.files import documents
from translation.services.learning import corpora, training
from translation.services.managing import projects
from translation.services.people import accounts

SLOW = 0.25
ARRIVING = 15.0  # seconds


def project_with(model: Path, most_languages: int | None = None) -> Project:
    languages = sorted(path.name for path in model.iterdir() if path.is_dir())
    languages = sorted(languages, key=lambda code: code != "de")[:most_languages]
    for language in languages:
        shutil.copytree(model / language, Path(settings.MEDIA_ROOT, "model", language))
    project = projects.create_project("Benchmark", "en", languages)
    stored = {"folder": "model", "files": [], "reports": {}, "data_until": timezone.now()}
    version = ModelVersion.objects.create(project=project, number=1, languages=languages, **stored)
    training.activate(project, version)
    return project


def first_words(path: Path, words: int) -> bytes:
    lines = []
    for line in read_lines(path):
        if words > 0:
            lines.append(line)
            words -= len(line.split())
    return "\n\n".join(lines).encode()


def wait_for(condition: Callable[[], bool], every: float = 0.1) -> None:
    while not condition():
        time.sleep(every)


def is_idle() -> bool:
    return not Job.objects.filter(state__in=Job.OPEN).exclude(kind=JobKind.TRAIN).exists()


def upload(running: Running, project: Project, text: bytes) -> Document:
    wait_for(is_idle)
    started, usage = time.monotonic(), running.usage()
    document = documents.add_document(project, "help.txt", text, User.objects.get(username="admin"))
    empty = document.targets.filter(text="")
    wait_for(lambda: not empty.filter(position__lte=FIRST_SCREEN).exists(), 0.05)
    print(f"The first screen in all languages: {time.monotonic() - started:.1f} s")
    wait_for(is_idle, 0.5)
    print(f"{document.words:,} words, {document.targets.count():,} drafts, {empty.count()} missing")
    print(f"All drafts: {time.monotonic() - started:.0f} s\n{running.usage() - usage}")
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_size_pretty(pg_database_size(current_database()))")
        print(f"The database: {cursor.fetchone()[0]}\n")
    return document


def session_of(project: Project, number: int) -> str:
    user, _ = User.objects.get_or_create(username=f"revisor-{number}")
    accounts.set_member(project, user, Role.REVISOR)
    client = Client()
    client.force_login(user)
    return client.cookies[settings.SESSION_COOKIE_NAME].value


def revise(running: Running, document: Document, size: int, seconds: float, skip: int) -> None:
    """The revisors stand in groups of one for each language, two segments apart."""
    project, log, crowd = document.project, Log(), []
    languages = project.target_languages
    stretch = document.segment_count // math.ceil(size / len(languages))
    for number in range(size):
        group, turn = divmod(number, len(languages))
        page = f"/documents/{document.pk}/revise/{languages[turn]}/"
        position = 1 + group * stretch + (skip + 2 * turn) % stretch
        crowd.append(Revisor(running.port, session_of(project, number), page, position, log))
    usage, started = running.usage(), time.monotonic()
    threads = [thread for revisor in crowd for thread in revisor.start(ARRIVING)]
    time.sleep(seconds)
    log.is_over.set()
    for thread in threads:
        thread.join()
    print(f"{size} revisors for {seconds:.0f} s, {len(log.actions):,} actions")
    report(log)
    print(running.usage() - usage)
    report_jobs(running, time.monotonic() - started)


def percentile_95(times: list[float]) -> float:
    return sorted(times)[math.ceil(0.95 * len(times)) - 1]


def report(log: Log) -> None:
    print(f"{'ms':20}{'n':>7}{'median':>8}{'p95':>8}{'longest':>9}{'over 250':>10}")
    everything = [each for own in list(log.seconds.values()) for each in own]
    writes = [each for name in ("pick", "save", "confirm") for each in log.seconds[name]]
    kinds = [*sorted(log.seconds.items()), ("all writes", writes), ("all", everything)]
    for name, times in (kind for kind in kinds if kind[1]):
        median, p95 = statistics.median(times), percentile_95(times)
        figures = f"{1000 * median:8.0f}{1000 * p95:8.0f}{1000 * max(times):9.0f}"
        print(f"{name:20}{len(times):7}{figures}{sum(t > SLOW for t in times) / len(times):10.1%}")
    for label, lines in (("errors", log.errors), ("refusals", log.refusals)):
        print(f"{len(lines)} {label}", *Counter(lines).most_common(4), sep="\n  ")


def report_jobs(running: Running, seconds: float) -> None:
    ended = running.usage()
    jobs = Job.objects.filter(created_at__gt=timezone.now() - timedelta(seconds=seconds))
    wait_for(is_idle, 0.5)
    print(f"The queues were empty {time.monotonic() - ended.at:.0f} s later")
    print(running.usage() - ended)
    for label, own in (
        (
            "A pick reaches the other languages",
            Q(kind=JobKind.PROPAGATE, arguments__has_key="segments"),
        ),
        ("A turn of following confirmed texts", Q(kind=JobKind.FOLLOW)),
        ("A turn of adaptation", Q(kind=JobKind.ADAPT)),
    ):
        times = jobs.filter(own, state=JobState.DONE).values_list("created_at", "finished_at")
        waits = sorted((end - start).total_seconds() for start, end in times) or [math.nan]
        median, p95 = statistics.median(waits), percentile_95(waits)
        print(f"{label}: {len(times)} jobs, done after {median:.1f} s (p95 {p95:.1f} s)")
    print(f"{jobs.filter(state=JobState.FAILED).count()} jobs failed\n")


def start_training(corpus: Path, languages: list[str]) -> Job:
    project = projects.create_project("In training", "en", languages)
    files = [corpus / f"train.{language}" for language in ("en", *languages)]
    corpora.import_corpus(project, files, languages)
    job = training.start_training(project)
    wait_for(Job.objects.filter(pk=job.pk, progress__gt=0).exists)
    return job


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with test.en and train.*")
    parser.add_argument("model", type=Path)
    parser.add_argument("--words", type=int, default=10_000)
    parser.add_argument("--revisors", type=int, default=100)
    parser.add_argument("--while-training", type=int, default=50, metavar="REVISORS")
    parser.add_argument("--seconds", type=float, default=120)
    given = parser.parse_args()
    print(f"{len(os.sched_getaffinity(0))} cores; load average {os.getloadavg()[0]:.1f}")
    with Running() as running:
        text = first_words(given.corpus / "test.en", given.words)
        document = upload(running, project_with(given.model), text)
        if given.revisors:
            revise(running, document, given.revisors, given.seconds, skip=0)
        if given.while_training:
            job = start_training(given.corpus, document.project.target_languages)
            revise(running, document, given.while_training, given.seconds, skip=18)
            job.refresh_from_db()
            print(f"The training run was {job.state}, at {job.percent}%.")


if __name__ == "__main__":
    main()
