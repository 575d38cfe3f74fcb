"""One long-running process of an installation."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import psutil

from translation.data_folder import DataFolder

MARK = "MANYWAYS_PART"


class Part:
    stop_signal = signal.SIGTERM
    patience = 3.0

    def __init__(
        self,
        folder: DataFolder,
        name: str,
        command: Sequence[str],
        environment: Mapping[str, str] | None = None,
    ) -> None:
        self.folder, self.name, self.command = folder, name, command
        self.log = folder.logs / f"{name}.log"
        self.environment = {
            **os.environ,
            **(environment or {}),
            "MANYWAYS_DATA": str(folder.root),
            MARK: f"{name} {folder.root}",
        }
        self.process: subprocess.Popen[bytes] | None = None

    @property
    def is_running(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def start(self) -> None:
        self.end_leftovers()
        self.process = self.spawn(self.command)

    def spawn(self, command: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
        with self.log.open("ab") as log:
            # In a session of its own, Ctrl+C reaches only the launcher, which stops parts in order.
            return subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=self.environment,
                start_new_session=True,
                **options,
            )

    def ask_to_stop(self) -> None:
        if self.process is not None:
            self.process.send_signal(self.stop_signal)

    def stop(self) -> None:
        self.ask_to_stop()
        self.wait_or_kill(time.monotonic() + self.patience)

    def wait_or_kill(self, deadline: float) -> None:
        if self.process is not None:
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(max(0.0, deadline - time.monotonic()))
            self.end_leftovers()
            self.process.wait()

    def owns(self, process: psutil.Process) -> bool:
        return process.environ().get(MARK) == self.environment[MARK]

    def end_leftovers(self) -> None:
        """Kills what an earlier run of this part, on this same folder, left behind."""
        for _ in range(200):
            leftovers = list(self._processes())
            if not leftovers:
                return
            for process in leftovers:
                with suppress(psutil.Error):
                    process.kill()
            time.sleep(0.05)

    def last_words(self) -> str:
        lines = self.log.read_bytes()[-2000:].decode(errors="replace").strip().splitlines()
        return f"{lines[-1].strip() if lines else 'no message'} (see {self.log})"

    def _processes(self) -> Iterable[psutil.Process]:
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if self.owns(process) and process.status() != psutil.STATUS_ZOMBIE:
                    yield process


def python_command(code: str) -> list[str]:
    return [sys.executable, "-P", "-c", code]  # -P: nothing is imported from the current folder


def stop_together(parts: Sequence[Part]) -> None:
    """A part that is still busy after a moment is killed; its job is taken up at the next start."""
    for part in parts:
        part.ask_to_stop()
    asked = time.monotonic()
    for part in parts:
        part.wait_or_kill(asked + part.patience)
