"""The time, memory and size of a backup and a restore, through the commands.

    python benchmarks/backup.py [--segments 10000] [--units 50000]

The installation is made up. Its sentences are random words of the demo's corpus, and its charts
are random bytes, since real ones are packed already. Each segment has four targets, each with a
chart and two revisions.
"""

import argparse
import random
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import product
from pathlib import Path

import psutil
from django.conf import settings
from django.db import connection
from runs import manyways
from scratch_database import scratch_database

from translation.data_folder import DataFolder
from translation.demo.seed import DATA, LANGUAGES
from translation.formats.units import Unit
from translation.models import Cause, Project, Revision, State, StoredChart, Target, User
from translation.services.files import documents
from translation.services.managing import projects
from translation.services.people import accounts
from translation.services.resources import memory, memory_upkeep

SEGMENTS_A_DOCUMENT = 500
CHART_BYTES = 7400


def sentences(count: int, rng: random.Random) -> Iterator[str]:
    words = [word for word in (DATA / "corpus.tsv").read_text("utf-8").split() if word.isalpha()]
    return (" ".join(rng.choices(words, k=20)).capitalize() + "." for _ in range(count))


def add_revised_document(project: Project, user: User, rng: random.Random) -> None:
    text = "\n\n".join(sentences(SEGMENTS_A_DOCUMENT, rng))
    targets = list(documents.add_document(project, "text.txt", text.encode(), user).targets.all())
    for target, translation in zip(targets, sentences(len(targets), rng), strict=True):
        target.text, target.state = translation, State.CONFIRMED
    Target.objects.bulk_create(
        targets, update_conflicts=True, unique_fields=["id"], update_fields=["text", "state"]
    )
    StoredChart.objects.bulk_create(
        StoredChart(target=target, data=rng.randbytes(CHART_BYTES)) for target in targets
    )
    Revision.objects.bulk_create(
        Revision(target=target, version=version, text=target.text, state=target.state, cause=cause)
        for target, (version, cause) in product(targets, enumerate([Cause.DRAFTED, Cause.TYPED]))
    )


def fill(segments: int, units: int) -> None:
    rng, user = random.Random(1), accounts.create_user("admin", accounts.generate_password())
    project = projects.create_project("Large", "en", LANGUAGES)
    for _ in range(segments // SEGMENTS_A_DOCUMENT):
        add_revised_document(project, user, rng)
    pairs = map(Unit, sentences(units, rng), sentences(units, rng))
    memory_upkeep.add_units(memory.own_memory(project), "fr", pairs, "made up")


def measure(*arguments: object) -> str:
    """The memory is sampled: the system's own peak would count PostgreSQL's, and this process's."""
    peak = 0
    with ThreadPoolExecutor() as pool:
        command = pool.submit(manyways, *arguments)
        while wait([command], timeout=0.2).not_done:
            for child in psutil.Process().children():
                with suppress(psutil.Error):
                    peak = max(peak, child.memory_info().rss * (child.name() == "manyways"))
    run = command.result()._replace(megabytes=peak / 2**20)
    return "\n".join([*run.lines, f"  Took:     {run}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--segments", type=int, default=10_000)
    parser.add_argument("--units", type=int, default=50_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        archive = Path(scratch, "backup")
        with scratch_database():
            fill(arguments.segments, arguments.units)
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_size_pretty(pg_database_size(current_database()))")
                print(f"Database: {cursor.fetchone()[0]}")
            folder = DataFolder(Path(settings.MEDIA_ROOT).parent)
            print(measure("backup", archive, "--data", folder.root))
        print(measure("restore", archive, "--data", Path(scratch, "restored")))


if __name__ == "__main__":
    main()
