"""Connecting a project to a repository, choosing its files, and asking for a sync."""

import re
import shutil
from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q
from django.utils import timezone

from engine.errors import InputError
from translation.formats.documents.layouts import Mask, mask_for
from translation.git.hosts import HOSTS
from translation.git.remotes import Address, check_branch, new_deploy_key
from translation.git.running import HostKeyChanged
from translation.git.signatures import new_secret
from translation.models import Job, Project, User
from translation.models.repository import Repository, TrackedFile
from translation.services.system import jobs
from translation.services.system.job_arguments import SyncRepository
from translation.services.system.secrets import sealed

USUAL_MINUTES = 15
_WORKFLOWS = re.compile(r"\.(github|gitea|forgejo)/workflows/", re.IGNORECASE)


def repository_of(project: Project) -> Repository | None:
    return Repository.objects.filter(project=project).first()


@transaction.atomic
def connect(
    project: Project,
    user: User,
    address: str,
    branch: str = "",
    own_branch: str = "manyways",
    token: str = "",
    host: str = "",
    minutes: int = USUAL_MINUTES,
) -> Repository:
    """Makes or changes the connection, and looks at the repository.

    Without a `token` the stored one stands, but it is never sent to a new address. Without a
    `branch`, the first sync takes the repository's default one.
    """
    Address.parse(address)
    if check_branch(own_branch) == (branch and check_branch(branch)):
        raise InputError("Translations go to a branch of their own, so name another.")
    if not all("!" <= character <= "~" for character in token):
        raise InputError("A token has no spaces, and no letters but those of ASCII.")
    project.lock()
    repository = repository_of(project) or _new_repository(project)
    if token or address != repository.address:
        repository.encrypted_token = sealed(token)
    if host and (host not in HOSTS or not repository.encrypted_token):
        raise InputError("To open pull requests, choose GitHub, GitLab or Gitea, and give a token.")
    if address != repository.address or repository.error == HostKeyChanged.MESSAGE:
        repository.host_key = ""
    repository.address, repository.branch, repository.own_branch = address, branch, own_branch
    repository.host, repository.minutes, repository.user = host, minutes, user
    repository.save()
    request_sync(repository)
    return repository


@transaction.atomic
def disconnect(repository: Repository) -> None:
    """The documents and their translations stay."""
    folder = clone_folder(repository)
    repository.delete()
    transaction.on_commit(lambda: shutil.rmtree(folder, ignore_errors=True))


def renew_secret(repository: Repository) -> str:
    """Returns a new secret for the host's webhook. It is never shown again."""
    secret = new_secret()
    Repository.objects.filter(pk=repository.pk).update(encrypted_secret=sealed(secret))
    return secret


@transaction.atomic
def track(repository: Repository, masks: Mapping[str, str]) -> Job:
    """Follows these source files, each with the mask of its translations or else the usual."""
    repository.project.lock()
    taken = {each.mask: each.path for each in repository.files.exclude(path__in=masks)}
    for path, given in masks.items():
        pattern = given or mask_for(path, repository.project.source_language).pattern
        _check_mask(path, Mask(pattern))
        if taken.setdefault(pattern, path) != path:
            raise InputError(f"{taken[pattern]} already has the mask {pattern}.")
        file = repository.files.filter(path=path).first() or TrackedFile(
            repository=repository, path=path
        )
        if file.mask != pattern:
            file.mask, file.taken, file.written = pattern, {}, {}
            file.save()
    repository.proposed = [each for each in repository.proposed if each[0] not in masks]
    repository.save(update_fields=["proposed"])
    return request_sync(repository)


@transaction.atomic
def untrack(file: TrackedFile) -> None:
    """Its document stays."""
    request_sync(file.repository)
    file.delete()


def request_sync(repository: Repository) -> Job:
    return jobs.enqueue(repository.project, SyncRepository())


def request_due_syncs() -> None:
    """Each machine that syncs calls this in turn, and tidies its own clones."""
    clear_clones()
    now = timezone.now()
    is_due = Q(tried_at=None) | Q(tried_at__lte=now - F("minutes") * timedelta(minutes=1))
    for repository in Repository.objects.filter(is_due, minutes__gt=0, project__archived_at=None):
        request_sync(repository)


def clone_folder(repository: Repository) -> Path:
    return _clones() / f"{repository.pk}.git"


def clear_clones() -> None:
    """Removes this machine's clones of repositories that are no longer connected."""
    present = list(_clones().glob("*.git"))  # before the query, so that none can be newer
    wanted = set(map(clone_folder, Repository.objects.only("pk"))) if present else set()
    for folder in set(present) - wanted:
        shutil.rmtree(folder, ignore_errors=True)


def _clones() -> Path:
    return settings.DATA.root / "cache" / "repositories"


def _check_mask(path: str, mask: Mask) -> None:
    if mask.is_one_file and mask.pattern != path:
        raise InputError(f"The mask {mask.pattern} needs one * for the language.")
    if _WORKFLOWS.match(mask.pattern):
        raise InputError(f"The mask {mask.pattern} names files that the host would run.")


def _new_repository(project: Project) -> Repository:
    private, public = new_deploy_key()
    return Repository(project=project, encrypted_private_key=sealed(private), public_key=public)
