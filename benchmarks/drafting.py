"""How long an uploaded document takes to be drafted in all of a model's languages.

    python benchmarks/drafting.py MODEL TEXT [--words 10000] [--grammar]

MODEL is a trained folder from English, and TEXT has an English sentence a line. The jobs run in
this process, on a real PostgreSQL. Times count from the upload, and processor time leaves out
PostgreSQL's.
"""

import argparse
import time
from pathlib import Path

from scratch_database import scratch_database

# isort: split
from django.conf import settings
from django.utils import timezone

from engine.warm_up import warm_up
from translation.models import Job, JobState, ModelVersion, Project, State
from translation.services import accounts, documents, grammars, jobs, projects, training
from translation.services.drafting import FIRST_SCREEN
from translation.tasks import HANDLERS


def project_with(model: Path, with_grammar: bool) -> Project:
    languages = sorted(path.name for path in model.iterdir() if path.is_dir())
    Path(settings.MEDIA_ROOT).mkdir()
    Path(settings.MEDIA_ROOT, "model").symlink_to(model.resolve())
    project = projects.create_project("Benchmark", "en", languages)
    stored = {"folder": "model", "files": [], "reports": {}, "data_until": timezone.now()}
    version = ModelVersion.objects.create(project=project, number=1, languages=languages, **stored)
    training.activate(project, version)
    for language in languages if with_grammar else ():
        grammars.switch_grammar(grammars.add_grammar(project, language), on=True)
    jobs.run(project.jobs.get().pk, HANDLERS)
    return project


def first_words(path: Path, words: int) -> bytes:
    lines = []
    for line in dict.fromkeys(path.read_text(encoding="utf-8").splitlines()):
        if words > 0:
            lines.append(line)
            words -= len(line.split())
    return "\n\n".join(lines).encode()


def measure(project: Project, text: bytes) -> None:
    admin = accounts.create_user("admin", "only for this benchmark", is_admin=True)
    wall, processor = time.monotonic(), time.process_time()

    def say(what: str) -> None:
        spent = time.process_time() - processor
        print(f"{what}: {time.monotonic() - wall:.1f} s ({spent:.1f} s of processor time)")

    document = documents.add_document(project, "text.txt", text, admin)
    empty, is_shown = document.targets.filter(state=State.EMPTY), False
    while job := Job.objects.filter(state=JobState.QUEUED).first():
        jobs.run(job.pk, HANDLERS)
        if not is_shown and (is_shown := not empty.filter(position__lte=FIRST_SCREEN).exists()):
            say("The first screen")
    say(f"{document.words:,} words, {document.targets.count():,} drafts, {empty.count()} missing")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("text", type=Path)
    parser.add_argument("--words", type=int, default=10_000)
    parser.add_argument("--grammar", action="store_true", help="switch the built-in grammars on")
    given = parser.parse_args()
    with scratch_database():
        warm_up()
        measure(project_with(given.model, given.grammar), first_words(given.text, given.words))


if __name__ == "__main__":
    main()
