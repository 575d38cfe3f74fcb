import shutil
from types import SimpleNamespace

import pytest

from engine.errors import InputError
from translation.data_folder import DataFolder
from translation.launcher.ballast import WEIGHT, tend_ballast
from translation.launcher.postgres import Postgres
from translation.services.system import space
from translation.services.system.space import BALLAST, MEGABYTE


@pytest.fixture
def disk(tmp_path, settings, monkeypatch):
    """Has `megabytes` free, less the ballast."""
    folder = settings.DATA = DataFolder(tmp_path)
    settings.MEDIA_ROOT, settings.DATABASE_URL = folder.files, ""
    disk = SimpleNamespace(folder=folder, ballast=tmp_path / BALLAST, megabytes=0)

    def usage(path):
        return SimpleNamespace(free=disk.megabytes * MEGABYTE - WEIGHT * disk.ballast.exists())

    monkeypatch.setattr(shutil, "disk_usage", usage)
    return disk


def test_the_ballast_is_a_part_of_the_reserve_and_goes_when_writing_stops(disk):
    seen = []
    for disk.megabytes in (200, 97, 95, 97, 200):
        tend_ballast(disk.folder)
        seen.append((disk.ballast.exists(), space.room() // MEGABYTE))
    assert seen == [(True, 104), (True, 1), (False, -1), (False, 1), (True, 104)]
    assert disk.ballast.stat().st_blocks * 512 >= WEIGHT


def test_no_database_is_made_on_a_disk_that_could_not_hold_it(disk):
    disk.megabytes, server = 100, Postgres(disk.folder)
    with pytest.raises(InputError, match=r"too full for the database .* free 61 MB"):
        server.start()
    server.stop()
    assert not list(disk.folder.root.iterdir())
