"""One long-running process of an installation, with its log."""

import os
import shutil
import signal
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress

from translation.data_folder import DataFolder

LONGEST_LOG = 5 * 2**20


class Part(ABC):
    """It is a process group of its own, so Ctrl+C reaches only the launcher, which stops it."""

    stop_signal = signal.SIGTERM
    patience = 3.0

    def __init__(self, folder: DataFolder, name: str) -> None:
        self.folder, self.name = folder, name
        self.log = folder.logs / f"{name}.log"

    @property
    @abstractmethod
    def running_pid(self) -> int | None: ...

    @abstractmethod
    def start(self) -> None: ...

    @abstractmethod
    def kill_all(self) -> bool:
        """Kills this part's processes, even an earlier launcher's. Says whether there were any."""

    @property
    def is_running(self) -> bool:
        return self.running_pid is not None

    def ask_to_stop(self) -> None:
        if pid := self.running_pid:
            os.kill(pid, self.stop_signal)

    def stop(self) -> None:
        stop_together([self])

    def end_leftovers(self) -> None:
        deadline = time.monotonic() + 10
        while (self.kill_all() or self.is_running) and time.monotonic() < deadline:
            time.sleep(0.01)

    def last_words(self) -> str:
        lines = self.log.read_bytes()[-2000:].decode(errors="replace").strip().splitlines()
        return f"{lines[-1].strip() if lines else 'no message'} (see {self.log})"

    def rotate_log(self) -> None:
        """The log is emptied in place, since the part keeps it open."""
        with suppress(OSError):
            if self.log.stat().st_size > LONGEST_LOG:
                with suppress(OSError):  # on a full disk, the room matters more than the lines
                    shutil.copyfile(self.log, f"{self.log}.1")
                os.truncate(self.log, 0)


def stop_together(parts: Sequence[Part]) -> None:
    """A part that is still busy after a moment is killed; its job is taken up at the next start."""
    for part in parts:
        part.ask_to_stop()
    asked = time.monotonic()
    for part in parts:
        while part.is_running and time.monotonic() < asked + part.patience:
            time.sleep(0.02)
        part.end_leftovers()
