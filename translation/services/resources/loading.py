"""Loading what a project translates with. Each process loads a model once."""

from functools import lru_cache

from engine.grammar.loading import grammar_for_pair
from engine.grammar.statements import Grammar
from engine.model.trained import Model
from engine.pipeline import propagation
from engine.pipeline.resources import Resources
from translation.language_names import language_name
from translation.models import ModelVersion, Project
from translation.services.resources.dictionaries import dictionaries_of
from translation.services.resources.termbase import termbase_of
from translation.services.system.storage import local_folder


def resources_for(project: Project, language: str) -> Resources:
    """What the project has for one target language, to build its pipeline from."""
    models = _models(project)
    return Resources(
        project.source_language,
        language,
        model=models.pop(language, None),
        other_models=models,
        grammar=_grammar(project, language),
        termbase=termbase_of(project),
        dictionaries=dictionaries_of(project),
    )


def propagator_for(project: Project) -> propagation.Propagator:
    return propagation.propagator_for(
        project.source_language, _models(project), termbase_of(project), dictionaries_of(project)
    )


def model_for(project: Project, language: str) -> Model | None:
    version = project.models_by_language.get(language)
    return load_model(version, language) if version else None


@lru_cache(maxsize=32)
def load_model(version: ModelVersion, language: str) -> Model:
    return Model.load(local_folder(version.folder, version.files), language)


def _models(project: Project) -> dict[str, Model]:
    return {code: load_model(each, code) for code, each in project.models_by_language.items()}


def _grammar(project: Project, language: str) -> Grammar | None:
    stored = project.grammars.filter(language=language, is_on=True).first()
    if stored is None:
        return None
    name = f"The grammar for {language_name(language)}"
    return grammar_for_pair(stored.text, name, project.source_language, language)
