"""A disk that really fills up, under an installation and under the commands."""

from contextlib import contextmanager, suppress

import psycopg
import pytest

from tests.faults.guide import PATIENCE, Guide
from tests.faults.small_disk import MEGABYTE, small_disk
from tests.installation import Installation, manyways, wait_until
from tests.revisor import Refused, Revisor
from translation.demo.seed import DATA
from translation.services.system.jobs import WAITING_FOR_ROOM

SENTENCES = ["There are three windows in the room.", "The train leaves.", "Please wait."]


@pytest.fixture(scope="module")
def disk(tmp_path_factory):
    with small_disk(tmp_path_factory.mktemp("small disk"), 300) as disk:
        yield disk


@pytest.fixture(scope="module")
def guide(disk):
    installation = Installation(disk.folder / "data", "--no-demo", under=disk.under).start()
    try:
        yield Guide(installation)
    finally:
        installation.stop()


@pytest.fixture
def document(guide, disk, request):
    """However the test ends, the next one finds room on the disk and a running installation."""
    guide.installation.ensure_running()
    document = guide.add_document(f"{request.node.name}.txt", SENTENCES)
    guide.settle()
    wait_until((disk.from_outside / "data/ballast").exists)
    yield document
    disk.make_room()


@contextmanager
def refused_for_lack_of_room():
    with pytest.raises(Refused, match="507") as refusal:
        yield
    assert "disk is too full" in refusal.value.body


def test_a_full_disk_refuses_writes_keeps_all_and_resumes(guide, disk, document):
    admin, api, installation = guide.admin, guide.api, guide.installation
    spare = guide.add_document("spare.txt", SENTENCES)
    guide.settle()
    window, train, _ = admin.open(document, "fr")
    train = admin.save(train, "Saved before.")
    with guide.training_held_open() as training:
        wait_until(guide.is_storing_a_model, PATIENCE)
        disk.fill()
        wait_until(lambda: not (disk.from_outside / "data/ballast").exists())
    wait_until(installation.is_healthy)
    with refused_for_lack_of_room():
        admin.save(train, "Saved after.")
    with refused_for_lack_of_room():
        admin.submit(f"/{guide.path}/documents/add/", file=("large.txt", b"Text. " * 2_000_000))
    with refused_for_lack_of_room():
        guide.add_document("more.txt", SENTENCES)
    wait_until(lambda: guide.job(training)["message"] == WAITING_FOR_ROOM, PATIENCE)

    assert installation.stop() == 0
    installation.start()
    assert "The disk is full" in Revisor(admin.url, "admin", guide.password).page("/system/")
    assert admin.options(window, window.shared[0])
    assert b"Saved before." in api.download(f"documents/{document}/export", language="fr")
    api.send("DELETE", f"documents/{spare}")

    disk.make_room()
    assert admin.save(train, "Saved after.").text == "Saved after."
    guide.settle()
    assert guide.job(training)["state"] == "done"
    assert not api.items(f"{guide.path}/jobs", state="failed")


def test_a_database_that_dies_of_a_full_disk_comes_back_whole(guide, disk, document):
    admin, installation = guide.admin, guide.installation
    admin.save(admin.open(document, "fr")[1], "Saved before.")
    disk.fill()
    wait_until(lambda: not (disk.from_outside / "data/ballast").exists())
    disk.fill()

    def has_died():
        with suppress(psycopg.OperationalError):  # until it needs a new file for its log
            installation.query("SELECT pg_logical_emit_message(true, '', ''), pg_switch_wal()")
        return not installation.is_healthy()

    wait_until(has_died)
    with refused_for_lack_of_room():
        admin.page("/")
    disk.make_room()
    wait_until(installation.is_healthy)
    assert admin.open(document, "fr")[1].text == "Saved before."
    later = guide.add_document("later.txt", SENTENCES)
    guide.settle()
    assert all(segment["text"] for segment in guide.segments(later, "de"))


def test_a_model_that_does_not_fit_leaves_the_earlier_one(tmp_path):
    with small_disk(tmp_path, 1) as disk:
        earlier = disk.from_outside / "model/fr/model.json"
        earlier.parent.mkdir(parents=True)
        earlier.write_text("The earlier model")
        disk.fill(leaving=MEGABYTE // 10)
        flags = ["--from=en", "--to=fr", "--corpus", DATA / "corpus.tsv"]
        result = manyways("train", *flags, "--out", tmp_path / "model", under=disk.under)
        assert result.returncode == 1
        assert result.stderr.splitlines()[-1].startswith("The disk is full")
        assert earlier.read_text() == "The earlier model"
        assert {path.name for path in disk.from_outside.iterdir()} == {"model", "filler"}
