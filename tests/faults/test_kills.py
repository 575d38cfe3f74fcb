"""What holds after thirty `kill -9`s. FAULT_SEED picks another order of them."""

import os
import re
from collections import Counter
from contextlib import closing
from itertools import permutations

import pytest

from tests.engine.neural.marian import save_marian
from tests.faults.guide import LANGUAGES, PATIENCE
from tests.faults.storm import Storm
from tests.installation import Installation, is_alive, wait_until
from tests.revisor import Api, Revisor

GERMAN = {"guichet": "Schalter", "fenêtre": "Fenster"}


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("kills"), "--no-demo").start()
    try:
        yield installation
    finally:
        installation.stop()


@pytest.fixture(scope="module")
def storm(installation):
    return Storm(installation, os.environ.get("FAULT_SEED", "1")).run()


def test_thirty_kills_met_people_at_work(storm):
    kills = storm.killer.kills
    assert len(kills) == 30
    assert sum(job is not None for _, job in kills) == 12  # the workers, each with a job in hand
    assert sum(person.outages for person in storm.team) >= 14
    assert all(len(person.acknowledged) >= 10 for person in storm.team)
    wait_until(storm.installation.is_healthy)


def test_every_acknowledged_save_is_there_once(storm):
    history = """
        SELECT target_id, text, state FROM translation_revision
        JOIN translation_user ON translation_user.id = author_id
        WHERE username = %s ORDER BY translation_revision.id
    """
    for typist in storm.typists:
        assert storm.installation.query(history, typist.revisor.username) == typist.acknowledged
        latest = {target: (text, state) for target, text, state in typist.acknowledged}
        segments = storm.guide.segments(storm.typed, typist.language)
        assert {each["id"]: (each["text"], each["state"]) for each in segments} == latest


def test_every_pick_is_there_and_none_was_applied_twice(storm):
    positions = [(position,) for position, _ in storm.picker.acknowledged]
    decisions = """
        SELECT position FROM translation_decision AS decision
        JOIN translation_segment AS segment ON segment.id = segment_id
        WHERE stated ORDER BY decision.id
    """
    revisions = """
        SELECT position FROM translation_revision AS revision
        JOIN translation_target AS target ON target.id = target_id
        WHERE cause = 'picked' ORDER BY revision.id
    """
    assert storm.installation.query(decisions) == storm.installation.query(revisions) == positions
    french = storm.guide.segments(storm.picked, "fr")
    for position, word in storm.picker.acknowledged:
        assert word in french[position - 1]["text"]


def test_every_decision_has_reached_the_other_language_once(storm):
    german = storm.guide.segments(storm.picked, "de")
    for position, word in storm.picker.acknowledged:
        assert GERMAN[word] in german[position - 1]["text"]
    followed = """
        SELECT count(*) FROM translation_revision JOIN translation_target AS target
        ON target.id = target_id WHERE cause = 'propagated' AND document_id = %s GROUP BY target_id
    """
    assert set(storm.installation.query(followed, storm.picked)) == {(1,)}


def test_every_acknowledged_upload_has_its_file_and_every_document_its_drafts(storm):
    documents = storm.installation.query("SELECT id, name, original FROM translation_document")
    assert set(Counter(name for _, name, _ in documents).values()) == {1}
    files = {name: storm.installation.folder / "files" / file for _, name, file in documents}
    for name, content in storm.uploader.acknowledged:
        assert files[name].read_bytes() == content
    for document, name, _ in documents:
        assert files[name].exists()
        for language in LANGUAGES:
            segments = storm.guide.segments(document, language)
            assert len(segments) >= 2
            assert all(segment["text"] for segment in segments)


def test_every_job_has_finished_or_failed_with_a_retry_that_works(storm):
    guide = storm.guide
    assert storm.training_after_its_kills["state"] == "failed"
    assert storm.training not in [job["id"] for job in storm.failed]  # outages do not count
    assert "cut short 3 times" in storm.training_after_its_kills["message"]
    for job in storm.failed:  # a segment whose worker died three times is suspected of it
        assert re.search("cut short 3 times|was set aside", job["message"])
    assert guide.job(storm.training)["state"] == "done"
    assert [model["number"] for model in guide.api.items(f"{guide.path}/models")] == [2, 1]
    assert storm.installation.query("SELECT DISTINCT state FROM translation_job") == [("done",)]


def test_no_file_is_left_that_nothing_names(storm):
    names = """
        SELECT original FROM translation_document UNION SELECT file FROM translation_corpus
        UNION SELECT folder FROM translation_modelversion
        UNION SELECT folder FROM translation_pretrainedmodel
        UNION SELECT folder FROM translation_checkpoint
        UNION SELECT files -> 0 ->> 1 FROM translation_upload WHERE result = ''
    """
    files, scratch = storm.installation.folder / "files", storm.installation.folder / "scratch"
    wait_until(lambda: not list(files.glob("unsettled/*")))
    stored = {str(path.relative_to(files)) for path in files.glob("*/*")}
    assert stored == {name for (name,) in storm.installation.query(names)}
    assert not list(scratch.glob("worker-*/*"))


def test_fine_tuning_resumes_after_its_worker_is_killed(installation, tmp_path):
    words = {"dog": "pies", "cat": "kot", "window": "okno", "door": "drzwi", "book": "książkę"}
    lines = [f"{' '.join(e)}\t{' '.join(map(words.get, e))}" for e in permutations(words, 4)]
    admin = Revisor(installation.url, "admin", installation.password)
    api = Api(installation.url, admin.new_token())
    project = api.send(
        "POST", "projects", name="Pets", source_language="en", target_languages=["pl"]
    )
    path = f"projects/{project['id']}"
    save_marian(tmp_path / "marian")
    api.send("POST", f"{path}/neural-models", name=str(tmp_path / "marian"))
    api.upload(f"{path}/imports", "pets.tsv", "\n".join(["en\tpl", *lines]).encode(), kind="corpus")
    wait_until(lambda: api.is_idle(project["id"]), PATIENCE)

    def curve():
        return api.items(f"{path}/fine-tuning")[0]["curve"]

    with closing(installation.connect()) as database:
        # The run cannot store its model, so the kill finds it however quick it is.
        database.execute("BEGIN; LOCK TABLE translation_modelversion IN SHARE MODE")
        job = api.send("POST", f"{path}/training")["id"]
        wait_until(lambda: len(curve()) > 2, PATIENCE, every=0.02)
        before, worker = curve(), installation.part("training")
        children = worker.children()
        worker.kill()
        wait_until(lambda: not any(map(is_alive, [worker, *children])))
    wait_until(lambda: api.is_idle(project["id"]), PATIENCE)

    assert installation.query("SELECT losses FROM translation_job WHERE id = %s", job) == [(1,)]
    (model,) = api.items(f"{path}/models")
    assert model["fine_tuned"] == ["pl"]
    # The points hold their times, which a run that began again would not repeat.
    assert model["fine_tuning"][0]["curve"][: len(before)] == before
    assert not list((installation.folder / "tuning").iterdir())
