"""Calling a neural model in this machine's model server, which is started if it is not running."""

import fcntl
import hashlib
import os
import socket
import stat
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from django.conf import settings

from engine.compiled import Floats
from engine.errors import InputError
from engine.interfaces import Candidate, Request, ScoredWord
from translation.model_server.messages import Call, ModelSpec, Reply

QUICK_SECONDS, BATCH_SECONDS = 2.0, 900.0
_CONNECT_ATTEMPTS = 50
_SERVER = "translation.model_server.server"


class ModelUnavailable(InputError):
    """The model is busy, still loading, damaged or too slow. Work goes on without it."""


@dataclass(frozen=True)
class RemoteModel:
    """A Generator, Scorer and Completer. Hold no lock or transaction while calling it.

    A quick call is one that a person waits for. It goes ahead of batches, but is refused when
    the model is busy or not yet loaded.
    """

    spec: ModelSpec
    is_quick: bool = False

    def generate(self, requests: Sequence[Request]) -> list[list[Candidate]]:
        return self.call("generate", list(requests))

    def word_scores(self, pairs: Sequence[tuple[str, str]]) -> list[Floats]:
        return self.call("word_scores", list(pairs))

    def scored_words(self, pairs: Sequence[tuple[str, str]]) -> list[tuple[ScoredWord, ...]]:
        return self.call("scored_words", list(pairs))

    def complete(self, source: str, prefix: str) -> str:
        return self.call("complete", source, prefix)

    def preload(self) -> None:
        """Has the server load the model ahead of need."""
        with suppress(ModelUnavailable):
            self.call("")

    def call(self, method: str, *arguments: Any) -> Any:
        """Calls any method of the model. Raises `ModelUnavailable`."""
        call = Call(self.spec, method, arguments, self.is_quick)
        # The server ends with the process that started it, so a batch may need a second one.
        for _ in range(1 if self.is_quick else 2):
            with suppress(EOFError, ConnectionError):
                reply = _exchange(call, QUICK_SECONDS if self.is_quick else BATCH_SECONDS)
                if reply.refusal:
                    raise ModelUnavailable(reply.refusal)
                return reply.result
        raise ModelUnavailable("The model's process stopped, perhaps for lack of memory.")


def socket_path() -> Path:
    """One for each installation, in a folder that only this user can enter: calls are pickled."""
    folder = Path(f"/tmp/manyways-{os.geteuid()}-models")
    folder.mkdir(mode=0o700, exist_ok=True)
    require_private(folder)
    return folder / hashlib.sha256(os.fsencode(settings.MEDIA_ROOT)).hexdigest()[:16]


def require_private(folder: Path) -> None:
    about = folder.lstat()
    if not stat.S_ISDIR(about.st_mode) or about.st_uid != os.geteuid() or about.st_mode & 0o077:
        raise ModelUnavailable(f"{folder} is open to other users; remove it.")


def _exchange(call: Call, seconds: float) -> Reply:
    with _connect(socket_path()) as connection:
        connection.send(call)
        if not connection.poll(seconds):
            raise ModelUnavailable("The neural model did not answer in time.")
        return connection.recv()


def _connect(path: Path) -> Connection:
    for _ in range(_CONNECT_ATTEMPTS):
        with socket.socket(socket.AF_UNIX) as client:
            if not client.connect_ex(str(path)):
                return Connection(client.detach())
        if not _start_server(path):
            time.sleep(0.01)
    raise ModelUnavailable("The model's process does not start; see the log.")


def _start_server(path: Path) -> bool:
    """Returns False if another process is at it.

    The server inherits the lock, so there is one, and the socket, so calls wait while it starts.
    """
    with path.with_suffix(".lock").open("w") as lock, socket.socket(socket.AF_UNIX) as listener:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        path.unlink(missing_ok=True)
        listener.bind(str(path))
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", _SERVER, str(listener.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            pass_fds=(listener.fileno(), lock.fileno()),
        )
    threading.Thread(target=_reap, args=(server,), daemon=True).start()
    return True


def _reap(server: subprocess.Popen[bytes]) -> None:
    server.wait()
    server.communicate()  # closes its standard input, which until now kept it alive
