"""Fetching a public corpus from OPUS for a project that has no translations of its own yet."""

import tempfile
from pathlib import Path

from django.conf import settings
from django.db import transaction

from engine.errors import InputError
from translation.engines import opus
from translation.formats.corpora import read_corpus
from translation.models import Job, JobKind, JobState, Project
from translation.services.learning.corpora import add_corpus, delete_corpus
from translation.services.system import jobs
from translation.services.system.job_arguments import FetchCorpus

_SHARE_OF_DOWNLOAD = 0.8


def on_offer(project: Project, language: str) -> list[opus.Corpus]:
    return opus.list_corpora(project.source_language, language, api=settings.OPUS_API)


def last_fetch(project: Project) -> Job | None:
    return project.jobs.filter(kind=JobKind.FETCH).last()


@transaction.atomic
def start_fetch(project: Project, name: str, language: str, megabytes: int) -> Job:
    project.lock()
    fetches = project.jobs.filter(kind=JobKind.FETCH)
    if fetches.filter(state__in=Job.OPEN).exists():
        raise InputError("A corpus is already being fetched for this project.")
    if project.corpora.filter(name__iexact=_title(name), language=language).exists():
        raise InputError(f"This project already has {name}. Remove it to fetch it anew.")
    fetches.delete()
    return jobs.enqueue(project, FetchCorpus(name=name, language=language, megabytes=megabytes))


def run_fetch(job: Job) -> None:
    wanted = FetchCorpus.of(job)
    project, name, language = job.project, wanted.name, wanted.language
    if project.corpora.filter(name=_title(name), language=language).exists():
        return  # its worker was lost just after storing it
    with tempfile.TemporaryDirectory() as scratch:
        paths = opus.fetch_corpus(
            name,
            project.source_language,
            language,
            Path(scratch),
            size_limit=wanted.megabytes << 20,
            progress=lambda share, step: jobs.report(job, share * _SHARE_OF_DOWNLOAD, step),
            api=settings.OPUS_API,
        )
        jobs.report(job, _SHARE_OF_DOWNLOAD, f"Reading {name}")
        pairs = read_corpus(paths, project.source_language, language)
        corpus = add_corpus(project, _title(name), language, pairs)
    if not Job.objects.filter(pk=job.pk, state=JobState.RUNNING).exists():
        delete_corpus(corpus)  # cancelled while it was being read


def _title(name: str) -> str:
    return f"{name} (OPUS)"
