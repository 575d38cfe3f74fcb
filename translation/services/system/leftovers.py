"""Deleting the stored files that a killed process has left behind."""

import time

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from translation.models import Job
from translation.models.operation import KEPT_FOR, Operation
from translation.services.system import locks, storage, trash
from translation.services.system.locks import Lock
from translation.services.system.stored_files import named_files

SECONDS_BETWEEN_LISTINGS = 600  # of a bucket, where each is paid for
_next_listing = 0.0


def clear_leftovers() -> None:
    """Deletes expired trash and exports, and the unsettled files that no row names.

    Looks only at unsettled files, so a wrong or older database cannot cost any other.
    """
    global _next_listing
    trash.purge_expired()
    _forget_old_operations()
    if settings.BUCKET and time.monotonic() < _next_listing:
        return
    if not storage.unsettled():
        _next_listing = time.monotonic() + SECONDS_BETWEEN_LISTINGS
        return
    with locks.if_free(Lock.STORAGE) as nobody_is_storing:
        if nobody_is_storing and (names := storage.unsettled()):
            named = named_files()
            for name in names:
                if any(each == name or each.startswith(f"{name}/") for each in named):
                    storage.keep(name)
                else:
                    storage.delete(name)


def _forget_old_operations() -> None:
    old = Operation.objects.filter(created_at__lt=timezone.now() - KEPT_FOR)
    for operation in old.exclude(job__state__in=Job.OPEN):
        with transaction.atomic():
            if operation.file:
                storage.delete_on_commit(operation.file)
            operation.delete()
