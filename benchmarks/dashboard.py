"""How long a project's page takes with many documents and languages.

    python benchmarks/dashboard.py [--documents 200] [--segments 100]

The work is made up: a mix of states, an assignee and a date for each document and language, an
open question in a third of the drafts, and a few conflicts.
"""

import argparse
import random
import statistics
import time
from datetime import date, timedelta

from django.conf import settings
from django.db import connection
from django.test import Client
from scratch_database import scratch_database

from translation.models import Document, Project, Role, Segment, Target, User
from translation.models.project import Assignment
from translation.services.managing import projects
from translation.services.people import accounts

LANGUAGES = ["fr", "de", "es", "cs", "it", "pl", "nl", "pt", "sv", "da"]
RUNS = 20
PAGES = {"dashboard": "", "late documents": "?view=late", "advice, fetched afterwards": "advice/"}


def populate(documents: int, segments: int) -> tuple[Project, User]:
    chance = random.Random(0)
    project = projects.create_project("Manuals", "en", LANGUAGES)
    manager = User.objects.create(username="manager")
    accounts.set_member(project, manager, Role.MANAGER)
    revisors = {code: User.objects.create(username=f"revisor-{code}") for code in LANGUAGES}
    sizes = {"segment_count": segments, "words": 12 * segments, "uploaded_by": manager}
    rows = Document.objects.bulk_create(
        Document(project=project, name=f"chapter-{n}.docx", **sizes) for n in range(documents)
    )
    Segment.objects.bulk_create(
        Segment(document=row, position=n, key=str(n), source="A sentence of twelve words. " * 2)
        for row in rows
        for n in range(1, segments + 1)
    )
    Assignment.objects.bulk_create(
        Assignment(
            document=row,
            language=code,
            assignee=revisors[code],
            due=date.today() + timedelta(days=chance.randrange(-3, 30)),
        )
        for row in rows
        for code in LANGUAGES
    )
    add_targets()
    return project, manager


def add_targets() -> None:
    """In SQL, since there are hundreds of thousands."""
    states = "(ARRAY['approved', 'confirmed', 'edited', 'draft', 'draft'])"
    own = {
        "segment_id": "s.id",
        "document_id": "s.document_id",
        "position": "s.position",
        "language": "code",
        "words": "12",
        "text": "s.source",
        "state": f"{states}[1 + (s.id + s.id / 7 + ascii(code)) %% 5]",
        "has_question": "s.position %% 3 = 0",
        "disputed": "s.id %% 997 = 0",
    }
    rest = [f for f in Target._meta.concrete_fields if f.column not in own and f.has_default()]
    values = [field.get_db_prep_save(field.get_default(), connection) for field in rest]
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO translation_target ({', '.join([*own, *(f.column for f in rest)])}) "
            f"SELECT {', '.join([*own.values(), *['%s'] * len(rest)])} "
            "FROM translation_segment s, unnest(%s::text[]) code",
            [*values, LANGUAGES],
        )
        cursor.execute(
            "INSERT INTO translation_sharedvariable "
            '(target_id, document_id, topic, name, kind, "values", '
            "start, \"end\", edits) SELECT id, document_id, 'sense:' || position % 10, 'sense', "
            "'sense', '[]', 0, 1, 0.6 FROM translation_target WHERE has_question"
        )
        cursor.execute("VACUUM ANALYZE")


def timed(client: Client, address: str) -> tuple[float, float]:
    """The median and the worst, in milliseconds, after one run that fills the caches."""
    times = []
    for _ in range(RUNS + 1):
        started = time.perf_counter()
        assert client.get(address).status_code == 200
        times.append(1000 * (time.perf_counter() - started))
    return statistics.median(times[1:]), max(times[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--documents", type=int, default=200)
    parser.add_argument("--segments", type=int, default=100, help="in each document")
    options = parser.parse_args()
    settings.SECRET_KEY = "for this benchmark only"
    with scratch_database():
        project, manager = populate(options.documents, options.segments)
        client = Client(SERVER_NAME="localhost")
        client.force_login(manager)
        for name, query in PAGES.items():
            median, worst = timed(client, project.get_absolute_url() + query)
            print(f"{name}: median {median:.0f} ms, worst of {RUNS} {worst:.0f} ms")


if __name__ == "__main__":
    main()
