"""Keeping the original files of pretrained models, from which fine-tuning starts.

A model that came as files has them stored at once. One of the hub is fetched again when it is
first tuned, since its checkpoint is four times as large as what drafts.
"""

import os
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.core.files.storage import default_storage

from engine.neural.conversion import needed_files
from engine.neural.errors import ModelError
from engine.neural.store import ModelStore, Progress
from translation.models.neural import Checkpoint, PretrainedModel
from translation.services.system import locks, storage
from translation.services.system.locks import Lock


def can_be_had(model: PretrainedModel) -> bool:
    return model.from_hub or Checkpoint.objects.filter(model=model).exists()


def obtain(model: PretrainedModel, progress: Progress) -> Checkpoint:
    """Raises `ModelError`."""
    if stored := _whole(model):
        return stored
    if not model.from_hub:
        raise ModelError(f"The checkpoint of {model} has gone. Install the model again.")
    with locks.held(Lock.PRETRAINED):
        if stored := _whole(model):  # another project's run has fetched it meanwhile
            return stored
        downloads = ModelStore(settings.DATA.downloads)
        fetched = downloads.checkpoint(model.name, model.revision, progress)
        stored = _store(model, fetched)
        shutil.rmtree(fetched.parent)
        return stored


def keep(model: PretrainedModel, path: Path) -> None:
    """Stores the checkpoint in the folder or archive that a model was installed from."""
    if not _whole(model):
        with tempfile.TemporaryDirectory() as scratch:
            _store(model, ModelStore(Path(scratch)).checkpoint(str(path.resolve())))


def remove(model: PretrainedModel) -> None:
    for stored in Checkpoint.objects.filter(model=model):
        storage.delete_on_commit(stored.folder)
        stored.delete()


def copy_to(stored: Checkpoint, folder: Path) -> None:
    """A run needs a copy of its own, which no cache drops and no admin removes."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    _link(storage.local_folder(stored.folder, stored.files), stored.files, folder)


def _store(model: PretrainedModel, folder: Path) -> Checkpoint:
    names = needed_files(model.name, folder, {path.name for path in folder.iterdir()})
    with tempfile.TemporaryDirectory() as needed, storage.storing() as stored:
        _link(folder, names, Path(needed))
        remove(model)
        name = storage.new_name("checkpoints")
        return Checkpoint.objects.create(
            model=model,
            folder=name,
            files=storage.store_folder(Path(needed), name, stored),
            size=sum((folder / each).stat().st_size for each in names),
        )


def _whole(model: PretrainedModel) -> Checkpoint | None:
    """None after a restore that went without its files."""
    stored = Checkpoint.objects.filter(model=model).first()
    if stored and all(default_storage.exists(f"{stored.folder}/{each}") for each in stored.files):
        return stored
    return None


def _link(source: Path, names: Iterable[str], destination: Path) -> None:
    for name in names:
        try:
            os.link((source / name).resolve(), destination / name)
        except OSError:  # another file system
            shutil.copyfile(source / name, destination / name)
