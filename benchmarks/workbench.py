"""Server time of the workbench's requests, in a document of 50,000 segments.

    python benchmarks/workbench.py DATA/libreoffice-help MODEL_FOLDER

Requests go through all of Django, to a PostgreSQL of the benchmark's own. The segments that are
worked on are test sentences, drafted with the model. The others are training sentences, which also
fill the memory, and get a copy of such a draft for its size. CPU time is read from Linux's /proc.
"""

import argparse
import json
import os
import random
import shutil
import statistics
import time
from collections import defaultdict
from itertools import cycle, islice
from pathlib import Path

from scratch_database import scratch_database  # isort: skip

from django.conf import settings
from django.db import connection
from django.test import Client
from django.utils import timezone

from engine.text.codes import escape
from translation.demo.seed import DATA
from translation.formats.termbases import read_termbase
from translation.formats.units import Unit
from translation.models import Cause, Document, ModelVersion, State, Target, User
from translation.services.drafts import drafting
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.resources import memory, memory_upkeep, termbase

LANGUAGE = "fr"


class Timer:
    def __init__(self, user: User) -> None:
        self.client = Client(SERVER_NAME="localhost")
        self.client.force_login(user)
        self.times: dict[str, list[tuple[float, float]]] = defaultdict(list)
        self.backend = Path(f"/proc/{connection.connection.info.backend_pid}/schedstat")

    def cpu_seconds(self) -> float:
        """Of this process and its PostgreSQL backend. Unlike wall time, it ignores other load."""
        return time.process_time() + int(self.backend.read_text().split()[0]) / 1e9

    def __call__(self, name: str, url: str, body: dict[str, object] | None = None) -> None:
        wall, cpu = time.perf_counter(), self.cpu_seconds()
        if body is None:
            response = self.client.get(url)
        else:
            response = self.client.post(url, body, content_type="application/json")
        self.times[name].append((time.perf_counter() - wall, self.cpu_seconds() - cpu))
        if response.status_code != 200:
            raise SystemExit(f"{url} answered {response.status_code}: {response.text[:200]}")

    def report(self) -> None:
        print(f"{'ms':24}{'n':>5}{'median':>9}{'p95':>9}{'p95 of CPU time':>21}")
        for name, times in self.times.items():
            wall, cpu = ([1000 * t for t in column] for column in zip(*times, strict=True))
            slow_wall, slow_cpu = (statistics.quantiles(each, n=20)[-1] for each in (wall, cpu))
            median = statistics.median(wall)
            print(f"{name:24}{len(wall):5}{median:9.1f}{slow_wall:9.1f}{slow_cpu:21.1f}")


def lines_of(corpus: Path, name: str) -> list[str]:
    return (corpus / name).read_text(encoding="utf-8").splitlines()


def build(corpus: Path, model: Path, lines: list[str], user: User) -> Document:
    project = projects.create_project("Benchmark", "en", [LANGUAGE])
    shutil.copytree(model, Path(settings.MEDIA_ROOT, "model"))
    project.model = ModelVersion.objects.create(
        project=project,
        number=1,
        languages=[LANGUAGE],
        folder="model",
        files=[],
        reports={},
        data_until=timezone.now(),
    )
    project.save()
    termbase.store_concepts(project, read_termbase(DATA / "terms.csv"))
    pairs = zip(lines_of(corpus, "train.en"), lines_of(corpus, f"train.{LANGUAGE}"), strict=True)
    units = (Unit(escape(source), escape(text)) for source, text in islice(pairs, len(lines)))
    memory_upkeep.add_units(memory.own_memory(project), LANGUAGE, units, "corpus")
    return documents.add_document(project, "help.json", json.dumps(lines).encode(), user)


def draft(document: Document, positions: list[int]) -> list[Target]:
    chosen = document.targets.filter(position__in=positions).select_related("segment")
    document.project.refresh_from_db()
    drafting.draft_targets(document.project, list(chosen), Cause.DRAFTED)
    drafted = list(chosen.all())
    typical = sorted(drafted, key=lambda target: len(target.text))[len(drafted) // 2]
    document.targets.update(draft_wanted_at=None)
    document.targets.exclude(position__in=positions).update(
        state=State.DRAFT, text=typical.text, reading=typical.reading
    )
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    return drafted


def revise(timed: Timer, target: Target) -> None:
    page, url = f"/documents/{target.document_id}/revise/{LANGUAGE}/", f"/targets/{target.pk}/"
    timed("first screen", f"{page}?at={target.position}")
    timed("further rows", f"{page}rows/?after={target.position}")
    near = Target.objects.filter(pk__range=(target.pk, target.pk + 25))
    seen = ",".join(f"{pk}:{version}" for pk, version in near.values_list("pk", "version"))
    timed("live update", f"{page}updates/?seen={seen}&open={target.position}")
    timed("live update with totals", f"{page}updates/?seen={seen}&open=1&status&here")
    timed("open", url)
    timed("open, decisions", f"{url}decisions/")
    for choice in target.reading["choices"][:1] if target.reading else []:
        sent = {"text": target.text, "start": choice["start"], "end": choice["end"]}
        timed("options", f"{url}options/", sent)
        timed("pick", f"{url}pick/", sent | {"option": choice["options"][0]["text"]})
    half = target.text[: len(target.text) // 2]
    for prefix in (half, f"{half} co"):
        timed("completion", f"{url}complete/", {"text": prefix})
    target.refresh_from_db()  # a save must have seen the one before it
    sent = {"text": f"Voici : {target.text}", "version": target.version}
    timed("save", f"{url}save/", sent)
    target.refresh_from_db()
    timed(
        "confirm", f"{url}save/", {"text": target.text, "version": target.version, "confirm": True}
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with train.en, train.fr and test.en")
    parser.add_argument("model", type=Path, help="a folder from `manyways train`, with French")
    parser.add_argument("--segments", type=int, default=50_000)
    parser.add_argument("--visits", type=int, default=100)
    arguments = parser.parse_args()
    chance, corpus = random.Random(0), arguments.corpus
    lines = list(islice(cycle(lines_of(corpus, "train.en")), arguments.segments))
    positions = chance.sample(range(1, len(lines) + 1), arguments.visits + 1)
    unseen = chance.sample(lines_of(corpus, "test.en"), len(positions))
    for position, line in zip(positions, unseen, strict=True):
        lines[position - 1] = line
    settings.SECRET_KEY = "for a benchmark only"
    with scratch_database():
        user = accounts.create_user("admin", "for a benchmark only", is_admin=True)
        document = build(corpus, arguments.model, lines, user)
        first, *targets = draft(document, positions)
        revise(Timer(user), first)  # loads what a running server has loaded
        timed = Timer(user)
        for target in targets:
            revise(timed, target)
        print(f"{document.segment_count:,} segments; load average {os.getloadavg()[0]:.1f}")
        timed.report()


if __name__ == "__main__":
    main()
