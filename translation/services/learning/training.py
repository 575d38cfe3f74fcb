"""Training a project's next model, and choosing the one that it uses."""

import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from engine.errors import InputError
from engine.learning.training import TrainingReport, train
from translation.language_names import language_name
from translation.models import Job, JobKind, ModelVersion, Project
from translation.models.attachment import ResourceKind
from translation.models.project import Promotion
from translation.services.learning import comparison, held_out, lead
from translation.services.learning.corpora import Pair
from translation.services.learning.training_data import (
    Recipe,
    Work,
    chosen_corpora,
    ingredients,
    trainable_languages,
    work_of,
)
from translation.services.resources.attached import users_of
from translation.services.system import audit, jobs, storage
from translation.services.system.consent import require_consent
from translation.services.targets import want_new_drafts

LEARNING = 0.95  # of a run's progress; scoring is the rest


@transaction.atomic
def start_training(project: Project, recipe: Recipe | None = None) -> Job:
    recipe = recipe or Recipe()
    project.lock()
    if project.jobs.filter(kind=JobKind.TRAIN, state__in=Job.OPEN).exists():
        raise InputError("A model is already being trained for this project.")
    _require_languages(project, recipe)
    return jobs.enqueue(project, recipe)


def run_training(job: Job) -> None:
    """Trains, stores and scores a model, and only then promotes it if the recipe says so."""
    recipe = Recipe.of(job)
    version = ModelVersion.objects.filter(job=job).first() or _Run(job, recipe).train()
    job.refresh_from_db()  # another model may have been promoted meanwhile
    project, rival_id = job.project, job.project.model_id
    is_better = comparison.compare(job, version).is_better
    with transaction.atomic():
        jobs.report(job, 1.0, "Finishing")
        project.lock()
        won = recipe.promotion == Promotion.BETTER and is_better and project.model_id == rival_id
        if won or recipe.promotion == Promotion.ALWAYS or project.model is None:
            activate(project, version)


@transaction.atomic
def activate(project: Project, version: ModelVersion, agreed_to: str | None = None) -> None:
    """Promotes or rolls back. Only untouched drafts are made again.

    A language that the model lacks keeps the model that it has. See `require_consent`.
    """
    if version.project.source_language != project.source_language:
        raise InputError(f"{version} translates from another language.")
    project.lock()
    kept = {
        language: earlier
        for language, earlier in project.models_by_language.items()
        if language in project.target_languages and language not in version.languages
    }
    consequences = (
        f"It has no {language_name(language)}, which will go on being drafted by “{earlier}”."
        for language, earlier in sorted(kept.items())
    )
    require_consent(" ".join(consequences), agreed_to)
    project.model = version
    project.kept_models = {language: earlier.pk for language, earlier in kept.items()}
    project.save(update_fields=["model", "kept_models"])
    want_new_drafts(project)
    lead.measure_again(project, version.languages)
    audit.record(project, f"Put {version} into use.")
    for follower in (
        users_of(project, ResourceKind.MODEL) if version.project_id == project.pk else ()
    ):
        activate(follower, version)


def _require_languages(project: Project, recipe: Recipe) -> list[str]:
    if languages := trainable_languages(project, recipe):
        return languages
    raise InputError("There is nothing to learn from: upload a corpus or confirm segments.")


class _Run:
    def __init__(self, job: Job, recipe: Recipe) -> None:
        self.job, self.project, self.recipe = job, job.project, recipe
        self.started = timezone.now()
        self.corpora = list(chosen_corpora(self.project, recipe).values_list("pk", flat=True))
        self.sieves = {
            language: held_out.Sieve(held_out.choose(self.project, language))
            for language in _require_languages(self.project, recipe)
        }
        self.data: list[dict[str, Any]] = []

    def train(self) -> ModelVersion:
        pairs = {language: self._pairs(language, for_tuning=False) for language in self.sieves}
        dev = {language: self._pairs(language, for_tuning=True) for language in self.sieves}
        left_out = self._left_out()
        with tempfile.TemporaryDirectory() as scratch:
            folder, source = Path(scratch, "model"), self.project.source_language
            reports = train(source, pairs, folder, dev=dev, progress=_reporter(self.job))
            for language, sieve in self.sieves.items():
                sieve.save(folder, language)
            jobs.report(self.job, LEARNING, "Storing the model")
            return self._store(folder, reports, left_out)

    def _pairs(self, language: str, for_tuning: bool) -> Iterator[Pair]:
        for ingredient in ingredients(self.project, self.recipe, language):
            if ingredient.for_tuning == for_tuning:
                pairs = list(self.sieves[language].sift(ingredient.pairs))
                name = ingredient.name + (" (tuning)" if for_tuning else "")
                if pairs:
                    self.data.append({"name": name, "language": language, "pairs": len(pairs)})
                yield from pairs

    def _left_out(self) -> list[int]:
        """The confirmed targets that the model will not know, which adaptation then learns."""
        if self.recipe.work == Work.NONE:
            return []
        taken = set(work_of(self.project, self.recipe.work).values_list("pk", flat=True))
        confirmed = work_of(self.project).filter(language__in=self.sieves)
        return [
            pk
            for pk, language, source in confirmed.values_list("pk", "language", "segment__source")
            if pk not in taken or self.sieves[language].bars(source)
        ]

    def _store(
        self, local: Path, reports: dict[str, TrainingReport], left_out: list[int]
    ) -> ModelVersion:
        project, folder = self.project, storage.new_name("models")
        with storage.storing() as stored:
            version = ModelVersion.objects.create(
                project=project,
                number=(project.model_versions.aggregate(last=Max("number"))["last"] or 0) + 1,
                job=self.job,
                languages=list(reports),
                folder=folder,
                files=storage.store_folder(local, folder, stored),
                reports={
                    language: asdict(report) | {"summary": report.summary()}
                    for language, report in reports.items()
                },
                data=self.data,
                data_until=project.created_at if self.recipe.work == Work.NONE else self.started,
                held_out=left_out,
            )
            version.corpora.set(chosen_corpora(project, self.recipe).filter(pk__in=self.corpora))
        return version


def _reporter(job: Job) -> Callable[[float, str], None]:
    due = 0.0

    def report(progress: float, step: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.2
            jobs.report(job, LEARNING * progress, step)

    return report
