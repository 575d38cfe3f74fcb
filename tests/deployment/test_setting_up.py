"""What the separate commands refuse, and `manyways up` on services of one's own."""

import socket

import pytest
from django.core.management import CommandError, call_command

from tests.deployment.cluster import Cluster
from tests.deployment.servers import PASSWORD, QUOTED_PASSWORD
from tests.installation import wait_until
from tests.revisor import Api


@pytest.fixture(scope="module")
def cluster(system_postgres, tmp_path_factory):
    """Its queues are in the database."""
    with Cluster(tmp_path_factory.mktemp("cluster"), system_postgres.new_database()) as cluster:
        cluster.output("setup")
        yield cluster


@pytest.fixture
def closed_port():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        yield ours.getsockname()[1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["worker", "edits", "draft"], "There is no queue 'draft'"),
        (["web", "--processes=0"], "1 or more"),
        (["setup"], "DATABASE_URL is not set"),
    ],
)
def test_a_command_that_cannot_work_is_refused(settings, arguments, cause):
    settings.DATABASE_URL = ""
    with pytest.raises(CommandError, match=cause):
        call_command(*arguments)


def test_a_missing_key_is_refused(cluster):
    assert "There is no secret key" in cluster.refusal("web", MANYWAYS_SECRET_KEY="")


def test_storage_that_is_not_shared_is_refused_until_it_is_adopted(cluster, tmp_path):
    assert f"{tmp_path} is not the storage" in cluster.refusal("setup", MANYWAYS_FILES=tmp_path)
    assert not list(tmp_path.iterdir())
    cluster.output("setup", "--adopt", MANYWAYS_FILES=tmp_path)
    former, cluster.variables["MANYWAYS_FILES"] = cluster.variables["MANYWAYS_FILES"], str(tmp_path)
    assert "shared files is not the storage" in cluster.refusal("worker", MANYWAYS_FILES=former)


@pytest.mark.parametrize(
    ("command", "clauses", "cause"),
    [
        ("web", "OWNER manyways", "run `manyways setup` first"),
        ("setup", "OWNER postgres", "make it the owner"),
        ("web", "OWNER manyways ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0", "is SQL_ASCII"),
    ],
)
def test_a_database_that_will_not_do_is_refused(cluster, system_postgres, command, clauses, cause):
    assert cause in cluster.refusal(command, DATABASE_URL=system_postgres.new_database(clauses))


@pytest.mark.parametrize(
    ("variable", "scheme", "cause"),
    [("DATABASE_URL", "postgresql", "The database"), ("CELERY_BROKER_URL", "redis", "The broker")],
)
def test_a_silent_service_is_named_without_its_password(
    cluster, closed_port, variable, scheme, cause
):
    url = f"{scheme}://manyways:{QUOTED_PASSWORD}@127.0.0.1:{closed_port}/0"
    sentence = cluster.refusal("web", **{variable: url})
    assert sentence.startswith(cause)
    assert "Connection refused" in sentence
    assert PASSWORD not in sentence
    assert QUOTED_PASSWORD not in sentence


def test_up_runs_jobs_through_the_database_that_it_is_given(cluster):
    url = cluster.start_server("up")
    api = Api(url, cluster.output("token", "admin").strip())
    languages = {"source_language": "en", "target_languages": ["fr"]}
    project = api.send("POST", "projects", name="Signs", **languages)["id"]
    terms = b"en,fr\nwindow,guichet\n"
    api.upload(f"projects/{project}/imports", "terms.csv", terms, kind="termbase")
    wait_until(lambda: api.is_idle(project), 300, every=0.5)
    assert len(api.items(f"projects/{project}/terms")) == 1
    assert not list(cluster.folder.glob("machine-*/data/postgres"))
