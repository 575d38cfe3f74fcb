"""Files, models and backups in a real S3-compatible server."""

import gzip
import os
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from botocore.retries.standard import ExponentialBackoff
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.test import Client, override_settings

from engine.errors import InputError
from tests.installation import wait_until
from tests.releases.places import FIRST, new_place, place  # noqa: F401
from tests.station import run_jobs
from translation.backup import restoring
from translation.backup.restoring import restore_backup
from translation.backup.taking import take_backup
from translation.environment import Bucket, folder_or_bucket
from translation.models import Document, JobState, Project, User
from translation.services.files import documents, uploads
from translation.services.files.export import export_document
from translation.services.people import tokens
from translation.services.system import installation, jobs, leftovers, storage
from translation.services.system.stored_files import named_files
from translation.tasks import HANDLERS


@pytest.fixture
def in_bucket(seaweed, tmp_path, monkeypatch):
    """Within `with in_bucket():`, this process stores its files in a new place in the bucket."""
    monkeypatch.setattr(ExponentialBackoff, "delay_amount", lambda *_: 0)

    @contextmanager
    def enter(address=None, **variables):
        bucket = folder_or_bucket(address or seaweed.new_place(), "The place")
        default = {"BACKEND": settings.BUCKET_BACKEND, "OPTIONS": {"bucket": bucket}}
        own = {"BUCKET": bucket, "STORAGES": settings.STORAGES | {"default": default}}
        with seaweed.environment(**variables), override_settings(**own, MEDIA_ROOT=tmp_path / "c"):
            yield str(bucket)

    return enter


@pytest.fixture
def bucket(in_bucket):
    with in_bucket() as address:
        yield address


@pytest.fixture
def silent_server():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        yield {"AWS_ENDPOINT_URL": f"http://127.0.0.1:{ours.getsockname()[1]}"}


def put_model(folder, size=100):
    default_storage.save(f"{folder}/de/weights", ContentFile(bytes(size)))
    return folder, ["de/weights"]


def last_used(path, hours_ago):
    os.utime(path, (time.time() - hours_ago * 3600,) * 2)
    return path


@pytest.mark.parametrize(
    ("given", "expected"),
    [("s3://files", ("files", "")), ("s3://my.files/a/b c/", ("my.files", "a/b c"))],
)
def test_an_address_names_a_bucket_and_a_prefix(given, expected):
    assert folder_or_bucket(given, "It") == Bucket(*expected)


@pytest.mark.parametrize(
    "given",
    ["s3://", "s3://key:secret@files", "s3://files:9000/a", "s3://files/../a", "gs://files"],
)
def test_a_malformed_address_is_refused_without_being_quoted(given):
    with pytest.raises(
        InputError, match=r"^It must look like a path, or s3://bucket/prefix [a-z ]+\.$"
    ):
        folder_or_bucket(given, "It")


def test_a_file_comes_back_as_it_went_and_a_folder_goes_whole(bucket):
    packed = gzip.compress(b"pairs " * 1000)
    default_storage.save("corpora/a.jsonl.gz", ContentFile(packed))
    with default_storage.open("corpora/a.jsonl.gz") as file:
        assert file.read() == packed
    copy = storage.local_folder(*put_model("models/one"))
    put_model("models/one-more", 7)
    storage.delete("models/one")
    assert storage.sizes() == {"corpora/a.jsonl.gz": len(packed), "models/one-more/de/weights": 7}
    assert not copy.exists()
    with pytest.raises(FileNotFoundError):
        default_storage.open("models/one/de/weights")


def test_what_a_kill_left_unsettled_is_cleared_away(bucket, bare_project, admin, monkeypatch):
    monkeypatch.setattr(leftovers, "_next_listing", 0)
    kept = documents.add_document(bare_project, "a.txt", b"One.", admin)  # no commit hook runs
    storage.store_file(ContentFile(b"x"), "documents/never-committed", [])
    leftovers.clear_leftovers()
    assert storage.sizes() == {kept.original.name: 4}


def test_a_model_is_fetched_once_however_many_ask(bucket, monkeypatch):
    model, fetched, download = put_model("models/one"), [], default_storage.download
    monkeypatch.setattr(
        storage.bucket_storage(), "download", lambda *a: fetched.append(download(*a))
    )
    with ThreadPoolExecutor(4) as threads:
        (copy,) = set(threads.map(lambda _: storage.local_folder(*model), range(4)))
    assert ((copy / "de/weights").read_bytes(), len(fetched)) == (bytes(100), 1)


