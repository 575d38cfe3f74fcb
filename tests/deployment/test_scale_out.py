"""Two web hosts and two worker hosts that share PostgreSQL, Redis and a bucket, but no folder."""

import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from types import SimpleNamespace

import psutil
import psycopg
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.deployment.cluster import Cluster, answering, health, password_in
from tests.installation import is_alive, wait_until
from tests.revisor import Api, Client, NoAnswer, Refused, Revisor
from tests.translation.engines.tiny_model import tokeniser, write_model
from translation.backup.archive import reading
from translation.backup.places import place_of
from translation.demo.seed import DATA
from translation.deployment.worker_group import usual_queues
from translation.environment import folder_or_bucket
from translation.services.people.attempts import PER_ACCOUNT_AND_ADDRESS
from translation.services.system.storage import bucket_storage

SENTENCE = b"There are three windows in the room."
LONG_CORPUS = b"en\tde\n" + b"".join(
    b"Go to gate %d.\tGehen Sie zu Tor %d.\n" % (n, n) for n in range(2000)
)
LOGINS = PER_ACCOUNT_AND_ADDRESS + 2  # that the tests try, on both web hosts
METRICS_TOKEN = "the-token-of-a-scraper"


@pytest.fixture(scope="module")
def cluster(system_postgres, redis, seaweed, tmp_path_factory):
    folder, database = tmp_path_factory.mktemp("cluster"), system_postgres.new_database()
    own = {"MANYWAYS_FILES": seaweed.new_place(), "MANYWAYS_METRICS_TOKEN": METRICS_TOKEN}
    with Cluster(folder, database, redis.url, **own, **seaweed.variables) as cluster:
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
    webs = [cluster.start_listening("web", "--processes", 1, "--no-neural") for _ in range(2)]
    one, other = map(answering, webs)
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
    hosts = {"webs": webs, "workers": [trainer, drafter]}
    return SimpleNamespace(one=one, other=other, admin=admin, api=api, project=project, **hosts)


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


@contextmanager
def stalling(cluster, *tables):
    """Stops whoever writes to the tables. Gives a function that waits until each has a writer."""
    waited_for = "SELECT relation::regclass::text FROM pg_locks WHERE NOT granted"
    names = [f"translation_{table}" for table in tables]
    with psycopg.connect(cluster.variables["DATABASE_URL"]) as database:
        database.execute(f"LOCK {', '.join(names)} IN SHARE MODE")
        yield lambda: wait_until(
            lambda: set(names) <= {name for (name,) in database.execute(waited_for)}, 300
        )


def scraped(url, name, **labels):
    text = Client(url).request(
        "GET", "/metrics", None, {"Authorization": f"Bearer {METRICS_TOKEN}"}
    )
    families = text_string_to_metric_families(text.decode())
    samples = (each for family in families for each in family.samples if each.name == name)
    return sum(each.value for each in samples if labels.items() <= each.labels.items())


def test_set_ups_at_once_make_one_admin(set_ups):
    assert "User:     admin" in set_ups[0]
    assert set_ups[1] == "The database is up to date.\n"


def test_a_pick_on_one_web_process_is_seen_and_exported_on_the_other(team):
    document = add_document(team, "sign.txt")
    pick_guichets(team, document)
    wait_for_schalter(team, document)
    exported = Api(team.one, team.api.token).download(f"documents/{document}/export", language="de")
    assert exported.decode() == german(team, document)


def test_only_the_host_that_drafts_holds_a_neural_model(cluster, team, tmp_path):
    write_model(model := tmp_path / "opus-mt-en-es")
    for name in ("source.spm", "target.spm"):
        (model / name).write_bytes(tokeniser())
    languages = {"source_language": "en", "target_languages": ["es"]}
    project = team.api.send("POST", "projects", name="Pets", **languages)["id"]
    team.api.send("POST", f"projects/{project}/neural-models", name=str(model))
    wait_until(lambda: team.api.is_idle(project), 300, every=0.2)
    document = team.api.upload(f"projects/{project}/documents", "pets.txt", b"window")["id"]
    wait_until(lambda: team.admin.open(document, "es")[0].text == "ventana", 300, every=0.2)
    assert "taquilla" in team.admin.options(team.admin.open(document, "es")[0], (0, 7))
    weights = [path for path in cluster.folder.rglob("model.bin") if path.stat().st_size]
    assert [path.is_relative_to(team.workers[1].machine) for path in weights] == [True]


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


