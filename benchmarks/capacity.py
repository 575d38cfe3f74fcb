"""How many revisors an installation holds with 95% of their requests under 250 ms.

    python benchmarks/capacity.py DATA/libreoffice-help MODEL_FOLDER [--start 60] [--json FILE]

The crowd of `load.py` grows step by step until it is too slow. The answer is interpolated between
the last two steps. With `--beside`, it grows while another project's neural model is at work.
"""

import argparse
import json
import math
import sys
import time
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

from crowd import ACT_EVERY, Log, Revisor

from running import Running  # isort: skip

from load import (
    SLOW,
    first_words,
    percentile_95,
    project_with,
    report,
    session_of,
    upload,
    wait_for,
)

from translation.models import Document, Job, User
from translation.services.files import documents
from translation.services.learning import corpora, training
from translation.services.managing import projects

GROWTH = 1.3
Places = Iterator[tuple[str, int]]  # a page, and a position


def places(document: Document) -> Places:
    """Groups of one revisor for each language, two segments apart, spread evenly at any size."""
    for group in count():
        start = int(group * (math.sqrt(5) - 1) / 2 % 1 * (document.segment_count - 20))
        for turn, language in enumerate(document.project.target_languages):
            yield f"/documents/{document.pk}/revise/{language}/", 1 + start + 2 * turn


def held(
    running: Running, document: Document, free: Places, seconds: float, start: int, most: int
) -> float:
    """Returns the size of the crowd at which requests become too slow, or `most` if none is."""
    log, threads, size, wanted = Log(), [], 0, start
    steps = [(0, 0.0)]
    while steps[-1][1] < SLOW and size < most:
        sessions = [session_of(document.project, number) for number in range(size, wanted)]
        for session in sessions:
            threads += Revisor(running.port, session, *next(free), log).start(ACT_EVERY)
        time.sleep(ACT_EVERY + 1)
        log.clear()
        usage, size, wanted = running.usage(), wanted, min(most, math.ceil(wanted * GROWTH))
        time.sleep(seconds)
        times = [each for own in list(log.seconds.values()) for each in own]
        steps.append((size, percentile_95(times or [math.inf])))
        print(f"\n{size} revisors")
        report(log)
        print(running.usage() - usage)
    log.is_over.set()
    for thread in threads:
        thread.join()
    (fewer, quicker), (size, slower) = steps[-2:]
    if slower < SLOW:
        return size
    if not fewer:
        print("The first step was too slow already, so this is a guess; lower --start.")
        return size / GROWTH * (SLOW / slower) ** 0.25
    return fewer + (size - fewer) * math.log(SLOW / quicker) / math.log(slower / quicker)


def neural_work(corpus: Path, model: str) -> Iterator[str]:
    """Keeps another project's neural model at each kind of work, until the next is asked for."""
    # Release 0.1.0, which this script also drives, has no such module.
    from translation.services.resources.neural_setup import request_models  # noqa: PLC0415

    project = projects.create_project("Neural", "en", ["de"])
    unfinished = project.jobs.filter(state__in=Job.OPEN)
    request_models(project, ["de"], model)
    wait_for(lambda: not unfinished.exists(), 0.5)
    if failed := project.neural_uses.filter(model=None).first():
        sys.exit(failed.install_error)
    text = first_words(corpus / "train.en", 30_000)
    document = documents.add_document(project, "long.txt", text, User.objects.get(username="admin"))
    wait_for(document.targets.exclude(text="").exists, 0.5)
    yield "while drafting"
    print(f"{document.targets.exclude(text='').count()} of {document.segment_count} were drafted.")
    document.targets.update(draft_wanted_at=None)
    corpora.import_corpus(project, [corpus / "dev.en", corpus / "dev.de"], ["de"])
    job = training.start_training(project)
    before_tuning = unfinished.filter(pk=job.pk).exclude(message__icontains="fine-tun")
    wait_for(lambda: not before_tuning.exists(), 0.5)
    if unfinished.filter(pk=job.pk).exists():
        yield "while tuning"
    job.refresh_from_db()
    print(f"The training run was {job.state}: {job.message}")


def save(figures: dict[str, float], path: Path | None) -> None:
    if path:
        path.write_text(json.dumps(figures))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with test.en and train.*")
    parser.add_argument("model", type=Path)
    parser.add_argument("--words", type=int, default=10_000)
    parser.add_argument("--start", type=int, default=60, metavar="REVISORS")
    parser.add_argument("--most", type=int, default=1000, metavar="REVISORS")
    parser.add_argument("--seconds", type=float, default=12, help="of each step")
    parser.add_argument("--beside", metavar="NEURAL_MODEL", help="a name, or a full path")
    parser.add_argument("--start-beside", type=int, default=60, metavar="REVISORS")
    parser.add_argument("--json", type=Path, help="a file for the figures")
    given = parser.parse_args()
    sys.setswitchinterval(0.001)  # or the revisors' own threads would add to the times
    with Running() as running:
        text = first_words(given.corpus / "test.en", given.words)
        document = upload(running, project_with(given.model), text)
        crowd = partial(held, running, document, places(document), given.seconds)
        figures = {"revisors": crowd(given.start, given.most)}
        save(figures, given.json)
        if given.beside:
            start = given.start_beside
            for name in neural_work(given.corpus, given.beside):
                figures[name] = crowd(start, math.ceil(start * GROWTH))
                save(figures, given.json)
    print(*(f"{name}: {value:.0f}" for name, value in figures.items()), sep="\n")


if __name__ == "__main__":
    main()
