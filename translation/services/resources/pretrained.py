"""The installation's pretrained models: one copy of each in the storage, shared by all projects."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Q, QuerySet

from engine.neural.conversion import PROMPTS
from engine.neural.errors import ModelError, UnsupportedModel
from engine.neural.package import WEIGHTS, Package
from engine.neural.store import InstalledModel, ModelStore, Progress
from translation.models import Project
from translation.models.neural import NeuralUse, PretrainedModel, StoredModel
from translation.services.resources import checkpoints
from translation.services.resources.neural import folder_of
from translation.services.system import locks, storage
from translation.services.system.locks import Lock
from translation.services.targets import want_new_drafts


class BestRoute(NamedTuple):
    models: list[PretrainedModel]  # two go through English
    passed_over: str  # why better ones could not be had


def install_best(source: str, target: str, progress: Progress) -> BestRoute:
    """Installs the best model of the catalogue that can be had, or raises `ModelError`.

    Failing that, a model that an admin has installed for the very pair will do.
    """
    with _downloads() as downloads:
        try:
            models, failures = downloads.install_best(source, target, progress)
        except ModelError as error:
            if own := [each for each in _whole_models() if names_pair(each, source, target)]:
                return BestRoute(own[-1:], str(error))
            raise
        return BestRoute([downloads.keep(each) for each in models], " ".join(failures))


def install_named(name: str, progress: Progress) -> PretrainedModel:
    """Installs a model of the hub, as `name` or `name@revision`, or a folder on the server."""
    if name.startswith(("/", "~")):
        return install_files(Path(name).expanduser())
    name, _, revision = name.partition("@")
    with _downloads() as downloads:
        return downloads.keep(downloads.install(name, revision or None, progress))


def install_files(path: Path) -> PretrainedModel:
    """Installs a folder or an archive. The storage gets a copy of its own."""
    with _downloads() as downloads:
        model = downloads.keep(downloads.install_files(path))
        with suppress(UnsupportedModel):  # it came converted
            checkpoints.keep(model, path)
        return model


def translates(model: PretrainedModel, source: str, target: str) -> bool:
    """Reads the model's small files only. One that names no languages is trusted."""
    return is_whole(model) and _package(model).translates(source, target)


def names_pair(model: PretrainedModel, source: str, target: str) -> bool:
    """Whether the model itself says that it translates the pair."""
    if not translates(model, source, target):
        return False
    return PROMPTS in model.files or _package(model).languages() is not None


def is_whole(model: StoredModel) -> bool:
    """False after a restore that went without its files."""
    return all(default_storage.exists(f"{model.folder}/{name}") for name in model.files)


def uses_of(model: PretrainedModel) -> QuerySet[NeuralUse]:
    return NeuralUse.objects.filter(Q(model=model) | Q(into_english=model))


@transaction.atomic
def remove_model(model: PretrainedModel) -> None:
    """Its untouched drafts go with it. Text that someone has worked on stays."""
    for project in Project.objects.filter(pk__in=uses_of(model).values("project")).order_by("pk"):
        want_new_drafts(project)
    uses_of(model).delete()
    checkpoints.remove(model)
    storage.delete_on_commit(model.folder)
    model.delete()


def store(installed: InstalledModel, model: StoredModel) -> None:
    """Copies a download into the storage and saves its row, in place of what the row had."""
    with storage.storing() as stored:
        if model.pk:
            storage.delete_on_commit(model.folder)
        model.name, model.revision = installed.name, installed.revision
        model.folder, model.size = storage.new_name("pretrained"), installed.size
        model.licence, model.from_hub = installed.licence, installed.from_hub
        model.files = storage.store_folder(installed.path, model.folder, stored)
        model.save()


class _Downloads(ModelStore):
    """Where models are fetched and converted, and where a broken download waits to resume.

    It counts the models of the storage as its own, so none is fetched twice.
    """

    def find(self, name: str, revision: str | None = None) -> InstalledModel | None:
        for model in _whole_models(name=name, from_hub=True)[::-1]:
            if revision in (None, model.revision):
                return InstalledModel(name, model.revision, model.licence, True, folder_of(model))
        return super().find(name, revision)

    def keep(self, installed: InstalledModel) -> PretrainedModel:
        """Moves a model into the storage, unless it is there already."""
        identity = {"name": installed.name, "revision": installed.revision}
        model = PretrainedModel.objects.filter(**identity).first() or PretrainedModel(**identity)
        if not (model.pk and is_whole(model)):
            store(installed, model)
        self.remove(installed.key)
        return model


@contextmanager
def _downloads() -> Iterator[_Downloads]:
    """One installation at a time, so that two projects that want one model fetch it once."""
    with locks.held(Lock.PRETRAINED):
        yield _Downloads(settings.DATA.downloads)


def _package(model: PretrainedModel) -> Package:
    """To read what it says of itself, for which a web host need not fetch its weights."""
    weights = [name for name in model.files if name.endswith(WEIGHTS)]
    return Package(storage.local_folder(model.folder, model.files, hollow=weights))


def _whole_models(**conditions: object) -> list[PretrainedModel]:
    """Oldest first."""
    return list(filter(is_whole, PretrainedModel.objects.filter(**conditions).order_by("pk")))