def test_the_cache_drops_the_least_recently_used_but_nothing_in_use(bucket, settings):
    settings.CACHE_BYTES = 350
    a, b, c, d, e, f = (put_model(f"models/{name}") for name in "abcdef")
    copies = [last_used(storage.local_folder(*each), 9 - n) for n, each in enumerate((a, b, c))]
    storage.local_folder(*a)
    copies.append(storage.local_folder(*d))
    assert [copy.exists() for copy in copies] == [True, False, True, True]
    copies += [storage.local_folder(*e), storage.local_folder(*f)]
    assert [copy.exists() for copy in copies] == [True, False, False, True, True, True]


def test_the_cache_drops_what_another_host_deleted_and_what_a_kill_left(bucket):
    deleted = storage.local_folder(*put_model("models/one"))
    default_storage.delete("models/one/de/weights")
    (abandoned := settings.MEDIA_ROOT / "unfinished/half/de").mkdir(parents=True)
    assert storage.local_folder(*put_model("models/two")).is_dir()
    assert not deleted.exists()
    assert not abandoned.exists()


def test_a_model_that_lacks_a_file_is_not_cached(bucket):
    folder, names = put_model("models/one")
    assert not storage.local_folder(folder, [*names, "lost"]).exists()
    default_storage.save(f"{folder}/lost", ContentFile(b"found"))
    assert (storage.local_folder(folder, [*names, "lost"]) / "lost").read_bytes() == b"found"


def test_nobody_waits_for_weights_that_they_can_do_without(bucket):
    model = put_model("models/one")
    assert not (storage.local_folder(*model, hollow=model[1]) / "de/weights").read_bytes()
    assert not storage.is_at_hand(*model)
    wait_until(lambda: storage.is_at_hand(*model))
    assert (storage.local_folder(*model, hollow=model[1]) / "de/weights").read_bytes()


def test_a_forked_process_does_not_use_its_parents_connections(bucket):
    parents = default_storage.connection
    if not (child := os.fork()):
        os._exit(default_storage.connection is parents)
    assert os.waitpid(child, 0)[1] == 0


@pytest.mark.parametrize(
    ("address", "variables", "cause"),
    [
        ("s3://no-such-bucket", {}, "no such bucket"),
        (None, {"AWS_SECRET_ACCESS_KEY": "mistyped"}, "refuses these keys"),
        (None, {"AWS_ENDPOINT_URL": "127.0.0.1:1 "}, "AWS_ variables are not valid"),
    ],
)
def test_a_wrong_setting_is_named(in_bucket, address, variables, cause):
    with in_bucket(address, **variables), pytest.raises(OSError, match=cause):
        default_storage.require_bucket()


def test_jobs_wait_for_a_silent_server_and_requests_are_told_to_come_back(
    in_bucket, silent_server, bare_project, admin
):
    with in_bucket() as address:
        document = documents.add_document(bare_project, "a.txt", b"One.", admin)
        words = [ContentFile(b"tower\tTurm\n", "words.tsv")]
        pair = {"source_language": "en", "target_language": "de"}
        (upload,) = uploads.submit(bare_project, admin, "dictionary", words, **pair)
    with in_bucket(address, **silent_server):
        bearer = {"Authorization": f"Bearer {tokens.create_token(admin, 'test')}"}
        answer = Client().get(f"/api/v1/documents/{document.pk}/export?language=de", headers=bearer)
        assert (answer.status_code, "storage for files" in answer.text) == (503, True)
        for _ in range(jobs.MAX_LOSSES + 1):
            jobs.run(upload.job_id, HANDLERS)
        upload.job.refresh_from_db()
        assert (upload.job.state, upload.job.losses) == (JobState.QUEUED, 0)
    with in_bucket(address):
        run_jobs()
        assert documents.read_original(document) == b"One."
        assert bare_project.dictionaries.get().entries == 1


def test_a_folders_backup_moves_into_a_bucket_and_out_again(place, bucket, tmp_path, monkeypatch):  # noqa: F811
    with monkeypatch.context() as patch:
        patch.setattr(restoring.installation, "adopt_storage_and_key", lambda: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            restore_backup(FIRST / "backup.zip", place)
    assert not storage.sizes()
    default_storage.save("someone/elses", ContentFile(b""))
    with pytest.raises(InputError, match=f"{bucket}, the place for stored files, is not empty"):
        restore_backup(FIRST / "backup.zip", place)
    default_storage.delete("someone/elses")

    restored = restore_backup(FIRST / "backup.zip", place)
    assert storage.sizes().keys() == named_files() | {installation.MARK}
    assert take_backup(tmp_path / "again.zip", place).files == restored.files
    project = Project.objects.get(name="Station guide")
    project.grammars.all().delete()  # so that the drafts are the stored model's
    documents.add_document(project, "new.txt", b"Please ask at the window.", User.objects.first())
    run_jobs()
    assert "guichet" in export_document(Document.objects.latest("pk"), "fr").data.decode()
