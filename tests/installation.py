"""A whole installation, started with `manyways up` as a user would start it."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from pathlib import Path

import psutil

MANYWAYS = str(Path(sys.executable).parent / "manyways")
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("MANYWAYS_", "DATABASE_URL", "CELERY_"))
}


def manyways(*arguments, **options):
    command = [MANYWAYS, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, **options)


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "Waited in vain"
        time.sleep(0.1)


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Installation:
    def __init__(self, folder, *flags):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.folder, self.flags = folder, flags
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = [MANYWAYS, "up", "--data", self.folder, "--port", str(self.port), *self.flags]
        self.launcher = subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT
        )
        self.welcome = ""
        with self.launcher.stdout as output:
            while "Ctrl+C" not in self.welcome:
                line = output.readline()
                assert line, "`manyways up` ended before it was ready"
                self.welcome += line
        return self

    def stop(self):
        self.launcher.send_signal(signal.SIGINT)
        return self.launcher.wait(60)

    @property
    def password(self):
        return re.search(r"Password: (\S+)", self.welcome)[1]

    def processes(self):
        return psutil.Process(self.launcher.pid).children(recursive=True)

    def is_healthy(self):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=5)
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except OSError:
            return False
        finally:
            connection.close()
