"""A whole installation, started with `manyways up` as a user would start it."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path

import psutil
import psycopg

from translation.data_folder import DataFolder

MANYWAYS = str(Path(sys.executable).parent / "manyways")
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("MANYWAYS_", "DATABASE_URL", "CELERY_", "AWS_"))
}
# The demo asks for a neural model, which only a stand-in for the hub may give.
OFFLINE = {"HF_HUB_OFFLINE": "1"}
# How the processes that the launcher starts name themselves.
TITLES = {"web": "gunicorn: master", "postgres": "bin/postgres"} | {
    queue: f"celeryd: {queue}-" for queue in ("edits", "drafts", "engines", "training")
}


def manyways(*arguments, under=(), **options):
    """`under` is a command that runs it, such as `nsenter`."""
    command = [*under, MANYWAYS, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, **options)


def wait_until(condition, seconds=90, every=0.1):
    """Returns what the condition last gave."""
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "Waited in vain"
        time.sleep(every)
    return outcome


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Installation:
    def __init__(self, folder, *flags, under=(), variables=OFFLINE):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.folder, self.flags, self.under = folder, flags, under
        self.environment = ENVIRONMENT | variables
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = [MANYWAYS, "up", "--data", self.folder, "--port", str(self.port), *self.flags]
        self.launcher = subprocess.Popen(
            [*self.under, *command], stdout=subprocess.PIPE, text=True, env=self.environment
        )
        self.welcome = ""
        with self.launcher.stdout as output:
            while "Ctrl+C" not in self.welcome:
                line = output.readline()
                assert line, "`manyways up` ended before it was ready"
                self.welcome += line
        return self

    def ensure_running(self):
        """For tests that share it: an earlier one may have failed while it was down."""
        if self.launcher.poll() is not None:
            self.start()
        wait_until(self.is_healthy)
        return self

    def stop(self):
        self.launcher.send_signal(signal.SIGINT)
        return self.launcher.wait(60)

    @property
    def password(self):
        return re.search(r"Password: (\S+)", self.welcome)[1]

    def processes(self):
        return psutil.Process(self.launcher.pid).children(recursive=True)

    def part(self, name):
        """The launcher's living child of that name in `TITLES`, or None."""
        for child in psutil.Process(self.launcher.pid).children():
            with suppress(psutil.Error):
                if TITLES[name] in " ".join(child.cmdline()):
                    return child
        return None

    @contextmanager
    def without_database(self):
        """Kills PostgreSQL, and holds the launcher back from starting it again until the end."""
        server = self.part("postgres")
        self.launcher.send_signal(signal.SIGSTOP)
        try:
            for process in (server, *server.children()):
                with suppress(psutil.NoSuchProcess):
                    process.kill()
            wait_until(lambda: not self.is_healthy())
            yield
        finally:
            self.launcher.send_signal(signal.SIGCONT)
            wait_until(self.is_healthy)

    def connect(self):
        socket_folder = str(DataFolder(Path(self.folder).resolve()).socket)
        return psycopg.connect(
            host=socket_folder, port=5432, user="manyways", dbname="postgres", autocommit=True
        )

    def query(self, sql, *values):
        with self.connect() as database:
            return database.execute(sql, values).fetchall()

    def is_healthy(self):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=5)
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except OSError:
            return False
        finally:
            connection.close()
