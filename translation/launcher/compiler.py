"""Compiles the engine's kernels once, into a cache that the other parts then load."""

import hashlib
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import engine
from engine.errors import InputError
from engine.warm_up import warm_up
from translation.data_folder import DataFolder
from translation.launcher.forks import Fork

SECONDS_UNTIL_NOTICE = 8


class Compiler(Fork):
    """Works while the database is prepared. Skipping it is safe: what is not cached is compiled."""

    def __init__(self, folder: DataFolder) -> None:
        super().__init__(folder, "compiler", warm_up)
        self.stamp, self.fingerprint = folder.logs / "compiler.stamp", _fingerprint()

    def start(self) -> None:
        self.notice_at = time.monotonic() + SECONDS_UNTIL_NOTICE
        if not self.stamp.exists() or self.stamp.read_text() != self.fingerprint:
            super().start()

    def finish(self, log: Callable[[str], None]) -> None:
        if self.process is None:
            return
        while self.is_running and time.monotonic() < self.notice_at:
            time.sleep(0.05)
        if self.is_running:
            log("Compiling the engine for this machine; only the first start does this ...")
        self.process.join()
        if self.process.exitcode:
            raise InputError(f"The engine could not be compiled: {self.last_words()}.")
        self.stamp.write_text(self.fingerprint)
        self.end_leftovers()


def _fingerprint() -> str:
    sources = sorted(Path(engine.__file__).parent.rglob("*.py"))
    state = [version("numba"), *((path, path.stat().st_mtime) for path in sources)]
    return hashlib.sha256(ascii(state).encode()).hexdigest()
