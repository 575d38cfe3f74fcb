"""Training a project's next model, from its corpora and its confirmed segments."""

import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from datetime import datetime
from itertools import chain
from pathlib import Path

from django.db import transaction
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from engine.errors import InputError
from engine.learning.training import TrainingReport, train
from translation.models import DONE, Corpus, Job, JobKind, ModelVersion, Project, Target
from translation.services import jobs, storage
from translation.services.corpora import Pair, read_pairs
from translation.services.targets import want_new_drafts


@transaction.atomic
def start_training(project: Project) -> Job:
    project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))
    if project.jobs.filter(kind=JobKind.TRAIN, state__in=Job.OPEN).exists():
        raise InputError("A model is already being trained for this project.")
    if not trainable_languages(project):
        raise InputError("There is nothing to learn from: upload a corpus or confirm segments.")
    return jobs.enqueue(JobKind.TRAIN, project)


def run_training(job: Job) -> None:
    """The active model is replaced only once the new one is whole and stored."""
    if ModelVersion.objects.filter(job=job).exists():
        return
    project, started = job.project, timezone.now()
    corpora = list(corpora_of(project))
    pairs = {
        language: chain(_pairs(corpora, language, False), _confirmed_pairs(project, language))
        for language in trainable_languages(project)
    }
    tuned = {corpus.language for corpus in corpora if corpus.for_tuning} & pairs.keys()
    dev = {language: _pairs(corpora, language, True) for language in tuned}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "model")
        reports = train(
            project.source_language, pairs, folder, dev=dev or None, progress=_reporter(job)
        )
        jobs.report(job, 1.0, "Storing the model")
        _store(job, folder, reports, corpora, started)


@transaction.atomic
def activate(project: Project, version: ModelVersion) -> None:
    if version.project.source_language != project.source_language:
        raise InputError(f"{version} translates from another language.")
    project.model = version
    project.save(update_fields=["model"])
    want_new_drafts(project)


def corpora_of(project: Project) -> QuerySet[Corpus]:
    """The project's own, and those behind a model that it took over from another project."""
    inherited = project.model.corpora.values("pk") if project.model else []
    return Corpus.objects.filter(
        Q(project=project) | Q(pk__in=inherited), language__in=project.target_languages
    )


def confirmed_targets(project: Project) -> QuerySet[Target]:
    return Target.objects.filter(document__project=project, state__in=DONE)


def trainable_languages(project: Project) -> list[str]:
    found = {
        *corpora_of(project).filter(for_tuning=False).values_list("language", flat=True),
        *confirmed_targets(project).values_list("language", flat=True).distinct(),
    }
    return [language for language in project.target_languages if language in found]


def _pairs(corpora: Sequence[Corpus], language: str, for_tuning: bool) -> Iterator[Pair]:
    for corpus in corpora:
        if (corpus.language, corpus.for_tuning) == (language, for_tuning):
            yield from read_pairs(corpus)


def _confirmed_pairs(project: Project, language: str) -> list[Pair]:
    targets = confirmed_targets(project).filter(language=language).order_by("confirmed_at")
    return list(targets.values_list("segment__source", "text"))


def _reporter(job: Job) -> Callable[[float, str], None]:
    due = 0.0

    def report(progress: float, step: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.2
            jobs.report(job, progress, step)

    return report


def _store(
    job: Job,
    local: Path,
    reports: dict[str, TrainingReport],
    corpora: Sequence[Corpus],
    data_until: datetime,
) -> None:
    project, folder = job.project, storage.new_name("models")
    with storage.storing() as stored:
        version = ModelVersion.objects.create(
            project=project,
            number=(project.model_versions.aggregate(last=Max("number"))["last"] or 0) + 1,
            job=job,
            languages=list(reports),
            folder=folder,
            files=storage.store_folder(local, folder, stored),
            reports={
                language: asdict(report) | {"summary": report.summary()}
                for language, report in reports.items()
            },
            data_until=data_until,
        )
        version.corpora.set(Corpus.objects.filter(pk__in=[corpus.pk for corpus in corpora]))
        activate(project, version)
