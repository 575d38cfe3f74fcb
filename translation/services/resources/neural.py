"""Giving out the neural model that a project uses for a language."""

from pathlib import Path

from django.db.models import QuerySet

from translation.model_server.client import RemoteModel
from translation.model_server.messages import ModelSpec
from translation.models import Project
from translation.models.neural import NeuralUse, StoredModel
from translation.prepared import prepared_objects
from translation.services.system.storage import local_folder


def neural_model_for(project: Project, language: str, *, quick: bool = False) -> RemoteModel | None:
    """The language's Generator, Scorer and Completer, if it has a model that works.

    Calling it needs no database. Ask for `quick` where a person waits: see `RemoteModel`.
    """
    use = neural_use(project, language)
    return remote_model(project, use, quick=quick) if use and not use.run_error else None


def neural_use(project: Project, language: str) -> NeuralUse | None:
    """None until the language's model is installed."""
    uses = (use for use in neural_uses(project) if use.language == language and use.model)
    return next(uses, None)


@prepared_objects("model", "into_english", "job")
def neural_uses(project: Project) -> QuerySet[NeuralUse]:
    return NeuralUse.objects.filter(project=project)


def remote_model(project: Project, use: NeuralUse, *, quick: bool = False) -> RemoteModel:
    folders = tuple(map(folder_of, use.route))
    return RemoteModel(ModelSpec(folders, project.source_language, use.language), quick)


def folder_of(model: StoredModel) -> Path:
    return local_folder(model.folder, model.files)
