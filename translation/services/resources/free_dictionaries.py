"""Installing FreeDict's dictionaries for a project's languages."""

import tempfile
from functools import cached_property
from itertools import permutations
from pathlib import Path

from django.conf import settings
from django.db import transaction

from engine.errors import InputError
from engine.neural.language_names import short_code
from translation.engines import freedict
from translation.language_names import language_name
from translation.models import Job, JobKind, Project
from translation.services.resources.dictionaries import add_dictionary
from translation.services.system import jobs
from translation.services.system.job_arguments import InstallDictionaries

Pair = tuple[str, str]
_DOWNLOADING = 0.3  # of a dictionary's progress; indexing is the rest


def last_job(project: Project) -> Job | None:
    return project.jobs.filter(kind=JobKind.FREEDICT).last()


def languages_without_dictionary(project: Project) -> list[str]:
    return [target for source, target in _missing(project) if source == project.source_language]


@transaction.atomic
def request_dictionaries(project: Project) -> Job:
    project.lock()
    earlier = project.jobs.filter(kind=JobKind.FREEDICT)
    if earlier.filter(state__in=Job.OPEN).exists():
        raise InputError("Dictionaries are already being installed for this project.")
    earlier.delete()
    return jobs.enqueue(project, InstallDictionaries())


def run_install(job: Job) -> None:
    """Installs what can be had. The job then fails if a target language is left without one."""
    pairs, installer, failures = _missing(job.project), _Installer(job), []
    for number, pair in enumerate(pairs):
        try:
            installer.install(pair, number / len(pairs), 1 / len(pairs))
        except InputError as error:
            if pair[0] == job.project.source_language:
                failures.append(str(error))
    if failures:
        raise InputError(" ".join(dict.fromkeys(failures)))


def _missing(project: Project) -> list[Pair]:
    """From the source first. Those between target languages carry a choice of sense across."""
    source, targets = project.source_language, project.target_languages
    present = set(project.dictionaries.values_list("source_language", "target_language"))
    pairs = [*((source, target) for target in targets), *permutations(targets, 2)]
    return [p for p in pairs if p not in present and short_code(p[0]) != short_code(p[1])]


class _Installer:
    def __init__(self, job: Job) -> None:
        self._job, self._on_system = job, freedict.on_system(settings.DICTD_FOLDER)

    def install(self, pair: Pair, done: float, share: float) -> None:
        job, short = self._job, (short_code(pair[0]), short_code(pair[1]))
        title = " into ".join(map(language_name, pair))
        with tempfile.TemporaryDirectory() as scratch:
            index = self._on_system.get(short) or freedict.fetch(
                self._release(short, title),
                Path(scratch),
                lambda part: jobs.report(
                    job, done + share * _DOWNLOADING * part, f"Fetching {title}"
                ),
            )
            jobs.report(job, done + share * _DOWNLOADING, f"Indexing {title}")
            add_dictionary(job.project, [index], *pair)

    def _release(self, pair: Pair, title: str) -> freedict.Release:
        if isinstance(self._releases, InputError):
            raise InputError(f"FreeDict's list could not be had. {self._releases}")
        if pair not in self._releases:
            raise InputError(f"FreeDict has no dictionary from {title}.")
        return self._releases[pair]

    @cached_property
    def _releases(self) -> dict[Pair, freedict.Release] | InputError:
        """Asked for once, and only if the system lacks a dictionary."""
        try:
            return freedict.list_releases(settings.FREEDICT_API)
        except InputError as error:
            return error
