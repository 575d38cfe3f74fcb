"""The system's PostgreSQL and Redis, each run on a port and in a folder of its own."""

import shutil
import signal
import socket
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg
import redis

from tests.installation import wait_until
from translation.launcher import unprivileged

POSTGRES = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
PGBOUNCER = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
REDIS = shutil.which("redis-server")
PASSWORD = "p@ss/word"
QUOTED_PASSWORD = "p%40ss%2Fword"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def make_certificate(folder):
    """A self-signed `server.crt` for 127.0.0.1 alone, with `server.key` beside it."""
    key = [
        "-newkey",
        "ec",
        "-pkeyopt",
        "ec_paramgen_curve:P-256",
        "-nodes",
        "-keyout",
        "server.key",
    ]
    names = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    command = ["openssl", "req", "-x509", *key, *names, "-out", "server.crt"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "server.crt"


class Postgres:
    """Over TCP it asks for a password, and the role `manyways` is no superuser."""

    def __init__(self, certificate=None):
        """With a certificate, it accepts only TLS over TCP, from clients who show the same one."""
        # Not in pytest's folder, which root does not let the server's account into.
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="postgres-")), free_port()
        account = unprivileged.account_for(self.folder)
        unprivileged.hand_over(self.folder, account)
        options = {"cwd": self.folder, "stdout": subprocess.DEVNULL, **account}
        create = [POSTGRES, "data", "--username=postgres", "--encoding=UTF8", "--locale=C.UTF-8"]
        access = ["--auth-local=trust", "--auth-host=scram-sha-256", "--no-sync"]
        subprocess.run([*create, *access], check=True, **options)
        serve = [POSTGRES.with_name("postgres"), "-D", "data", "-F", "-k", self.folder]
        if certificate:
            for name in ("server.crt", "server.key"):
                copied = shutil.copy(certificate.with_name(name), self.folder / "data")
                shutil.chown(copied, self.folder.stat().st_uid)
            rule = "hostssl all all 127.0.0.1/32 scram-sha-256 clientcert=verify-ca"
            (self.folder / "data/pg_hba.conf").write_text(f"local all all trust\n{rule}\n")
            serve += ["--ssl=on", "--ssl_ca_file=server.crt"]
        self.process = subprocess.Popen([*serve, "-h127.0.0.1", f"-p{self.port}"], **options)
        wait_until(self._answers)
        self.run(f"CREATE ROLE manyways LOGIN PASSWORD '{PASSWORD}'")

    def new_database(self, clauses="OWNER manyways"):
        name = f"manyways_{uuid.uuid4().hex}"
        self.run(f"CREATE DATABASE {name} {clauses}")
        return f"postgresql://manyways:{QUOTED_PASSWORD}@127.0.0.1:{self.port}/{name}"

    def run(self, statement):
        place = {"host": str(self.folder), "port": self.port, "user": "postgres"}
        with psycopg.connect(**place, autocommit=True) as connection:
            connection.execute(statement)

    def stop(self):
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()
        shutil.rmtree(self.folder)

    def _answers(self):
        assert self.process.poll() is None, "PostgreSQL ended"
        try:
            self.run("SELECT 1")
        except psycopg.OperationalError:
            return False
        return True


class Redis:
    """It keeps nothing on disk, so a restart loses every message."""

    def __init__(self, folder, certificate=None):
        """With a certificate, it also listens for TLS on `tls_port`."""
        self.folder, self.port, self.certificate = folder, free_port(), certificate
        self.tls_port = free_port()
        self.url = f"redis://:{QUOTED_PASSWORD}@127.0.0.1:{self.port}/0"
        self.start()

    def start(self):
        place = ["--bind", "127.0.0.1", "--port", str(self.port), "--dir", self.folder]
        command = [REDIS, *place, "--save", "", "--requirepass", PASSWORD]
        if self.certificate:
            command += ["--tls-port", str(self.tls_port), "--tls-auth-clients", "no"]
            command += ["--tls-cert-file", self.certificate]
            command += ["--tls-key-file", self.certificate.with_name("server.key")]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        wait_until(self._answers)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        assert self.process.poll() is None, "Redis ended"
        try:
            with redis.Redis.from_url(self.url) as client:
                return client.ping()
        except redis.ConnectionError:
            return False


class PgBouncer:
    """In front of a `Postgres`, with no setting but the mode of pooling."""

    def __init__(self, postgres, mode):
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="pgbouncer-")), free_port()
        (self.folder / "users").write_text(f'"manyways" "{PASSWORD}"\n')
        (self.folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host={postgres.folder} port={postgres.port}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\nunix_socket_dir =\n"
            f"auth_type = scram-sha-256\nauth_file = users\npool_mode = {mode}\n"
        )
        account = unprivileged.account_for(self.folder)
        unprivileged.hand_over(self.folder, account)
        command = [PGBOUNCER, "--quiet", "pgbouncer.ini"]
        self.process = subprocess.Popen(command, cwd=self.folder, **account)
        wait_until(self._answers)

    def stop(self):
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self.folder)

    def _answers(self):
        assert self.process.poll() is None, "PgBouncer ended"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
