"""A project's grammars: adding, editing, trying and switching on."""

from itertools import islice
from typing import Any

from django.db import transaction

from engine.errors import InputError
from engine.grammar.loading import grammar_for_pair, has_builtin
from engine.grammar.statements import Grammar, GrammarError, Problem
from engine.grammar.tracing import trace
from engine.languages import base_language
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.codes import escape, plain
from translation.models import Project, User
from translation.models.deletion import Deletion
from translation.models.grammar import StoredGrammar
from translation.services.resources.dictionaries import dictionaries_of, lexicon_for
from translation.services.resources.termbase import termbase_of
from translation.services.system import audit, trash
from translation.services.targets import lock_project_segments, want_new_drafts

LONGEST_TEXT = 1_000_000
READINGS_SHOWN = 4

# By reference, so that a project's additions stay apart and each release's grammar is used.
_ON_THE_BUILTIN = """\
grammar 1 from {source} to {target}
use {source}-{target}

# The line above includes the built-in grammar. Add your own words and rules below.
"""
_FROM_SCRATCH = """\
grammar 1 from {source} to {target}
start S

# A beginning to write over. Before => stands the source, and after it the translation,
# in which 1 and 2 are the translations of the first and the second phrase.
rule S -> NP V => 1 2
    example "the noun verbs = NOUN VERBS"
rule NP -> "the" N => 1
rule N -> "noun" => "NOUN"
rule V -> "verbs" => "VERBS"
"""


def add_grammar(project: Project, language: str) -> StoredGrammar:
    """Adds the pair's built-in grammar if there is one, or else a few rules to start from."""
    builtin = has_builtin(project.source_language, language)
    text = (_ON_THE_BUILTIN if builtin else _FROM_SCRATCH).format(
        source=base_language(project.source_language), target=base_language(language)
    )
    name = "Built-in grammar" if builtin else "Written grammar"
    if untouched := project.grammars.filter(language=language, text=text, is_on=False).first():
        return untouched
    return project.grammars.create(language=language, name=name, text=text)


@transaction.atomic
def switch_grammar(stored: StoredGrammar, on: bool) -> None:
    """Switches a grammar on or off. A language has at most one switched on."""
    if on and not stored.text:
        raise InputError("This grammar has not been learnt yet.")
    want_new_drafts(stored.project)
    siblings = stored.project.grammars.filter(language=stored.language)
    if on:
        read(stored, stored.text)
        list(siblings.select_for_update())
        siblings.update(is_on=False)
    siblings.filter(pk=stored.pk).update(is_on=on)
    stored.is_on = on
    audit.record(stored.project, f"Switched the grammar {stored} {'on' if on else 'off'}.")


@transaction.atomic
def save_grammar(stored: StoredGrammar, name: str, text: str, base: int) -> None:
    """Stores an edit that began at version `base`, provided that the grammar reads."""
    read(stored, text)
    if stored.is_on:
        lock_project_segments(stored.project)  # before the grammar, as `switch_grammar` does
    stored.refresh_from_db(from_queryset=StoredGrammar.objects.select_for_update())
    changed = text != stored.text
    if changed and base != stored.version:
        raise InputError(
            "Someone else has saved this grammar meanwhile. Copy your changes, then reload."
        )
    stored.name, stored.text, stored.version = name, text, stored.version + changed
    stored.save()
    if changed and stored.is_on:
        want_new_drafts(stored.project)
    audit.record(stored.project, f"Changed the grammar {name}.")


@transaction.atomic
def delete_grammar(stored: StoredGrammar, user: User | None = None) -> Deletion | None:
    if stored.is_on:
        want_new_drafts(stored.project)
    rows = StoredGrammar.objects.filter(pk=stored.pk)
    return trash.delete(stored.project, user, "grammar", stored.name, rows)


def read(stored: StoredGrammar, text: str) -> Grammar:
    """Parses a grammar's text, or raises `GrammarError`, which has the problems by line."""
    if len(text) > LONGEST_TEXT:
        raise InputError(f"A grammar can have {LONGEST_TEXT:,} characters at most.")
    return grammar_for_pair(text, "The grammar", stored.project.source_language, stored.language)


def problems_in(stored: StoredGrammar, text: str) -> list[Problem]:
    try:
        read(stored, text)
    except GrammarError as error:
        return error.problems
    except InputError as error:
        return [Problem(1, str(error))]
    return []


def try_sentence(stored: StoredGrammar, text: str, sentence: str) -> dict[str, Any]:
    """The chart word by word and its best readings, under a text that need not be saved."""
    project, grammar, coded = stored.project, read(stored, text), escape(sentence)
    words = termbase_of(project), lexicon_for(project, stored.language)
    traced = trace(grammar, coded, *words)
    resources = Resources(
        project.source_language,
        stored.language,
        grammar=grammar,
        termbase=termbase_of(project),
        dictionaries=dictionaries_of(project),
    )
    chart = build_pipeline(resources).chart(SegmentInput(coded))
    readings = islice(Selection(chart).translations(), READINGS_SHOWN)
    return traced | {"readings": [plain(each) for each in readings]}
