import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import OperationalError, connection, transaction

from translation.services.files import documents
from translation.services.system import space, storage
from translation.services.system.leftovers import clear_leftovers


@pytest.fixture(autouse=True)
def own_storage(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


def store(name):
    with storage.storing() as stored:
        return storage.store_file(ContentFile(b"text"), name, stored)


def test_a_file_and_its_name_are_on_the_disk_before_the_commit(settings, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append(os.fstat(file).st_ino))
    with storage.storing() as stored:
        path = settings.MEDIA_ROOT / storage.store_file(ContentFile(b"x"), "documents/a", stored)
        assert synced == [each.stat().st_ino for each in (path, path.parent, settings.MEDIA_ROOT)]


def test_a_folder_that_does_not_fit_leaves_nothing(settings, tmp_path, monkeypatch):
    (tmp_path / "model/de").mkdir(parents=True)
    (tmp_path / "model/de/a").write_bytes(b"small")
    (tmp_path / "model/de/b").write_bytes(b"much too large")
    monkeypatch.setattr(space, "room", lambda: 10)
    with pytest.raises(space.DiskFull), storage.storing() as stored:
        storage.store_folder(tmp_path / "model", "models/one", stored)
    assert not list(settings.MEDIA_ROOT.glob("*/*"))


@pytest.mark.django_db(transaction=True)
def test_a_commit_whose_answer_is_lost_keeps_its_file(bare_project, admin, monkeypatch):
    def commit(real=connection.commit):
        real()
        raise OperationalError("server closed the connection unexpectedly")

    monkeypatch.setattr(connection, "commit", commit)
    with pytest.raises(OperationalError):
        documents.add_document(bare_project, "a.txt", b"One.", admin)
    monkeypatch.undo()
    assert storage.unsettled()
    clear_leftovers()
    assert documents.read_original(bare_project.documents.get()) == b"One."
    assert not storage.unsettled()


def test_only_unsettled_files_that_no_row_names_are_cleared_away(bare_project, admin):
    # No commit hook runs in this test, just as none does after a kill.
    kept, deleted = (documents.add_document(bare_project, "a.txt", b"One.", admin) for _ in "ab")
    storage.keep(deleted.original.name)
    documents.delete_document(deleted)
    with transaction.atomic():
        storage.delete_on_commit(kept.original.name)
        store("corpora/never-committed")
        transaction.set_rollback(True)
    default_storage.save("documents/of-another-database", ContentFile(b"text"))
    clear_leftovers()
    assert {f"documents/{name}" for name in default_storage.listdir("documents")[1]} == {
        kept.original.name,
        "documents/of-another-database",
    }
    assert not default_storage.exists("corpora/never-committed")
    assert not storage.unsettled()


def test_nothing_is_cleared_while_someone_is_storing():
    def clear_as_a_worker():
        with closing(connection):
            clear_leftovers()

    name = store("documents/on-its-way")  # this test's transaction is still open
    with ThreadPoolExecutor() as worker:
        worker.submit(clear_as_a_worker).result()
    assert default_storage.exists(name)


@pytest.mark.parametrize("name", ["", "documents", "documents/"])
def test_a_row_without_a_file_cannot_take_the_others_with_it(name):
    kept = store("documents/a")
    storage.delete(name)
    assert default_storage.exists(kept)
