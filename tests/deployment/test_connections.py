"""The queue and Django connect alike: over TLS, with a password from elsewhere, and by a pooler."""

import shutil
import subprocess
import sys
from contextlib import contextmanager

import psycopg
import pytest

from tests.deployment import servers
from tests.deployment.cluster import Cluster
from tests.installation import ENVIRONMENT, wait_until

QUEUE_A_JOB = """
from translation.services.managing.projects import create_project
from translation.services.system import job_arguments, jobs
print(jobs.enqueue(create_project("Signs", "en", ["fr"]), job_arguments.AskEngine(1)).pk)
"""
SHOW_KEEPALIVES = """
cursor = django.db.connection.cursor()
cursor.execute("SHOW tcp_keepalives_idle")
print(*cursor.fetchone())
"""
PRINT_BROKER_PROBLEM = """
from translation.deployment.preflight import broker_problem
print(broker_problem())
"""


@contextmanager
def running(server):
    try:
        yield server
    finally:
        server.stop()


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("Debian's package openssl is not installed")
    return servers.make_certificate(tmp_path_factory.mktemp("certificate"))


def script(cluster, code, **changes):
    """Runs Python with the cluster's variables, and returns what it prints."""
    setting_up = "import django; django.setup()"
    variables = ENVIRONMENT | cluster.variables | changes
    variables["DJANGO_SETTINGS_MODULE"] = "translation.settings"
    command = [sys.executable, "-c", f"{setting_up}\n{code}"]
    done = subprocess.run(
        command, env=variables, cwd=cluster.folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.fixture(scope="module")
def postgres(certificate):
    """libpq tries TLS by itself, so only the client's certificate shows that parameters arrive."""
    if not servers.POSTGRES:
        pytest.skip("Debian's package postgresql is not installed")
    with running(servers.Postgres(certificate)) as server:
        server.run("ALTER ROLE manyways PASSWORD 'two words'")
        server.url = server.new_database()
        yield server


@pytest.fixture(scope="module")
def cluster(postgres, certificate, tmp_path_factory):
    own = f"sslcert={certificate}&sslkey={certificate.with_name('server.key')}"
    url = postgres.url.replace(f":{servers.QUOTED_PASSWORD}", "")
    url += f"?sslmode=verify-full&sslrootcert={certificate}&{own}"
    with Cluster(tmp_path_factory.mktemp("cluster"), url) as cluster:
        cluster.variables["PGPASSWORD"] = "two words"
        cluster.output("setup")
        yield cluster


def assert_a_job_is_run(cluster, **changes):
    job = script(cluster, QUEUE_A_JOB, **changes)
    worker, url = cluster.start("worker", "engines", **changes), cluster.variables["DATABASE_URL"]
    with psycopg.connect(url, password="two words", autocommit=True) as database:
        done = "SELECT FROM translation_job WHERE state = 'done' AND id = %s"
        wait_until(lambda: worker.poll() is not None or database.execute(done, [job]).rowcount, 120)
    assert worker.poll() is None
    worker.terminate()
    worker.wait(60)


def test_jobs_run_on_a_server_that_demands_tls_and_a_client_certificate(cluster):
    assert_a_job_is_run(cluster)
    assert script(cluster, SHOW_KEEPALIVES) == "30"


@pytest.mark.skipif(not servers.PGBOUNCER, reason="Debian's package pgbouncer is not installed")
def test_pgbouncer_serves_by_session_and_is_refused_by_transaction(postgres, cluster):
    def through(pooler):
        return {"DATABASE_URL": postgres.url.replace(f":{postgres.port}/", f":{pooler.port}/")}

    with running(servers.PgBouncer(postgres, "session")) as pooler:
        assert_a_job_is_run(cluster, **through(pooler))
    with running(servers.PgBouncer(postgres, "transaction")) as pooler:
        assert "pool_mode = session" in cluster.refusal("worker", "engines", **through(pooler))


@pytest.mark.skipif(not servers.REDIS, reason="Debian's package redis-server is not installed")
def test_the_certificate_of_redis_is_checked_unless_told_otherwise(certificate, tmp_path):
    def problem(host, query=""):
        url = f"rediss://:{servers.QUOTED_PASSWORD}@{host}:{server.tls_port}/0{query}"
        return script(Cluster(tmp_path, "", url), PRINT_BROKER_PROBLEM)

    trusting = f"?ssl_ca_certs={certificate}"
    with running(servers.Redis(tmp_path, certificate)) as server:
        assert "certificate verify failed" in problem("127.0.0.1")
        assert problem("127.0.0.1", trusting) == ""
        assert "not valid for 'localhost'" in problem("localhost", trusting)
        assert problem("localhost", "?ssl_cert_reqs=none") == ""
