"""The parts of a project's translator that are slow to build, kept by each process."""

from functools import lru_cache

from engine.grammar.loading import grammar_for_pair
from engine.inference.knowledge import Knowledge
from engine.learning.model import Model
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.termbase import Termbase
from engine.proposers.dictionary import DictionaryProposer
from engine.proposers.forest import Proposer
from engine.proposers.grammar import GrammarProposer
from translation.language_names import language_name
from translation.models import ModelVersion, Project
from translation.services.resources.dictionaries import dictionaries_of, lexicon_for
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


def proposers_for(project: Project, language: str) -> list[Proposer]:
    """The grammar and the dictionaries. A dictionary with no model or grammar makes no draft."""
    model, lexicon = model_for(project, language), lexicon_for(project, language)
    stored = project.grammars.filter(language=language, is_on=True).first()
    proposers: list[Proposer] = []
    if lexicon and (model or stored):
        proposers.append(DictionaryProposer(lexicon, model))
    if stored:
        name = f"The grammar for {language_name(language)}"
        grammar = grammar_for_pair(stored.text, name, project.source_language, language)
        proposers.append(GrammarProposer(grammar, termbase_of(project), lexicon))
    return proposers


@lru_cache(maxsize=8)
def _knowledge(
    language: str,
    version: ModelVersion | None,
    termbase: Termbase,
    dictionaries: tuple[Dictionary, ...],
) -> Knowledge:
    models = {code: load_model(version, code) for code in version.languages} if version else {}
    return Knowledge(language, models=models, termbase=termbase, dictionaries=dictionaries)
