"""A folder of pretrained models, each converted for CTranslate2 and pinned to a revision.

A model is put together in `.partial/`, and renamed into place once it has loaded.
"""

import fcntl
import hashlib
import json
import re
import shutil
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from engine.cache_folder import cache_folder
from engine.format_versions import check_format
from engine.neural.catalogue import PIVOT, Route, routes
from engine.neural.conversion import CHECKPOINT_FILES, CONFIG, convert, needed_files, read_json
from engine.neural.errors import DownloadRefused, HubUnreachable, ModelError, UnsupportedModel
from engine.neural.language_names import english_name
from engine.neural.model_files import ModelFiles
from engine.neural.package import MANIFEST, PACKAGE_FILES, WEIGHTS, Package
from engine.neural.runtime import Runtime
from engine.neural.weights import WEIGHT_FILES

Progress = Callable[[int, int], None]  # bytes so far, and in all; it may raise to stop a download
_FORMAT = 1


class InstalledModel(NamedTuple):
    name: str  # on the hub, or that of the folder or archive that it came from
    revision: str  # the hub's commit, or a digest of the files
    licence: str  # as the hub has it; else empty
    from_hub: bool  # if so, `install(name, revision)` fetches it again
    path: Path

    @property
    def key(self) -> str:
        """The same in every store, and safe as a file's name."""
        return self.path.name

    @property
    def size(self) -> int:
        return sum(file.stat().st_size for file in self.path.iterdir())

    def translates(self, source: str, target: str) -> bool:
        return Package(self.path).translates(source, target)


class InstalledRoute(NamedTuple):
    models: tuple[InstalledModel, ...]  # two go through English
    failures: tuple[str, ...]  # a sentence for each better model that could not be had


