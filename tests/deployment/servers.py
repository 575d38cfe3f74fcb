"""The system's PostgreSQL, Redis and SeaweedFS, each run on a port and in a folder of its own."""

import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import uuid
from contextlib import ExitStack, contextmanager
from pathlib import Path

import boto3
import psycopg
import pytest
import redis

from tests.installation import wait_until
from translation.launcher import unprivileged

POSTGRES = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
PGBOUNCER = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
REDIS = shutil.which("redis-server")
WEED = shutil.which("weed")
PASSWORD = "p@ss/word"
QUOTED_PASSWORD = "p%40ss%2Fword"


def require(program, name):
    """Skips a test for lack of a program, except in CI, where that fails it."""
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not on the PATH")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def free_ports(count):
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [probe.getsockname()[1] for probe in probes]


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


class SeaweedFs:
    """An S3-compatible server that asks for keys. All its parts listen on loopback only."""

    def __init__(self, folder):
        self.folder = folder
        parts = ("master", "volume", "filer", "s3")
        flags = [f"{part}.port{kind}" for part in parts for kind in ("", ".grpc")]
        self.ports = dict(zip(flags, free_ports(len(flags)), strict=True))
        # Everything is named, so that boto3 looks for no keys, files or servers elsewhere.
        self.variables = {
            "AWS_ENDPOINT_URL": f"http://127.0.0.1:{self.ports['s3.port']}",
            "AWS_ACCESS_KEY_ID": "manyways",
            "AWS_SECRET_ACCESS_KEY": PASSWORD,
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": os.devnull,
            "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
            "NO_PROXY": "127.0.0.1",
            "no_proxy": "127.0.0.1",
        }
        keys = {"accessKey": "manyways", "secretKey": PASSWORD}
        identity = {"name": "manyways", "credentials": [keys], "actions": ["Admin"]}
        (folder / "keys.json").write_text(json.dumps({"identities": [identity]}))
        options = {
            **self.ports,
            **{"dir": folder, "ip": "127.0.0.1", "ip.bind": "127.0.0.1"},
            **{"master.telemetry": "false", "master.peers": "none"},
            **{"master.volumeSizeLimitMB": 64, "volume.max": 100, "volume.minFreeSpace": 0},
            **{"s3.config": "keys.json", "s3.port.iceberg": 0},
            **{"s3.localSocket": "s3.socket", "filer.localSocket": "filer.socket"},
        }
        command = [WEED, "server", "-s3", *(f"-{name}={value}" for name, value in options.items())]
        with (folder / "log").open("w") as log:
            self.process = subprocess.Popen(
                command, cwd=folder, env={"TMPDIR": str(folder)}, stdout=log, stderr=log
            )
        wait_until(self._listens)
        with self.environment():
            boto3.Session().client("s3").create_bucket(Bucket="manyways")

    def new_place(self):
        return f"s3://manyways/{uuid.uuid4().hex}"

    @contextmanager
    def environment(self, **changes):
        with pytest.MonkeyPatch.context() as patch:
            for name in [name for name in os.environ if name.startswith("AWS_")]:
                patch.delenv(name)
            for name, value in (self.variables | changes).items():
                patch.setenv(name, value)
            yield

    def stop(self):
        self.process.kill()
        self.process.wait()
        for flag, port in self.ports.items():  # it makes these whatever TMPDIR says
            Path(f"/tmp/seaweedfs-{flag.partition('.')[0]}-grpc-{port}.sock").unlink(
                missing_ok=True
            )

    def _listens(self):
        assert self.process.poll() is None, (self.folder / "log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.ports["s3.port"])) == 0
