"""A project's dictionaries. Each is indexed once, on upload, and read from the storage."""

import tempfile
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from django.db import transaction
from django.db.models import QuerySet

from engine.errors import InputError
from engine.lexicon.dictionary import Dictionary as Index
from engine.lexicon.lookup import Answer, HeadwordMatch, Lexicon
from engine.text.codes import escape
from translation import parsing
from translation.formats.documents.segments import printable
from translation.formats.options import ReadOptions
from translation.models import Project, User
from translation.models.attachment import ResourceKind
from translation.models.deletion import Deletion
from translation.models.dictionary import Dictionary
from translation.parsing.readers import index_dictionary
from translation.prepared import prepared_objects
from translation.services.resources.attached import attachments_of, users_of
from translation.services.system import storage, trash
from translation.services.system.stored_files import DICTIONARY_FILE
from translation.services.targets import want_new_drafts

LONGEST_QUERY = 500


def add_dictionary(
    project: Project,
    paths: Sequence[Path],
    source_language: str,
    target_language: str,
    options: ReadOptions | None = None,
) -> Dictionary:
    check_pair(project, source_language, target_language)
    name, pair = ", ".join(path.name for path in paths), (source_language, target_language)
    folder = storage.new_name("dictionaries")
    with tempfile.TemporaryDirectory() as scratch, storage.storing() as stored:
        index = Path(scratch, DICTIONARY_FILE)
        entries = parsing.run(name, index_dictionary, paths, pair, options, index)
        storage.store_folder(Path(scratch), folder, stored)
        _redraft(project)
        return Dictionary.objects.create(
            project=project,
            name=name,
            source_language=source_language,
            target_language=target_language,
            folder=folder,
            entries=entries,
        )


def check_pair(project: Project, source_language: str, target_language: str) -> None:
    pair = {source_language, target_language}
    if len(pair & {project.source_language, *project.target_languages}) != 2:
        raise InputError("A dictionary goes from one of the project's languages into another.")


@transaction.atomic
def delete_dictionary(dictionary: Dictionary, user: User | None = None) -> Deletion | None:
    _redraft(dictionary.project)
    rows = Dictionary.objects.filter(pk=dictionary.pk)
    return trash.delete(dictionary.project, user, "dictionary", dictionary.name, rows)


def usable_dictionaries(project: Project) -> list[Dictionary]:
    """The project's own, then those that are attached to it, in their order."""
    libraries = (each.library for each in attachments_of(project, ResourceKind.DICTIONARIES))
    return [row for owner in (project, *libraries) for row in _stored(owner)]


def dictionaries_of(project: Project) -> tuple[Index, ...]:
    """Returns a project's opened dictionaries.

    The same objects until the dictionaries change, so the result can be a cache's key.
    """
    return tuple(_open(row.folder) for row in usable_dictionaries(project))


def lexicon_for(project: Project, language: str, source_language: str = "") -> Lexicon | None:
    """Returns one look-up over the dictionaries into a language.

    From the project's source language, unless another is named. The oldest leads.
    """
    pair = (source_language or project.source_language, language)
    rows = (
        row
        for row in usable_dictionaries(project)
        if (row.source_language, row.target_language) == pair
    )
    indexes = [_open(row.folder) for row in rows]
    return Lexicon(indexes) if indexes else None


def look_up(project: Project, language: str, typed: str, source_language: str = "") -> Answer:
    lexicon = lexicon_for(project, language, source_language)
    query = escape(printable(typed[:LONGEST_QUERY])).strip()
    return lexicon.look_up(query) if lexicon and query else Answer([], [])


def run_over(project: Project, language: str, text: str) -> list[HeadwordMatch]:
    lexicon = lexicon_for(project, language)
    return lexicon.run_over(text) if lexicon else []


def _redraft(project: Project) -> None:
    for each in sorted(
        [project, *users_of(project, ResourceKind.DICTIONARIES)], key=lambda p: p.pk
    ):
        want_new_drafts(each)


@prepared_objects()
def _stored(project: Project) -> QuerySet[Dictionary]:
    return Dictionary.objects.filter(project=project)


@lru_cache(maxsize=128)
def _open(folder: str) -> Index:
    return Index.open(storage.local_folder(folder, [DICTIONARY_FILE]) / DICTIONARY_FILE)
