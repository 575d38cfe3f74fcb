"""The proposers that a project's grammar and dictionaries give."""

from engine.grammar.loading import grammar_for_pair
from engine.proposers.dictionary import DictionaryProposer
from engine.proposers.forest import Proposer
from engine.proposers.grammar import GrammarProposer
from translation.language_names import language_name
from translation.models import Project
from translation.services.resources.dictionaries import lexicon_for
from translation.services.resources.loading import model_for
from translation.services.resources.termbase import termbase_of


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
