"""Backups that a worker takes by itself."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from tests.installation import wait_until
from tests.releases.places import FIRST, connect
from translation.backup import schedule
from translation.backup.archive import reading
from translation.backup.restoring import restore_backup
from translation.models.backup import Backup
from translation.services.system.locks import Lock

NOON = datetime(2027, 3, 10, 12, tzinfo=UTC)


def take():
    backup = schedule.request_backup()
    schedule.take_if_due()
    backup.refresh_from_db()
    return backup


@pytest.mark.parametrize(
    ("frequency", "hour", "hours_ago", "error", "is_due"),
    [
        ("never", 2, 999, "", False),
        ("daily", 2, 9.9, "", False),  # today's
        ("daily", 2, 10.1, "", True),
        ("daily", 12, 1, "", True),
        ("daily", 13, 22.9, "", False),  # yesterday's, and it is not time yet
        ("daily", 13, 23.1, "", True),  # yesterday's was missed
        ("weekly", 2, 6 * 24 + 9.9, "", False),
        ("weekly", 2, 7 * 24 + 9.9, "", True),
        ("daily", 2, 0.5, "No room.", False),
        ("daily", 2, 1.5, "No room.", True),
    ],
)
def test_when_one_is_due(db, frequency, hour, hours_ago, error, is_due):
    schedule.change(frequency, hour, keep=3)
    then = NOON - timedelta(hours=hours_ago)
    Backup.objects.create(created_at=then, finished_at=then, error=error)
    assert schedule.is_due(NOON) == is_due


def test_a_worker_takes_them_and_keeps_the_last_few(new_place, settings, tmp_path, monkeypatch):
    settings.BACKUPS = folder = tmp_path / "backups"
    with new_place() as place:
        restore_backup(FIRST / "backup.zip", place)
        schedule.change("daily", 2, keep=2)
        schedule.start_if_due()
        first = wait_until(schedule.whole_backups().first)
        wait_until(lambda: not schedule._taking.locked())
        assert not schedule.is_due(first.created_at)
        assert Path(first.place).stat().st_mode & 0o777 == 0o600
        (folder / "someone else's.zip").touch()
        second = take()

        with monkeypatch.context() as patch:
            patch.setattr(schedule, "KEPT_FREE", 2**62)
            assert "it would fill the disk" in take().error
        assert list(schedule.whole_backups()) == [second, first]

        killed = Backup.objects.create(attempts=1)
        with connect() as other_worker:
            other_worker.execute("SELECT pg_advisory_lock(%s, 0)", [Lock.BACKUP.value])
            assert take().state == "running"
            other_worker.execute("SELECT pg_advisory_unlock_all()")
        assert (take(), list(Backup.objects.all())) == (killed, [killed, second])
        assert {path.name for path in folder.iterdir()} == {
            *map(str, (killed, second)),
            "someone else's.zip",
        }
        with reading(folder / str(killed)) as archive:
            archive.verify()

        Backup.objects.create(attempts=schedule.MOST_ATTEMPTS)
        assert take().error == "It was cut short 3 times."
    with new_place() as copy:
        restore_backup(folder / str(killed), copy)
        assert (schedule.current().keep, Backup.objects.count()) == (2, 0)
