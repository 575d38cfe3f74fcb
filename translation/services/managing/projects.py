"""Projects and their languages."""

from collections.abc import Sequence

from django.db import transaction

from engine.errors import InputError
from translation.language_names import find_language, language_name
from translation.models import Project
from translation.services.files.documents import add_targets
from translation.services.resources.free_dictionaries import request_dictionaries
from translation.services.resources.neural_setup import request_models
from translation.services.system import locks
from translation.services.system.locks import Lock
from translation.services.targets import lock_project_segments


@transaction.atomic
def create_project(
    name: str,
    source_language: str,
    target_languages: Sequence[str],
    *,
    download_models: bool = False,
    install_dictionaries: bool = False,
) -> Project:
    source = find_language(source_language)
    targets = list(dict.fromkeys(find_language(label) for label in target_languages))
    if not targets:
        raise InputError("A project needs at least one target language.")
    if source in targets:
        raise InputError(f"{language_name(source)} cannot be both the source and a target.")
    project = Project.objects.create(name=name, source_language=source, target_languages=targets)
    if download_models:
        request_models(project, targets)
    if install_dictionaries:
        request_dictionaries(project)
    return project


@transaction.atomic
def add_language(project: Project, label: str) -> str:
    language = find_language(label)
    locks.hold(Lock.LANGUAGES, project.pk)  # waits for the documents that are being stored
    project.lock()
    if language in (project.source_language, *project.target_languages):
        raise InputError(f"{project} already has {language_name(language)}.")
    project.target_languages.append(language)
    project.save(update_fields=["target_languages"])
    documents = list(project.documents.select_for_update(no_key=True).order_by("pk"))
    lock_project_segments(project)  # at once, since workers lock across documents
    for document in documents:
        add_targets(document, language)
    return language


def change_settings(project: Project, name: str, skip_review: bool) -> None:
    project.name, project.skip_review = name, skip_review
    project.save(update_fields=["name", "skip_review"])
