"""The installation's encoder, which links words to their translations in every project."""

import logging

from django.conf import settings
from django.db import transaction

from engine.errors import InputError
from engine.neural.encoder import DEFAULT_ENCODER, Encoder, load_encoder
from engine.neural.encoder_store import EncoderStore
from engine.neural.errors import ModelError
from translation.models import Document, Job, JobKind, Project
from translation.models.neural import PretrainedEncoder
from translation.services.resources import pretrained
from translation.services.resources.neural import folder_of
from translation.services.resources.neural_setup import download_reporter
from translation.services.system import jobs, locks, storage
from translation.services.system.job_arguments import InstallEncoder
from translation.services.system.locks import Lock
from translation.services.targets import want_new_drafts

log = logging.getLogger(__name__)

MEGABYTES, LICENCE = 480, "Apache-2.0"  # of the download


def installed_encoder() -> PretrainedEncoder | None:
    return PretrainedEncoder.objects.first()


def last_job() -> Job | None:
    return Job.objects.filter(kind=JobKind.ENCODER).order_by("pk").last()


def loaded_encoder() -> Encoder | None:
    """For workers only, since it takes much memory. Drafting goes on without one that is broken."""
    stored = installed_encoder()
    if stored is None:
        load_encoder.cache_clear()
        return None
    try:
        return load_encoder(folder_of(stored))
    except (ModelError, OSError) as error:
        log.warning("Drafting without the encoder: %s", error)
        return None


@transaction.atomic
def request_encoder(project: Project) -> Job:
    """Queues the download. It serves all projects; `project` is the one whose job it is."""
    earlier = Job.objects.filter(kind=JobKind.ENCODER)
    if earlier.filter(state__in=Job.OPEN).exists():
        raise InputError("The encoder is already being installed.")
    earlier.exclude(state__in=Job.OPEN).delete()
    return jobs.enqueue(project, InstallEncoder())


def run_install(job: Job) -> None:
    """If the files of an installed one have gone, the same revision is fetched again."""
    jobs.report(job, 0, "Looking for the encoder")
    with locks.held(Lock.PRETRAINED):
        stored = installed_encoder() or PretrainedEncoder()
        if not (stored.pk and pretrained.is_whole(stored)):
            downloads = EncoderStore(settings.DATA.downloads)
            progress = download_reporter(job, "the encoder")
            fetched = downloads.install(DEFAULT_ENCODER, stored.revision or None, progress)
            pretrained.store(fetched, stored)
            downloads.remove(fetched.key)
    _redraft_all()


def remove_encoder() -> None:
    """Untouched drafts are made again without it."""
    with transaction.atomic():
        stored = installed_encoder()
        if stored is None:
            return
        storage.delete_on_commit(stored.folder)
        stored.delete()
    _redraft_all()


def _redraft_all() -> None:
    for project in Project.objects.filter(pk__in=Document.objects.values("project")):
        want_new_drafts(project)
