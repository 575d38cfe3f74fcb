"""Projects and their languages."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Max

from engine.errors import InputError
from translation.language_names import find_language, language_list, language_name
from translation.models import DONE, UNTOUCHED, Cause, Document, Project, State, Target, User
from translation.models.deletion import Deletion
from translation.models.document_version import SourceChange
from translation.models.memory import Memory, MemoryUnit
from translation.models.project import Analysis, Assignment
from translation.services.files.documents import (
    add_targets,
    insert_language,
    needs_segment_locks,
    sources_in,
)
from translation.services.files.former_targets import follow_source
from translation.services.files.segment_rows import announce_targets
from translation.services.managing import libraries
from translation.services.resources.dictionaries import usable_dictionaries
from translation.services.resources.free_dictionaries import request_dictionaries
from translation.services.resources.memory_upkeep import readers_of
from translation.services.resources.neural_setup import request_models
from translation.services.revising.turns import keep_effort
from translation.services.system import audit, job_progress, jobs, locks, trash
from translation.services.system.locks import Lock
from translation.services.targets import lock_project_segments, lock_segments_in, want_new_drafts


@transaction.atomic
def create_project(
    name: str,
    source_language: str,
    target_languages: Sequence[str],
    *,
    download_models: bool = False,
    install_dictionaries: bool = False,
    client: str = "",
    is_library: bool = False,
    template: Project | None = None,
) -> Project:
    source = find_language(source_language)
    targets = list(dict.fromkeys(find_language(label) for label in target_languages))
    if not targets:
        raise InputError("A project needs at least one target language.")
    if source in targets:
        raise InputError(f"{language_name(source)} cannot be both the source and a target.")
    project = Project.objects.create(
        name=name, source_language=source, target_languages=targets, is_library=is_library
    )
    libraries.set_client(project, client)
    if template:
        libraries.copy_setup(project, template)
    served = set(project.neural_uses.values_list("language", flat=True))
    if download_models and (lacking := [code for code in targets if code not in served]):
        request_models(project, lacking)
    if install_dictionaries and not usable_dictionaries(project):
        request_dictionaries(project)
    audit.record(project, "Made the project.")
    return project


@transaction.atomic
def add_language(project: Project, label: str) -> str:
    """Revisors go on meanwhile, but in documents to which the language brings forms or texts."""
    documents = _lock_documents(project)
    language = new_language(project, label)
    sources = {
        d: sources_in(d, language) for d in job_progress.each(documents, "Reading documents")
    }
    lock_segments_in([each for each in documents if needs_segment_locks(each, sources[each])])
    project.target_languages.append(language)
    project.save(update_fields=["target_languages"])
    written = []
    for document in job_progress.each(documents, "Storing documents"):
        written += insert_language(document, language, sources.pop(document))
    if documents:
        announce_targets(project, written, sum(each.segment_count for each in documents))
    audit.record(project, f"Added {language_name(language)}.")
    return language


def new_language(project: Project, label: str) -> str:
    """The code of a language that the project does not have yet."""
    language = find_language(label)
    if language in (project.source_language, *project.target_languages):
        raise InputError(f"{project} already has {language_name(language)}.")
    return language


class Contents(NamedTuple):
    """What would go with a language or a project."""

    documents: int
    worked_on: int  # targets that a person wrote or that came translated
    confirmed: int
    memory_units: int
    concepts: int


def contents_of(project: Project, language: str = "") -> Contents:
    """A language's memory entries and terms stay, so only a whole project's are counted."""
    targets = Target.objects.filter(document__project=project)
    targets = targets.filter(language=language) if language else targets
    return Contents(
        project.documents.count(),
        targets.exclude(state__in=UNTOUCHED).count(),
        targets.filter(state__in=DONE).count(),
        0 if language else MemoryUnit.objects.filter(memory__project=project).count(),
        0 if language else project.concepts.count(),
    )


@transaction.atomic
def remove_language(project: Project, language: str, user: User) -> Deletion | None:
    """Deletes a language's targets. Its terms, memory and what was settled in it stay."""
    lock_everything(project)
    if project.target_languages == [language]:
        raise InputError("A project needs at least one target language.")
    if language not in project.target_languages:
        raise InputError(f"{project} is not translated into {language_name(language)}.")
    place = project.target_languages.index(language)
    project.target_languages.remove(language)
    project.save(update_fields=["target_languages"])
    own = {"document__project": project, "language": language}
    keep_effort(Target.objects.filter(**own))
    inferred = project.decisions.filter(language=language, stated=False)
    last_change = SourceChange.objects.aggregate(last=Max("pk"))["last"] or 0
    deletion = trash.delete(
        *(project, user, "language", language_name(language), inferred),
        *(model.objects.filter(**own) for model in (Target, Assignment, Analysis)),
        project.neural_uses.filter(language=language),
        language=language,
        place=place,
        last_change=last_change,
    )
    want_new_drafts(project)  # which its confirmed texts may have steered
    return deletion


