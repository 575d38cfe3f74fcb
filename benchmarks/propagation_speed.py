"""How long a decision takes to reach the drafts, with real PostgreSQL and a real worker.

    MANYWAYS_DATA=FOLDER python benchmarks/propagation_speed.py MODEL TEXT [--segments 1000]

FOLDER is a scratch folder; a second run on it reuses the drafts. MODEL is a trained folder from
English, and TEXT has an English sentence a line. Only sentences with "you" are taken, so that the
form of address reaches nearly all: the worst case. To make ten languages, the model's own are
repeated as regional varieties. Times run from the call that decides to the last draft's commit.
"""

import argparse
import itertools
import os
import re
import signal
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
import psutil

if not os.environ.get("MANYWAYS_DATA") or os.environ.get("DATABASE_URL"):
    sys.exit("Set MANYWAYS_DATA to a scratch folder, and leave DATABASE_URL unset.")
os.environ["DJANGO_SETTINGS_MODULE"] = "translation.settings"
django.setup()

from django.conf import settings  # noqa: E402
from django.db.models import Count, QuerySet  # noqa: E402
from django.utils import timezone  # noqa: E402

from translation.models import Document, Job, JobState, ModelVersion, Revision, User  # noqa: E402
from translation.models.question import Stake  # noqa: E402
from translation.permissions import project_access  # noqa: E402
from translation.services import deciding, documents, projects, questions, training  # noqa: E402

ADDRESS = "fact:address"
REGIONS = ["", "-CH", "-BE", "-LU", "-US", "-CA", "-AT", "-MX", "-AR", "-CL"]
SINGLE_DECISIONS = 20


@contextmanager
def installation() -> Iterator[psutil.Process]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = str(probe.getsockname()[1])
    command = [Path(sys.executable).with_name("manyways"), "up", "--no-demo", "--port", port]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as launcher:
        try:
            if not any("Ctrl+C" in line for line in launcher.stdout):
                sys.exit("The installation did not start.")
            yield psutil.Process(launcher.pid)
        finally:
            launcher.send_signal(signal.SIGINT)


def cpu_seconds(launcher: psutil.Process) -> float:
    return sum(sum(part.cpu_times()[:4]) for part in launcher.children(recursive=True))


def wait_for(jobs: QuerySet[Job], pause: float) -> None:
    while jobs.filter(state__in=Job.OPEN).exists():
        time.sleep(pause)
    if failed := jobs.filter(state=JobState.FAILED).first():
        sys.exit(f"{failed} failed: {failed.message}")


def drafted(model: Path, count: int, lines: list[str]) -> Document:
    name = f"{count}-{len(lines)}.txt"
    if not Document.objects.filter(name=name).exists():
        own = sorted(path.name for path in model.iterdir() if path.is_dir())
        languages = [code + region for region in REGIONS for code in own][:count]
        folder = Path(settings.MEDIA_ROOT, "models", name)
        folder.parent.mkdir(parents=True, exist_ok=True)
        folder.symlink_to(model.resolve())
        project = projects.create_project(name, "en", languages)
        version = ModelVersion.objects.create(
            project=project,
            number=1,
            languages=project.target_languages,
            folder=f"models/{name}",
            files=[],
            reports={},
            data_until=timezone.now(),
        )
        training.activate(project, version)
        documents.add_document(project, name, "\n\n".join(lines).encode(), User.objects.first())
    wait_for(Job.objects.all(), 1)
    return Document.objects.get(name=name)


def one_place(document: Document) -> None:
    stakes = Stake.objects.filter(document=document, topic=ADDRESS, edits__gt=0)
    places = stakes.values_list("target__segment").annotate(languages=Count("pk"))
    user, times, before = document.uploaded_by, [], Revision.objects.count()
    made = []
    for segment, _ in places.order_by("-languages", "target__segment")[: SINGLE_DECISIONS + 1]:
        started = time.perf_counter()
        made.append(questions.answer(document, user, f"{segment}:{ADDRESS}", "familiar", "place"))
        wait_for(Job.objects.all(), 0.02)
        times.append(time.perf_counter() - started)
    first, *rest = times
    print(
        f"One place in 10 languages, {len(rest)} times: median {statistics.median(rest):.2f} s, "
        f"slowest {max(rest):.2f} s (the worker's very first: {first:.2f} s); "
        f"{(Revision.objects.count() - before) / len(times):.1f} drafts changed each time"
    )
    for decision in made:
        deciding.undo(project_access(user, document.project_id), decision)
    wait_for(Job.objects.all(), 0.2)


def whole_document(document: Document, launcher: psutil.Process) -> None:
    user, started = document.uploaded_by, time.perf_counter()
    asked = questions.of_document(document, user)
    print(f"The list of questions: {time.perf_counter() - started:.2f} s")
    question = next(each for each in asked if each.topic == ADDRESS)
    before, cpu, started = Revision.objects.count(), cpu_seconds(launcher), time.perf_counter()
    decision = questions.answer(document, user, question.id, "familiar")
    wait_for(Job.objects.exclude(arguments__contains={"texts_first": False}), 0.1)
    reached = Stake.objects.filter(document=document, topic=ADDRESS)
    for step in ("texts", "choice points too"):
        seconds, spent = time.perf_counter() - started, cpu_seconds(launcher) - cpu
        print(f"The whole document, {step}: {seconds:.1f} s ({spent:.1f} s of CPU)")
        wait_for(Job.objects.all(), 0.2)
    changed = Revision.objects.count() - before
    print(f"Of {document.targets.count()} drafts it reached {reached.count()}, changed {changed}")
    deciding.undo(project_access(user, document.project_id), decision)
    wait_for(Job.objects.all(), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", type=Path)
    parser.add_argument("text", type=Path)
    parser.add_argument("--segments", type=int, default=1000)
    options = parser.parse_args()
    lines = dict.fromkeys(options.text.read_text(encoding="utf-8").splitlines())
    sentences = (line for line in lines if re.fullmatch(r"[^.!?]*\b[Yy]ou\b[^.!?]*\.", line))
    chosen = list(itertools.islice(sentences, options.segments))
    with installation() as launcher:
        one_place(drafted(options.model, 10, chosen[: 2 * SINGLE_DECISIONS]))
        whole_document(drafted(options.model, 4, chosen), launcher)


if __name__ == "__main__":
    main()
