"""Undoing a deletion, and taking what has come back to the drafts."""

from django.db import transaction

from engine.errors import InputError
from translation.models import Project
from translation.models.deletion import Deletion
from translation.models.memory import Memory
from translation.services.managing import projects, rates
from translation.services.resources import termbase
from translation.services.resources.memory_upkeep import readers_of, reverse_the_rest
from translation.services.system import trash
from translation.services.targets import want_new_drafts


@transaction.atomic
def restore(deletion: Deletion) -> Project:
    """Returns the project that was restored, or in which something was."""
    project, details = deletion.project, deletion.details
    if project:
        projects.lock_everything(project)
        if details.get("language") in project.target_languages:
            raise InputError(f"{project} has {deletion} again. Remove that first.")
    is_rate = deletion.kind in (rates.OWN_RATE, rates.SHARED_RATE)
    if is_rate:
        rates.keep_rates(project if deletion.kind == rates.OWN_RATE else None)
    trash.put_back(deletion)
    project = project or Project.objects.get(pk=details["id"])
    if is_rate:
        return project
    if deletion.kind == "language":
        projects.return_language(project, **details)
    elif deletion.kind == "document":
        projects.fit_languages(project, details["id"])
    elif deletion.kind in ("concept", "term"):
        termbase.follow_all(project)
    memory = Memory.objects.filter(pk=details.get("memory")).first()
    if memory:
        reverse_the_rest(memory)
    for each in readers_of(memory) if memory else [project]:
        want_new_drafts(each)
    return project
