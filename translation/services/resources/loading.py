"""Loading a project's trained models, once for each process."""

from functools import lru_cache

from engine.inference.knowledge import Knowledge
from engine.learning.model import Model
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.termbase import Termbase
from translation.models import ModelVersion, Project
from translation.services.resources.dictionaries import dictionaries_of
from translation.services.resources.termbase import termbase_of
from translation.services.system.storage import local_folder


def model_for(project: Project, language: str) -> Model | None:
    if project.model is None or language not in project.model.languages:
        return None
    return load_model(project.model, language)


@lru_cache(maxsize=32)
def load_model(version: ModelVersion, language: str) -> Model:
    return Model.load(local_folder(version.folder, version.files), language)


def knowledge_for(project: Project) -> Knowledge:
    termbase, dictionaries = termbase_of(project), dictionaries_of(project)
    return _knowledge(project.source_language, project.model, termbase, dictionaries)


@lru_cache(maxsize=8)
def _knowledge(
    language: str,
    version: ModelVersion | None,
    termbase: Termbase,
    dictionaries: tuple[Dictionary, ...],
) -> Knowledge:
    models = {code: load_model(version, code) for code in version.languages} if version else {}
    return Knowledge(language, models=models, termbase=termbase, dictionaries=dictionaries)
