"""Backups that a worker takes, on a schedule or when an admin asks. Only the last few are kept.

Each is a row. A lock that dies with its worker lets one machine take it, and another after a kill.
"""

import logging
import threading
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from engine.errors import InputError
from translation.backup import places
from translation.backup.failures import in_one_sentence
from translation.backup.taking import take_backup
from translation.models.backup import Backup, BackupSchedule, Frequency
from translation.services.system import audit, locks, space, storage
from translation.services.system.locks import Lock

log = logging.getLogger(__name__)

DAYS = {Frequency.DAILY.value: 1, Frequency.WEEKLY.value: 7}
AFTER_A_FAILURE = timedelta(hours=1)
MOST_ATTEMPTS, MOST_KEPT = 3, 365
KEPT_FREE = 2 * space.RESERVE  # so that a backup never stops people's work
_taking = threading.Lock()


def current() -> BackupSchedule:
    return BackupSchedule.objects.first() or BackupSchedule()


def change(frequency: str, hour: int, keep: int) -> None:
    """Surplus backups go after the next one has been taken."""
    values = {"frequency": frequency, "hour": hour, "keep": keep}
    BackupSchedule.objects.update_or_create(pk=1, defaults=values)
    audit.record(None, f"Set the schedule of backups: {frequency}, at {hour}:00 UTC, keep {keep}.")


def folder() -> str:
    """Where they go: MANYWAYS_BACKUPS, or else beside the stored files."""
    return str(settings.BACKUPS or f"{storage.place()}/{storage.BACKUPS}")


def whole_backups() -> QuerySet[Backup]:
    """The newest first."""
    return Backup.objects.filter(finished_at__isnull=False, error="")


def request_backup() -> Backup:
    if waiting := _unfinished():
        return waiting
    audit.record(None, "Asked for a backup.")
    return Backup.objects.create()


def is_due(now: datetime) -> bool:
    """One that was missed while Manyways was stopped is made up for."""
    schedule = current()
    if schedule.frequency not in DAYS:
        return False
    today = now.replace(hour=schedule.hour, minute=0, second=0, microsecond=0)
    since = today - timedelta(days=DAYS[schedule.frequency] - (today <= now))
    failures = Backup.objects.exclude(error="").filter(finished_at__gt=now - AFTER_A_FAILURE)
    return not (whole_backups().filter(created_at__gte=since).exists() or failures.exists())


def start_if_due() -> None:
    """Takes it in a thread of its own, so that it waits for no job and no job for it."""

    def take() -> None:
        try:
            with closing(connection):
                take_if_due()
        except DatabaseError as error:
            log.warning("The backup was cut short: %s", error)
        finally:
            _taking.release()

    if (_unfinished() or is_due(timezone.now())) and _taking.acquire(blocking=False):
        threading.Thread(target=take, daemon=True).start()


def take_if_due() -> None:
    with locks.if_free(Lock.BACKUP) as is_ours:
        if is_ours and (_unfinished() or is_due(timezone.now())):
            backup = _unfinished() or Backup.objects.create()
            backup.error = _attempt(backup)
            backup.finished_at = timezone.now()
            backup.save()
            Backup.objects.exclude(error="").exclude(pk=backup.pk).delete()
            if not backup.error:
                _drop_surplus()


def _unfinished() -> Backup | None:
    return Backup.objects.filter(finished_at=None).last()


def _attempt(backup: Backup) -> str:
    """Returns why it failed, if it did."""
    if backup.attempts >= MOST_ATTEMPTS:
        return f"It was cut short {MOST_ATTEMPTS} times."
    backup.attempts, backup.place = backup.attempts + 1, f"{folder()}/{backup}"
    backup.save()
    place = places.place_of(backup.place)
    try:
        with in_one_sentence(f"No backup was written to {place}"):
            if isinstance(place, Path):
                place.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            take_backup(place, settings.DATA, keep_free=KEPT_FREE)
            backup.size = places.size_of(place)
    except InputError as error:
        return str(error)
    except Exception as error:
        log.exception("The backup failed")
        return f"Something went wrong ({type(error).__name__}); see the log."
    return ""


def _drop_surplus() -> None:
    """Deletes only files that a row names. One that will not go is tried again next time."""
    for backup in whole_backups()[current().keep :]:
        try:
            places.remove(places.place_of(backup.place))
        except (OSError, storage.StorageAway) as error:
            log.warning("%s could not be deleted: %s", backup.place, error)
        else:
            backup.delete()
