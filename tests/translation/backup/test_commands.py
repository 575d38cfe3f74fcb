"""`manyways backup` and `manyways restore`, on real installations."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count

import psutil
import pytest

from engine.errors import InputError
from tests.installation import ENVIRONMENT, Installation, is_alive, manyways, wait_until
from tests.releases.places import FIRST, expected_of
from tests.revisor import Api, Revisor
from tests.translation.backup.altering import BACKUP
from translation.data_folder import DataFolder

SECRETS = expected_of(FIRST)["secrets"]
PROJECT = LEAFLET = 1
# The command, stopped once it has loaded the tables and is about to store the first file.
STOP_HALFWAY = """
import os, signal, sys
from translation.cli import main

def stop_at_a_stored_file(event, arguments):
    if event == "open" and str(arguments[0]).startswith(f"{sys.argv[-1]}/files/"):
        os.kill(os.getpid(), signal.SIGSTOP)

sys.addaudithook(stop_at_a_stored_file)
main()
"""


@contextmanager
def running(folder):
    installation = Installation(folder).start()
    try:
        api = Api(installation.url, SECRETS["token"])
        wait_until(lambda: api.is_idle(PROJECT))
        yield installation, api
    finally:
        installation.stop()


@contextmanager
def working(installation, api):
    """Saves numbered texts, and adds and deletes documents. Yields the saves acknowledged."""
    revisor = Revisor(installation.url, "revisor-fr", SECRETS["password"])
    saved, done = [], threading.Event()

    def work():
        row = revisor.open(LEAFLET, "fr")[0]
        for number in count():
            added = api.upload(f"projects/{PROJECT}/documents", "passing.txt", b"12345\n")
            row = revisor.save(row, f"Texte {number}.")
            saved.append(number)
            if done.wait(0.3):
                return
            api.send("DELETE", f"documents/{added['id']}")

    with ThreadPoolExecutor() as pool:
        worker = pool.submit(work)
        try:
            wait_until(lambda: saved or worker.done())
            yield saved
        finally:
            done.set()
        worker.result()


def kill_a_restore(folder):
    """Returns the processes that outlive it."""
    command = [sys.executable, "-c", STOP_HALFWAY, "restore", BACKUP, "--data", folder]
    with subprocess.Popen(command, env=ENVIRONMENT) as restore:
        _, status = os.waitpid(restore.pid, os.WUNTRACED)
        assert os.WIFSTOPPED(status)
        orphans = psutil.Process(restore.pid).children()
        restore.kill()
    assert orphans
    return orphans


def test_work_goes_on_from_a_backup_that_was_taken_during_work(tmp_path):
    first, second = tmp_path.resolve() / "first folder", tmp_path.resolve() / "second folder"
    archive = tmp_path / "my backup"

    orphans = kill_a_restore(first)
    with pytest.raises(InputError, match="has not finished; if it was stopped, run it again"):
        DataFolder(first).create()  # the first thing that `up` does
    assert manyways("restore", BACKUP, "--data", first).returncode == 0
    assert not any(map(is_alive, orphans))

    with running(first) as (installation, api):
        # The release's backup has a document that waits for drafts, and an upload still unread.
        assert installation.query("SELECT 1 FROM translation_target WHERE state = 'empty'") == []
        assert installation.query("SELECT count(*) FROM translation_dictionary") == [(2,)]
        with working(installation, api) as saved:
            acknowledged = len(saved)
            taken = manyways("backup", archive, "--data", first)
        assert (taken.returncode, taken.stderr) == (0, "")
        assert "2 accounts, 2 projects" in taken.stdout

    second.mkdir()
    restored = manyways("restore", archive, "--data", second)
    assert restored.stdout.splitlines()[1:] == taken.stdout.splitlines()[1:]
    with running(second) as (installation, api):
        revisor = Revisor(installation.url, "revisor-fr", SECRETS["password"])
        history = "SELECT text FROM translation_revision WHERE text LIKE 'Texte _%%' ORDER BY id"
        kept = [text for (text,) in installation.query(history)]
        assert len(kept) >= acknowledged
        assert kept == [f"Texte {number}." for number in range(len(kept))]
        assert revisor.open(LEAFLET, "fr")[0].text == kept[-1]
        for (original,) in installation.query("SELECT original FROM translation_document"):
            assert (second / "files" / original).is_file()
        added = api.upload(f"projects/{PROJECT}/documents", "new.txt", b"Please ask at the window.")
        wait_until(lambda: api.is_idle(PROJECT))
        assert revisor.open(added["id"], "fr")[0].text == "Veuillez vous renseigner au guichet."


def test_another_user_is_told_who_runs_the_installation(tmp_path, monkeypatch):
    folder, owner = DataFolder(tmp_path), os.geteuid()
    folder.create()
    (runtime := folder.runtime).mkdir()
    try:
        folder.check_user()
        monkeypatch.setattr(os, "geteuid", lambda: owner + 1)
        with pytest.raises(InputError, match=f"as user {owner}; do this as that user"):
            folder.check_user()
    finally:
        runtime.rmdir()