@pytest.mark.parametrize("host", ["one", "other"])
def test_either_web_host_gives_the_metrics_of_all_hosts(team, host):
    url, logins = getattr(team, host), {"route": "login", "method": "POST"}
    wait_until(lambda: scraped(url, "manyways_requests_total", **logins) == LOGINS)
    wait_until(lambda: scraped(url, "manyways_drafted_words_total", language="es"))
    assert scraped(url, "manyways_workers") == 4
    with pytest.raises(Refused, match="401"):
        Client(team.one).request("GET", "/metrics")


def test_a_web_host_that_is_killed_loses_nothing(cluster, team):
    document = add_document(team, "saved.txt")
    team.admin.save(team.admin.open(document, "fr")[0], "Trois fenêtres.")
    path, host = f"projects/{team.project}/documents", psutil.Process(team.webs[0].pid)
    with ThreadPoolExecutor() as thread, stalling(cluster, "document") as wait_for_writers:
        sending = thread.submit(Api(team.one, team.api.token).upload, path, "cut.txt", SENTENCE)
        wait_for_writers()
        for process in (host, *host.children(recursive=True)):
            process.kill()
        with pytest.raises(NoAnswer):
            sending.result()
    shutil.rmtree(team.webs[0].machine)
    team.admin.url = team.other
    assert team.admin.open(document, "fr")[0].text == "Trois fenêtres."
    add_document(team, "cut.txt")
    assert [each["name"] for each in team.api.items(path)].count("cut.txt") == 1


def test_a_queue_gets_a_new_process_when_its_own_dies(team):
    worker = psutil.Process(team.workers[0].pid)
    killed, spared = worker.children()
    killed.kill()
    wait_until(lambda: len(set(worker.children()) - {killed}) == 2)
    assert spared in worker.children()


def test_worker_hosts_that_are_killed_in_their_jobs_lose_nothing(cluster, team):
    """Their heir has an empty folder, so all that it drafts with comes from the bucket."""
    earlier, project = add_document(team, "earlier.txt"), f"projects/{team.project}"
    processes = [each for one in team.workers for each in psutil.Process(one.pid).children()]
    with stalling(cluster, "corpus", "storedchart") as wait_for_writers:
        document = team.api.upload(f"{project}/documents", "lost.txt", SENTENCE)["id"]
        upload = team.api.upload(f"{project}/imports", "gates.tsv", LONG_CORPUS, kind="corpus")
        wait_for_writers()
        for host in team.workers:
            host.kill()
        wait_until(lambda: not any(map(is_alive, processes)))
    for host in team.workers:
        shutil.rmtree(host.machine)
    pick_guichets(team, earlier)
    assert "Fenster" in german(team, earlier)
    team.heir = cluster.start("worker")
    wait_for_schalter(team, earlier)
    wait_until(lambda: german(team, document) and team.api.is_idle(team.project), 300, every=0.5)
    assert team.api.get(f"{project}/imports/{upload['id']}")["state"] == "done"
    assert len(psutil.Process(team.heir.pid).children()) == len(usual_queues())
    assert not team.api.items(f"{project}/jobs", state="failed")


def test_a_worker_backs_up_into_the_bucket_and_the_kills_have_left_nothing_there(
    cluster, team, seaweed
):
    team.api.send("POST", "backups")
    (backup,) = wait_until(lambda: [b for b in team.api.items("backups") if b["finished_at"]], 300)
    assert backup["state"] == "done"
    with seaweed.environment():
        bucket = bucket_storage(folder_or_bucket(cluster.variables["MANYWAYS_FILES"], "It"))
        name = backup["place"].removeprefix(f"{bucket.place}/")
        with reading(place_of(backup["place"])) as archive:
            archive.verify()
        wait_until(
            lambda: bucket.sizes().keys() == {*archive.manifest.files, name, "installation"},
            every=0.5,
        )
    team.heir.send_signal(signal.SIGTERM)
    assert team.heir.wait(60) == 0
