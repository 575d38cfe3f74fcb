"""Commands run as if on separate machines: they share variables, and each has its own folder."""

import re
import subprocess
import tempfile
from pathlib import Path

from tests.deployment.servers import free_port
from tests.installation import ENVIRONMENT, MANYWAYS, OFFLINE, wait_until
from tests.revisor import Client, NoAnswer, Refused


class Cluster:
    def __init__(self, folder, database_url, broker_url="", **variables):
        self.folder, self.processes = folder, []
        self.variables = {
            "DATABASE_URL": database_url,
            "CELERY_BROKER_URL": broker_url,
            "MANYWAYS_FILES": str(folder / "shared files"),
            "MANYWAYS_SECRET_KEY": "the one key of this cluster",
        } | variables

    def start(self, *arguments, stderr=None, **changes):
        machine = tempfile.mkdtemp(prefix="machine-", dir=self.folder)
        process = subprocess.Popen(
            [MANYWAYS, *map(str, arguments)],
            cwd=machine,
            env=ENVIRONMENT | OFFLINE | self.variables | changes,
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
        )
        process.machine = Path(machine)
        self.processes.append(process)
        return process

    def start_listening(self, *arguments, **changes):
        port = free_port()
        process = self.start(*arguments, "--port", port, **changes)
        process.url = f"http://127.0.0.1:{port}"
        return process

    def start_server(self, *arguments, **changes):
        """Returns the address of `web` or `up`, once it answers."""
        return answering(self.start_listening(*arguments, **changes))

    def output(self, *arguments, **changes):
        process = self.start(*arguments, **changes)
        printed, _ = process.communicate(timeout=300)
        assert process.returncode == 0
        return printed

    def refusal(self, *arguments, **changes):
        process = self.start(*arguments, stderr=subprocess.PIPE, **changes)
        printed, sentence = process.communicate(timeout=120)
        assert (printed, process.returncode, sentence.count("\n")) == ("", 1, 1), sentence
        return sentence

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            process.wait(60)
            process.stdout.close()


def answering(server):
    wait_until(lambda: server.poll() is not None or health(server.url), 300)
    assert server.poll() is None
    return server.url


def password_in(printed):
    return re.search(r"Password: (\S+)", printed)[1]


def health(url, path="/healthz"):
    try:
        return Client(url).request("GET", path).decode()
    except Refused as refusal:
        return refusal.body
    except NoAnswer:
        return ""
