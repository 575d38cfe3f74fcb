"""One training run: from a recipe to a stored model version, with its fine-tuned neural models."""

import shutil
import tempfile
import time
from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db.models import Max, Q
from django.utils import timezone

from engine.errors import InputError
from engine.learning.fine_tuning import FineTuning
from engine.learning.training import TrainingReport, train
from engine.neural.errors import ModelError
from engine.neural.package import TUNED
from engine.neural.tuning.task import Point
from translation.models import Corpus, Job, JobKind, JobState, ModelVersion
from translation.models.neural import Checkpoint
from translation.services.learning import held_out, tunable
from translation.services.learning.training_data import NOTHING, Recipe, trainable_languages
from translation.services.learning.training_set import TrainingSet
from translation.services.resources import checkpoints
from translation.services.resources.neural_setup import download_reporter
from translation.services.system import jobs, storage

LEARNING = 0.95  # of a run's progress; scoring is the rest
REPORT_EVERY = 0.2  # seconds
KEPT_TO_RETRY = timedelta(days=1)


class TrainingRun:
    """A run that fine-tunes keeps a workspace on its machine, to resume from after a kill."""

    def __init__(self, job: Job) -> None:
        self._job, self._project, self._recipe = job, job.project, Recipe.of(job)
        self._workspace = settings.DATA.tuning / str(job.pk)
        self._bases: dict[str, Checkpoint] = {}  # by language
        self._obstacles: dict[str, str] = {}  # why a language is not fine-tuned

    def train(self) -> ModelVersion:
        self._fetch_bases()
        data = self._training_set()
        if not data.pairs:
            raise InputError(NOTHING)
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "model")
            reports = train(
                self._project.source_language,
                data.pairs,
                folder,
                dev=data.dev,
                progress=self._reporter(),
                fine_tuning=self._fine_tuning(data),
            )
            for language, prints in data.fingerprints.items():
                held_out.save_sources_read(folder, language, prints)
            jobs.report(self._job, LEARNING, "Storing the model")
            version = self._store(folder, reports, data)
        shutil.rmtree(self._workspace, ignore_errors=True)
        return version

    def _fetch_bases(self) -> None:
        """What cannot be fine-tuned is noted, and holds up nothing else."""
        project, missing = self._project, tunable.missing_pytorch()
        languages = trainable_languages(project, tunable.without_unattached(project, self._recipe))
        for language, model, obstacle in tunable.bases(project):
            if model is None:
                self._obstacles[language] = obstacle
            elif not self._recipe.minutes:
                self._obstacles[language] = "The run was given no time for it."
            elif missing:
                self._obstacles[language] = missing
            elif language not in languages:
                self._obstacles[language] = "Its text is all from projects that are not attached."
            else:
                progress = download_reporter(self._job, f"the checkpoint of {model}", share=0)
                try:
                    self._bases[language] = checkpoints.obtain(model, progress)
                except ModelError as error:
                    self._obstacles[language] = str(error)

    def _training_set(self) -> TrainingSet:
        jobs.report(self._job, 0, "Reading the translations")
        if not self._bases:
            return TrainingSet.gather(self._project, self._recipe)
        # What was tuned from other models is of no use to resume from.
        saved = self._workspace / f"{'-'.join(str(m.pk) for m in self._bases.values())}.json"
        if saved.exists():
            return TrainingSet.load(saved)
        shutil.rmtree(self._workspace, ignore_errors=True)
        self._job.curves.all().delete()
        recipe = tunable.without_unattached(self._project, self._recipe)
        data = TrainingSet.gather(self._project, recipe)
        self._workspace.mkdir(parents=True)
        data.save(saved)
        return data

    def _fine_tuning(self, data: TrainingSet) -> FineTuning | None:
        def keep_curve(language: str, curve: list[Point]) -> None:
            self._job.curves.update_or_create(language=language, defaults={"points": curve})

        folders = {}
        for language in self._bases.keys() & data.pairs.keys():
            base = self._bases[language]
            # Reports call a model by its folder's name.
            folders[language] = self._workspace / language / Path(base.model.name).name
            checkpoints.copy_to(base, folders[language])
        if not folders:
            return None
        return FineTuning(
            checkpoints=folders,
            minutes=self._recipe.minutes,
            workspace=self._workspace / "state",
            on_curve=keep_curve,
        )

    def _reporter(self) -> Callable[[float, str], None]:
        due = 0.0

        def report(progress: float, step: str) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + REPORT_EVERY
                jobs.report(self._job, LEARNING * progress, step)

        return report

    def _store(
        self, local: Path, reports: dict[str, TrainingReport], data: TrainingSet
    ) -> ModelVersion:
        project, folder = self._project, storage.new_name("models")
        with storage.storing() as stored:
            version = ModelVersion.objects.create(
                project=project,
                number=(project.model_versions.aggregate(last=Max("number"))["last"] or 0) + 1,
                job=self._job,
                languages=list(reports),
                folder=folder,
                files=storage.store_folder(local, folder, stored),
                reports={
                    language: asdict(report)
                    | {"summary": report.summary(), "obstacle": self._obstacles.get(language, "")}
                    for language, report in reports.items()
                },
                tuned_from={
                    language: {"name": base.model.name, "revision": base.model.revision}
                    for language, base in self._bases.items()
                    if (local / language / TUNED).is_dir()
                },
                data=data.parts,
                data_until=datetime.fromisoformat(data.until),
                held_out=data.left_out,
            )
            version.corpora.set(Corpus.objects.filter(pk__in=data.corpora))
        return version


def clear_workspaces() -> None:
    """Deletes this machine's workspaces that no run will resume from."""
    if found := list(settings.DATA.tuning.glob("[0-9]*")):
        may_be_retried = Q(state=JobState.FAILED, finished_at__gt=timezone.now() - KEPT_TO_RETRY)
        runs = Job.objects.filter(Q(state__in=Job.OPEN) | may_be_retried, kind=JobKind.TRAIN)
        wanted = set(map(str, runs.values_list("pk", flat=True)))
        for workspace in found:
            if workspace.name not in wanted:
                shutil.rmtree(workspace, ignore_errors=True)
