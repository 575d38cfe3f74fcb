"""`manyways up` on a scratch folder, and Django on its database. Import this before any model."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import django
import psutil

FOLDER = Path(tempfile.mkdtemp(prefix="manyways-benchmark-"))
for name in ("DATABASE_URL", "CELERY_BROKER_URL", "MANYWAYS_FILES"):
    os.environ.pop(name, None)
os.environ["MANYWAYS_DATA"] = str(FOLDER)
os.environ["MANYWAYS_SECRET_KEY"] = "for a benchmark only"
os.environ["DJANGO_SETTINGS_MODULE"] = "translation.settings"
django.setup()


@dataclass(frozen=True)
class Usage:
    """By part of the installation."""

    at: float
    cpu_seconds: Counter[str]
    megabytes: Counter[str]

    def __sub__(self, earlier: "Usage") -> str:
        seconds, spent = self.at - earlier.at, self.cpu_seconds - earlier.cpu_seconds
        return "\n".join(
            f"  {part:16}{cpu:6.1f} s of CPU = {cpu / seconds:.2f} cores"
            f"{self.megabytes[part]:7.0f} MB"
            for part, cpu in sorted(spent.items())
        )


class Running:
    def __enter__(self) -> "Running":
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        command = [Path(sys.executable).with_name("manyways"), "up", "--no-demo"]
        signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped."))  # so that it stops too
        self._launcher = subprocess.Popen(
            [*command, "--port", str(self.port)], stdout=subprocess.PIPE, text=True
        )
        if not any("Ctrl+C" in line for line in self._launcher.stdout):
            sys.exit("`manyways up` did not start.")
        return self

    def __exit__(self, *_: object) -> None:
        self._launcher.terminate()
        self._launcher.wait()
        shutil.rmtree(FOLDER)

    def processes(self) -> list[psutil.Process]:
        launcher = psutil.Process(self._launcher.pid)
        return [launcher, *launcher.children(recursive=True)]

    def megabytes(self) -> dict[str, float]:
        """PSS counts a page that processes share once. RSS counts it for each of them."""
        total = Counter[str]()
        for process in self.processes():
            with suppress(psutil.Error):
                memory = process.memory_full_info()
                total.update({"PSS": memory.pss / 2**20, "RSS": memory.rss / 2**20})
        return dict(total)

    def cpu_seconds(self) -> float:
        """Of all the parts together. It is quick enough to ask while timing."""
        total = 0.0
        for process in self.processes():
            with suppress(psutil.Error):
                total += sum(process.cpu_times()[:4])
        return total

    def usage(self) -> Usage:
        cpu, memory = Counter({"this benchmark": time.process_time()}), Counter()
        for process in self.processes():
            with suppress(psutil.Error, OSError):
                part = "launcher" if process.pid == self._launcher.pid else _part_of(process)
                cpu[part] += sum(process.cpu_times()[:4])
                memory[part] += process.memory_full_info().pss / 2**20
        return Usage(time.monotonic(), cpu, memory)


def _part_of(process: psutil.Process) -> str:
    """A part writes to a log that bears its name."""
    if process.name() == "postgres":
        return "postgres"
    return Path(f"/proc/{process.pid}/fd/2").readlink().stem