class ModelStore:
    checkpoint_files = frozenset(CHECKPOINT_FILES)

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or cache_folder("manyways", "models")

    def installed(self) -> list[InstalledModel]:
        """Oldest first."""
        manifests = self.folder.glob(f"[!.]*/{MANIFEST}")
        return [_read(each.parent) for each in sorted(manifests, key=lambda m: m.stat().st_mtime)]

    def get(self, key: str) -> InstalledModel | None:
        return next((model for model in self.installed() if model.key == key), None)

    def find(self, name: str, revision: str | None = None) -> InstalledModel | None:
        """A model of the hub. Without a revision, the one that was installed last."""
        found = [each for each in self.installed() if each.from_hub and each.name == name]
        return next((each for each in reversed(found) if revision in (None, each.revision)), None)

    def remove(self, key: str) -> None:
        if model := self.get(key):
            with self._workspace(key) as workspace:
                model.path.rename(workspace / "removed")

    def obtain(self, name: str, progress: Progress | None = None) -> Package:
        """What `--neural` names: a folder or archive if there is one, else a model of the hub."""
        path = Path(name).expanduser()
        if not path.exists():
            return Package(self.install(name, progress=progress).path)
        if WEIGHTS in _model_files(path).names:
            return Package(path)
        return Package(self.install_files(path).path)

    def install(
        self, name: str, revision: str | None = None, progress: Progress | None = None
    ) -> InstalledModel:
        """Download and convert a model of the hub. One that is here already needs no network."""
        if model := self.find(name, revision):
            return model
        # The hub's client takes a third of a second to import, and is seldom needed.
        repository = import_module("engine.neural.hub").Repository(name, revision)
        key = _key(name, repository.revision)
        with self._workspace(key) as workspace:
            if model := self.get(key):  # another process had the lock
                return model
            files = self._download(repository, workspace, progress)
            model = InstalledModel(
                name, repository.revision, repository.licence, True, self.folder / key
            )
            return self._finish(model, files)

    def install_files(self, path: Path, name: str = "") -> InstalledModel:
        """Install a checkpoint, a CTranslate2 model or an Argos one, from a folder, zip or tar."""
        source, name = _model_files(path), name or path.resolve().name
        wanted = PACKAGE_FILES if WEIGHTS in source.names else self.checkpoint_files
        contents = {each: source.read(each) for each in source.names if each in wanted}
        digest = hashlib.sha256()
        for content in contents.values():
            digest.update(content)
        key = _key(name, digest.hexdigest())
        with self._workspace(key) as workspace:
            if model := self.get(key):
                return model
            files = _subfolder(workspace, "files")
            while contents:
                file_name, content = contents.popitem()
                (files / file_name).write_bytes(content)
            return self._finish(
                InstalledModel(name, digest.hexdigest(), "", False, self.folder / key), files
            )

    def checkpoint(
        self, name: str, revision: str | None = None, progress: Progress | None = None
    ) -> Path:
        """The folder of a model's original files, which fine-tuning starts from.

        `name` is as for `obtain`. A model of the hub is taken at the revision that is installed.
        """
        if (path := Path(name).expanduser()).exists():
            return self._unpacked_checkpoint(path)
        if installed := self.find(name, revision):
            revision = installed.revision
        if revision and (kept := self._checkpoint_folder(name, revision)).exists():
            return kept
        repository = import_module("engine.neural.hub").Repository(name, revision)
        folder = self._checkpoint_folder(name, repository.revision)
        with self._workspace(f"checkpoint-{_key(name, repository.revision)}") as workspace:
            if not folder.exists():
                files = self._download(repository, workspace, progress)
                folder.parent.mkdir(parents=True, exist_ok=True)
                files.rename(folder)
        return folder

    def install_best(
        self, source: str, target: str, progress: Progress | None = None
    ) -> InstalledRoute:
        """Install the first of a pair's `routes` that can be had, or raise what went wrong."""
        failures: dict[str, ModelError] = {}
        for route in routes(source, target):
            is_offline = any(isinstance(error, HubUnreachable) for error in failures.values())
            if failures.keys() & route.names or (
                is_offline and not all(map(self.find, route.names))
            ):
                continue
            models = []
            for name, pair in zip(route.names, _pairs(route, source, target), strict=True):
                try:
                    models.append(self.install(name, progress=progress))
                    Package(models[-1].path).instruction(*pair)
                except ModelError as error:
                    failures[name] = error
                    break
            else:
                return InstalledRoute(tuple(models), tuple(map(str, failures.values())))
        if not failures:
            pair_name = f"{english_name(source)} into {english_name(target)}"
            raise UnsupportedModel(f"Manyways knows no open model that translates {pair_name}.")
        is_offline = any(isinstance(error, HubUnreachable) for error in failures.values())
        kind = HubUnreachable if is_offline else DownloadRefused
        raise kind(" ".join(map(str, failures.values())))

    def _download(self, repository: Any, workspace: Path, progress: Progress | None) -> Path:
        name, files = repository.name, _subfolder(workspace, "files")
        if CONFIG not in repository.files:
            raise UnsupportedModel(f"{name} has no {CONFIG}, so it is no translation model.")
        repository.download([CONFIG], files, None)
        repository.download(self._needed_files(name, files, repository.files), files, progress)
        return files

    def _unpacked_checkpoint(self, path: Path) -> Path:
        source = _model_files(path)
        if WEIGHTS in source.names:
            raise UnsupportedModel(
                f"{path} is converted for CTranslate2, and fine-tuning needs the original "
                f"checkpoint, with {' or '.join(WEIGHT_FILES)}."
            )
        wanted = self.checkpoint_files.intersection(source.names)
        if all((path / each).is_file() for each in wanted):
            return path
        name, stamp = path.resolve().name, f"{path.resolve()} {path.stat().st_mtime_ns}"
        digest = hashlib.sha256(stamp.encode()).hexdigest()
        folder = self._checkpoint_folder(name, digest)
        with self._workspace(f"checkpoint-{_key(name, digest)}") as workspace:
            if not folder.exists():
                files = _subfolder(workspace, "files")
                for each in wanted:
                    (files / each).write_bytes(source.read(each))
                folder.parent.mkdir(parents=True, exist_ok=True)
                files.rename(folder)
        return folder

    def _checkpoint_folder(self, name: str, revision: str) -> Path:
        """It ends in the model's own name, by which reports call it."""
        return self.folder / ".checkpoints" / _key(name, revision) / _safe(name.rpartition("/")[2])

    def _finish(self, model: InstalledModel, files: Path) -> InstalledModel:
        package = files
        if not (files / WEIGHTS).exists():
            shutil.rmtree(files.with_name("package"), ignore_errors=True)
            package = _subfolder(files.parent, "package")
            self._convert(model.name, files, package)
        manifest = {"format": _FORMAT, **model._asdict()}
        del manifest["path"]
        (package / MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")
        self._check(package)
        package.rename(model.path)
        return model

    def _needed_files(self, name: str, folder: Path, available: Collection[str]) -> list[str]:
        return needed_files(name, folder, available)

    def _convert(self, name: str, checkpoint: Path, package: Path) -> None:
        convert(name, checkpoint, package)

    def _check(self, package: Path) -> None:
        Runtime(Package(package))

    @contextmanager
    def _workspace(self, key: str) -> Iterator[Path]:
        """A folder for one process at a time. It outlives any failure that may pass, to resume."""
        try:
            partial = _subfolder(self.folder, ".partial")
            with (partial / f"{key}.lock").open("w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                workspace = _subfolder(partial, key)
                try:
                    yield workspace
                except UnsupportedModel:
                    shutil.rmtree(workspace)
                    raise
                shutil.rmtree(workspace)
        except OSError as error:
            raise ModelError(
                f"Models cannot be kept in {self.folder}: {error.strerror}."
            ) from error


def _read(path: Path) -> InstalledModel:
    manifest = read_json(path / MANIFEST)
    check_format(f"The model in {path}", manifest.pop("format"), _FORMAT)
    return InstalledModel(**manifest, path=path)


def _model_files(path: Path) -> ModelFiles:
    weights = (*WEIGHT_FILES, WEIGHTS)
    return ModelFiles(path, weights, f"model ({', '.join(weights[:-1])} or {WEIGHTS})")


def _pairs(route: Route, source: str, target: str) -> list[tuple[str, str]]:
    return [(source, PIVOT), (PIVOT, target)] if route.through_english else [(source, target)]


def _key(name: str, revision: str) -> str:
    return f"{_safe(name)}-{revision[:12]}"


def _safe(name: str) -> str:
    return re.sub(r"[^\w.-]+", "--", name, flags=re.ASCII).strip(".-")[:100] or "model"


def _subfolder(folder: Path, name: str) -> Path:
    (folder / name).mkdir(parents=True, exist_ok=True)
    return folder / name