def return_language(project: Project, language: str, place: int, last_change: int) -> None:
    """Brings a language's restored targets up to date with the documents. Call under the lock."""
    project.target_languages.insert(place, language)
    project.save(update_fields=["target_languages"])
    changed = SourceChange.objects.filter(pk__gt=last_change).values("segment")
    stale = Target.objects.filter(document__project=project, language=language, segment__in=changed)
    for target in stale.select_related("segment"):
        follow_source(
            target, "", State.EMPTY, None, Cause.SOURCE_CHANGED
        )  # its text stays in its history
    for document in project.documents.all():
        add_targets(document, language)


def fit_languages(project: Project, document_id: int) -> None:
    """Gives a restored document the languages that the project has got since it was deleted."""
    document = project.documents.get(pk=document_id)
    present = set(document.targets.values_list("language", flat=True))
    if removed := sorted(present - set(project.target_languages)):
        raise InputError(f"{document} has {language_list(removed)}. Restore or add that first.")
    for language in project.target_languages:
        if language not in present:
            add_targets(document, language)


@transaction.atomic
def delete_project(project: Project, user: User) -> Deletion | None:
    lock_everything(project)
    if borrowers := Project.objects.filter(model__project=project).exclude(pk=project.pk):
        names = ", ".join(each.name for each in borrowers)
        raise InputError(f"This project's model is in use in {names}. Choose another there first.")
    if attached := project.attached_to.first():
        raise InputError(f"{attached.project} uses {attached}. Detach it there first.")
    memory = Memory.objects.filter(project=project).first()
    readers = [each for each in readers_of(memory) if each != project] if memory else []
    for job in project.jobs.filter(kind__in=jobs.OPTIONAL):
        jobs.cancel(job)
    deletion = trash.delete(
        None, user, "project", project.name, Project.objects.filter(pk=project.pk), id=project.pk
    )
    for reader in readers:
        want_new_drafts(reader)
    return deletion


def lock_everything(project: Project) -> list[Document]:
    """Locks a project, its documents and their segments. Returns the documents."""
    documents = _lock_documents(project)
    lock_project_segments(project)  # at once, since workers lock across documents
    return documents


def _lock_documents(project: Project) -> list[Document]:
    locks.hold(Lock.LANGUAGES, project.pk)  # waits for the documents that are being stored
    project.lock()
    return list(project.documents.select_for_update(no_key=True).order_by("pk"))


def change_settings(
    project: Project, name: str, skip_review: bool, pass_mark: float | None = None
) -> None:
    given = {"name": name, "skip_review": skip_review, "pass_mark": pass_mark}
    for setting, value in given.items():
        if value is not None and value != (before := getattr(project, setting)):
            setattr(project, setting, value)
            project.save(update_fields=[setting])
            audit.record(
                project, f"Changed “{setting.replace('_', ' ')}” from {before} to {value}."
            )
