"""How long a decision takes to reach the drafts, with real PostgreSQL and a real worker.

    python benchmarks/propagation_speed.py MODEL TEXT [--distinct 40]

MODEL is a trained folder from English, and TEXT has an English sentence a line. Only sentences with
"you" are taken, so that the form of address reaches nearly all: the worst case. To save time,
--distinct of them are drafted and their rows copied up to 1,000 segments; propagation shares no
work between copies. To make ten languages, the model's own are repeated as regional varieties.
Times run from the call that decides to the last draft's commit.
"""

import argparse
import itertools
import re
import statistics
import sys
import time
from copy import copy
from pathlib import Path

from running import Running  # isort: skip

from django.conf import settings
from django.db import connection
from django.db.models import Count, Model, QuerySet
from django.utils import timezone

from translation.models import Document, Job, JobKind, JobState, ModelVersion, Revision, User
from translation.models.question import SharedVariable
from translation.services.decisions import questions
from translation.services.files import documents
from translation.services.learning import training
from translation.services.managing import projects

ADDRESS = "fact:address"
REGIONS = ["", "-CH", "-BE", "-LU", "-US", "-CA", "-AT", "-MX", "-AR", "-CL"]
SEGMENTS, SINGLE_DECISIONS = 1000, 20


def wait_for(jobs: QuerySet[Job], pause: float) -> None:
    while jobs.filter(state__in=Job.OPEN).exists():
        time.sleep(pause)
    if failed := jobs.filter(state=JobState.FAILED).first():
        sys.exit(f"{failed} failed: {failed.message}")


def drafted(model: Path, count: int, lines: list[str]) -> Document:
    name = f"{count}-{len(lines)}.txt"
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


def lengthen(document: Document) -> None:
    originals = list(
        document.segments.prefetch_related("targets__shared_variables", "targets__chart")
    )
    rows: list[list[Model]] = [[], [], [], []]  # segments, targets, charts and variables

    def add(level: int, original: Model, **changes: object) -> Model:
        rows[level].append(row := copy(original))
        for name, value in {"pk": None, **changes}.items():
            setattr(row, name, value)
        return row

    for position in range(len(originals) + 1, SEGMENTS + 1):
        original = originals[position % len(originals)]
        segment = add(0, original, position=position, key=f"copy {position}")
        for old in original.targets.all():
            target = add(1, old, segment=segment, position=position)
            add(2, old.chart, target=target)
            for shared in old.shared_variables.all():
                add(3, shared, target=target)
    for own in filter(None, rows):
        type(own[0]).objects.bulk_create(own, 200)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def one_place(document: Document, running: Running) -> None:
    user, times, cpu, before = document.uploaded_by, [], [], Revision.objects.count()
    variables = SharedVariable.objects.filter(document=document, topic=ADDRESS)
    places = variables.values_list("target__segment").annotate(languages=Count("pk"))
    for segment, _ in places.order_by("-languages", "target__segment"):
        spent, started = running.cpu_seconds(), time.perf_counter()
        questions.answer(document, user, f"{segment}:{ADDRESS}", "familiar", "place")
        wait_for(Job.objects.all(), 0.03)
        times.append(time.perf_counter() - started)
        cpu.append(running.cpu_seconds() - spent)
    print(
        f"One place in 10 languages, {len(times)} times: median {statistics.median(times):.2f} s "
        f"({statistics.median(cpu):.2f} s of CPU), first {times[0]:.2f} s, slowest of the rest "
        f"{max(times[1:]):.2f} s; {(Revision.objects.count() - before) / len(times):.1f} drafts "
        "changed each time"
    )


def whole_document(document: Document, running: Running) -> None:
    lengthen(document)
    questions.of_document(document, document.uploaded_by)  # loads the model here
    user, started = document.uploaded_by, time.perf_counter()
    asked = questions.of_document(document, user)
    print(f"The list of questions: {time.perf_counter() - started:.2f} s")
    question = next(each for each in asked if each.topic == ADDRESS)
    before, cpu, started = Revision.objects.count(), running.cpu_seconds(), time.perf_counter()
    questions.answer(document, user, question.id, "familiar")
    wait_for(Job.objects.exclude(kind=JobKind.FOLLOW), 0.1)
    reached = SharedVariable.objects.filter(document=document, topic=ADDRESS)
    for step in ("texts", "choice points too"):
        seconds, spent = time.perf_counter() - started, running.cpu_seconds() - cpu
        print(f"The whole document, {step}: {seconds:.1f} s ({spent:.1f} s of CPU)")
        wait_for(Job.objects.all(), 0.2)
    changed = Revision.objects.count() - before
    print(f"Of {document.targets.count()} drafts it reached {reached.count()}, changed {changed}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", type=Path)
    parser.add_argument("text", type=Path)
    parser.add_argument("--distinct", type=int, default=40)
    options = parser.parse_args()
    lines = dict.fromkeys(options.text.read_text(encoding="utf-8").splitlines())
    sentences = (line for line in lines if re.fullmatch(r"[^.!?]*\b[Yy]ou\b[^.!?]*\.", line))
    chosen = list(itertools.islice(sentences, options.distinct))
    with Running() as running:
        one_place(drafted(options.model, 10, chosen[:SINGLE_DECISIONS]), running)
        whole_document(drafted(options.model, 4, chosen), running)


if __name__ == "__main__":
    main()
