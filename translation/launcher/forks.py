"""A part that is forked from the launcher. It has all the code loaded, and so starts at once."""

import fcntl
import multiprocessing
import os
import shutil
import signal
import tempfile
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.process import BaseProcess

from django.db import connection

from translation.data_folder import DataFolder
from translation.launcher.parts import Part

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


class Fork(Part):
    """Its processes are one group, and share the lock on a file that holds the group's id.

    While that lock is held the group lives, so its id cannot have gone to another.
    """

    def __init__(self, folder: DataFolder, name: str, work: Callable[[], object]) -> None:
        super().__init__(folder, name)
        self.work = work
        self.scratch = folder.root / "scratch" / name
        self.group_file = self.scratch.with_suffix(".pid")
        self.process: BaseProcess | None = None

    @property
    def running_pid(self) -> int | None:
        return self.process.pid if self.process and self.process.is_alive() else None

    def start(self) -> None:
        self.end_leftovers()
        self.scratch.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.log.touch()
        connection.close()  # two processes must never share one
        self.process = multiprocessing.get_context("fork").Process(target=self._run, name=self.name)
        self.process.start()

    def end_leftovers(self) -> None:
        super().end_leftovers()
        shutil.rmtree(self.scratch, ignore_errors=True)

    def kill_all(self) -> bool:
        if pid := self.running_pid:
            os.kill(pid, signal.SIGKILL)  # it may not have made its group yet
        with suppress(FileNotFoundError, ProcessLookupError), self.group_file.open() as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                os.killpg(int(file.read()), signal.SIGKILL)
                return True
        return False

    def _run(self) -> None:
        os.setpgid(0, 0)  # in a session of its own, its niceness would count for nothing
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        with self.log.open("ab") as log:
            os.dup2(log.fileno(), 1)
            os.dup2(log.fileno(), 2)
        group_file = os.open(self.group_file, os.O_WRONLY | os.O_CREAT, 0o600)  # never closed
        os.write(group_file, f"{os.getpid():<20}".encode())  # over the old id, which needs no room
        fcntl.flock(group_file, fcntl.LOCK_EX)
        tempfile.tempdir = os.environ["TMPDIR"] = str(self.scratch)
        self.work()
