"""Two web processes and two workers, on the system's PostgreSQL and Redis."""

import signal
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from tests.deployment.cluster import Cluster, health, password_in
from tests.installation import is_alive, wait_until
from tests.revisor import Api, Client, Refused, Revisor
from translation.demo.seed import DATA
from translation.deployment.worker_group import usual_queues
from translation.services.people.attempts import PER_ACCOUNT_AND_ADDRESS

SENTENCE = b"There are three windows in the room."


@pytest.fixture(scope="module")
def cluster(system_postgres, redis, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with Cluster(folder, system_postgres.new_database(), redis.url) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def set_ups(cluster):
    together = [cluster.start("setup") for _ in range(2)]
    return sorted(process.communicate()[0] for process in together)


@pytest.fixture(scope="module")
def team(cluster, set_ups):
    """The model is trained by one worker, and only the other can draft with it."""
    trainer = cluster.start("worker", "training", "engines")
    drafter = cluster.start("worker", "edits", "drafts")
    one, other = (cluster.start_server("web", "--processes", 1) for _ in range(2))
    admin = Revisor(one, "admin", password_in(set_ups[0]))
    api = Api(other, admin.new_token())
    languages = {"source_language": "en", "target_languages": ["fr", "de"]}
    project = api.send("POST", "projects", name="Signs", **languages)["id"]
    for kind, name in (("termbase", "terms.csv"), ("corpus", "corpus.tsv")):
        api.upload(f"projects/{project}/imports", name, (DATA / name).read_bytes(), kind=kind)
    wait_until(lambda: api.is_idle(project), 300, every=0.5)
    api.send("POST", f"projects/{project}/training")
    wait_until(lambda: api.is_idle(project), 300, every=0.5)
    wait_until(lambda: health(one) == health(other) == "ok", 300)
    return SimpleNamespace(
        one=one, other=other, admin=admin, api=api, project=project, workers=[trainer, drafter]
    )


def add_document(team, name):
    document = team.api.upload(f"projects/{team.project}/documents", name, SENTENCE)["id"]
    wait_until(lambda: "Fenster" in german(team, document), every=0.5)
    wait_until(lambda: team.api.is_idle(team.project), every=0.5)
    return document


def pick_guichets(team, document):
    (row,) = team.admin.open(document, "fr")
    (span,) = (span for span in row.shared if row.text[slice(*span)] == "fenêtres")
    assert "guichets" in team.admin.pick(row, span, "guichets").text


def wait_for_schalter(team, document):
    wait_until(lambda: "Schalter" in german(team, document), 300, every=0.5)


def german(team, document):
    return team.api.items(f"documents/{document}/segments", language="de")[0]["text"]


def test_set_ups_at_once_make_one_admin(set_ups):
    assert "User:     admin" in set_ups[0]
    assert set_ups[1] == "The database is up to date.\n"


def test_a_pick_on_one_web_process_is_seen_and_exported_on_the_other(team):
    document = add_document(team, "sign.txt")
    pick_guichets(team, document)
    wait_for_schalter(team, document)
    exported = Api(team.one, team.api.token).download(f"documents/{document}/export", language="de")
    assert exported.decode() == german(team, document)


def test_a_login_holds_on_every_web_process(team):
    moved = Client(team.other)
    moved.cookies = team.admin.cookies
    assert "Signs" in moved.request("GET", f"/projects/{team.project}/").decode()


def test_wrong_passwords_are_counted_across_web_processes(team):
    def try_on(url):
        with pytest.raises((AssertionError, Refused)) as refusal:
            Revisor(url, "nobody", "wrong")
        return str(getattr(refusal.value, "body", refusal.value))

    for _ in range(PER_ACCOUNT_AND_ADDRESS):
        assert "too many attempts" not in try_on(team.one)
    assert "too many attempts" in try_on(team.other)


def test_a_pick_made_while_redis_is_down_is_carried_over_once_it_is_back(team, redis):
    document = add_document(team, "outage.txt")
    redis.stop()
    try:
        pick_guichets(team, document)
        assert health(team.one) == "no broker"
        assert health(team.one, "/healthz/web") == "ok"
        assert "Fenster" in german(team, document)
    finally:
        redis.start()
    wait_for_schalter(team, document)


def test_a_queue_gets_a_new_process_when_its_own_dies(team):
    worker = psutil.Process(team.workers[0].pid)
    killed, spared = worker.children()
    killed.kill()
    wait_until(lambda: len(set(worker.children()) - {killed}) == 2)
    assert spared in worker.children()


def test_a_worker_for_all_queues_takes_over_from_those_that_are_lost(cluster, team):
    document = add_document(team, "lost.txt")
    stopped, killed = team.workers
    processes = [each for one in team.workers for each in psutil.Process(one.pid).children()]
    stopped.send_signal(signal.SIGTERM)
    killed.kill()
    assert stopped.wait(60) == 0
    wait_until(lambda: not any(map(is_alive, processes)))
    pick_guichets(team, document)
    assert "Fenster" in german(team, document)
    heir = cluster.start("worker")
    wait_for_schalter(team, document)
    assert len(psutil.Process(heir.pid).children()) == len(usual_queues())


def test_no_machine_has_kept_anything_of_its_own(cluster, team):
    assert not team.api.items(f"projects/{team.project}/jobs", state="failed")
    assert not [path for path in cluster.folder.glob("machine-*/**/*") if path.is_file()]
    assert list(Path(cluster.variables["MANYWAYS_FILES"]).glob("models/*"))
