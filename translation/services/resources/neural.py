"""Giving out the neural model that a project uses for a language: stock, or fine-tuned."""

from collections.abc import Sequence
from pathlib import Path

from django.conf import settings
from django.db.models import QuerySet

from engine.neural.package import TUNED
from translation.model_server.client import RemoteModel
from translation.model_server.messages import ModelSpec
from translation.models import ModelVersion, Project
from translation.models.neural import NeuralUse, StoredModel
from translation.prepared import prepared_objects
from translation.services.system.storage import is_at_hand, local_folder


def neural_model_for(project: Project, language: str, *, quick: bool = False) -> RemoteModel | None:
    """The language's Generator, Scorer and Completer, if it has a model that works.

    Calling it needs no database. Ask for `quick` where a person waits: see `RemoteModel`.
    """
    use = neural_use(project, language)
    if use and quick and settings.BUCKET and not _is_at_hand(project, use):
        return None
    return remote_model(project, use, quick=quick) if use and not use.run_error else None


def neural_use(project: Project, language: str) -> NeuralUse | None:
    """None until the language's model is installed."""
    uses = (use for use in neural_uses(project) if use.language == language and use.model)
    return next(uses, None)


@prepared_objects("model", "into_english", "job")
def neural_uses(project: Project) -> QuerySet[NeuralUse]:
    return NeuralUse.objects.filter(project=project)


def tuned_version(project: Project, use: NeuralUse) -> ModelVersion | None:
    """The version in use, if it has a fine-tuned model to stand in for the language's stock one."""
    version = project.models_by_language.get(use.language)
    return version if version and is_tuned_from(version, use) else None


def is_tuned_from(version: ModelVersion, use: NeuralUse) -> bool:
    """An admin who chooses another pretrained model gets that, and not one tuned from the last."""
    base = version.tuned_from.get(use.language, {})
    return [model.revision for model in use.route] == [base.get("revision")]


def neural_name(project: Project, use: NeuralUse) -> str:
    """What drafts the language, as pages name it."""
    if version := tuned_version(project, use):
        return f"{use}, fine-tuned in {version.name_in(project)}"
    return str(use)


def remote_model(project: Project, use: NeuralUse, *, quick: bool = False) -> RemoteModel:
    folders: tuple[Path, ...]
    if version := tuned_version(project, use):
        folders = (local_folder(version.folder, version.files) / use.language / TUNED,)
    else:
        folders = tuple(map(folder_of, use.route))
    return RemoteModel(ModelSpec(folders, project.source_language, use.language), quick)


def _is_at_hand(project: Project, use: NeuralUse) -> bool:
    version = tuned_version(project, use)
    stored: Sequence[ModelVersion | StoredModel] = [version] if version else use.route
    return all(is_at_hand(each.folder, each.files) for each in stored)


def folder_of(model: StoredModel) -> Path:
    return local_folder(model.folder, model.files)
