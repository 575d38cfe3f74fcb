"""From the upload of a document to its first screen of neural drafts, and to its last draft.

    python benchmarks/first_screen.py TEXT [--model NAME]

TEXT has an English paragraph on each line. The model is installed first, and is not timed. Each
trial uploads other paragraphs, so that nothing stored can answer for the model.
"""

import argparse
import time
from pathlib import Path
from statistics import median

from running import Running

from translation.models import Job, Project, Target, User
from translation.services.drafts.drafting import FIRST_SCREEN, wanted
from translation.services.files.documents import add_document
from translation.services.managing.projects import create_project
from translation.services.resources.neural_setup import request_models
from translation.services.targets import want_new_drafts

LANGUAGES = ["de", "fr"]
TRIALS, PARAGRAPHS = 3, 12


def wait_for(due) -> None:
    while due.exists():
        time.sleep(0.1)


def settle(project: Project) -> None:
    wait_for(project.jobs.filter(state__in=Job.OPEN))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path)
    parser.add_argument("--model", default="google-t5/t5-small", help="a name, or a full path")
    options = parser.parse_args()
    lines = options.text.read_text(encoding="utf-8").splitlines()
    with Running() as running:
        project = create_project("Benchmark", "en", LANGUAGES)
        request_models(project, LANGUAGES, options.model)
        settle(project)
        if failed := project.neural_uses.filter(model=None).first():
            raise SystemExit(failed.install_error)
        spent: dict[str, list[tuple[float, float]]] = {}
        for trial in range(TRIALS):
            text = "\n".join(lines[trial * PARAGRAPHS :][:PARAGRAPHS])
            started, cpu = time.monotonic(), running.cpu_seconds()
            add_document(project, f"{trial}.txt", text.encode(), User.objects.get())
            screen = wanted(project).filter(position__lte=FIRST_SCREEN)
            for step, due in (
                ("First screen, one language", screen.filter(language=LANGUAGES[0])),
                ("First screen, both", screen),
                ("Whole document, both", wanted(project)),
            ):
                wait_for(due)
                times = time.monotonic() - started, running.cpu_seconds() - cpu
                spent.setdefault(step, []).append(times)
            settle(project)
        started, cpu = time.monotonic(), running.cpu_seconds()
        want_new_drafts(project)
        wait_for(wanted(project))
        again = (time.monotonic() - started) / TRIALS, (running.cpu_seconds() - cpu) / TRIALS
        spent["New charts for it"] = [again]
        words = sum(project.documents.values_list("words", flat=True))
        segments = Target.objects.count() // len(LANGUAGES)
        print(f"A document has {segments // TRIALS} segments and {words // TRIALS} words.")
        for step, times in spent.items():
            waited, processor = map(median, zip(*times, strict=True))
            print(f"{step:28}{waited:6.1f} s waited{processor:6.1f} s of CPU")


if __name__ == "__main__":
    main()
