"""The process that holds the neural models. It needs no database, and keeps nothing.

The first client that needs it starts it (see `client`), and it ends with that client.
"""

import logging
import os
import select
import signal
import socket
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn

from engine.errors import InputError
from engine.neural.model import load_model
from engine.neural.runtime import keep_pytorch_out
from engine.parallel import cores
from translation.model_server.admission import Admission, Busy
from translation.model_server.messages import Call, ModelSpec, Reply

log = logging.getLogger(__name__)

NICENESS = 12  # as the drafts workers: when the cores are busy, pages and saving go first
BATCH_GIVES_WAY = 1.0  # seconds
CHECK_EVERY = 30  # seconds
BUSY = "The neural model is busy."


class Models:
    """Answers calls from any number of threads."""

    def __init__(self, load: Callable[..., Any], admission: Admission) -> None:
        self._load, self._admission = load, admission
        self._loader = ThreadPoolExecutor(1)  # one at a time, so that pairs share a model's weights
        self._loading: dict[ModelSpec, Future[Any]] = {}
        self._lock = threading.Lock()

    def answer(self, call: Call) -> Reply:
        try:
            return Reply(self._result(call))
        except Busy:
            return Reply(refusal=BUSY)
        except InputError as error:
            return Reply(refusal=str(error))
        except Exception as error:
            log.exception("The neural model failed")
            return Reply(refusal=f"Something went wrong ({type(error).__name__}); see the log.")

    def holds_a_removed_model(self) -> bool:
        with self._lock:
            loaded = [spec for spec, each in self._loading.items() if _has_loaded(each)]
        return not all(folder.exists() for spec in loaded for folder in spec.folders)

    def _result(self, call: Call) -> Any:
        loading = self._start_loading(call.model)
        if call.is_quick and not loading.done():
            raise Busy
        model = loading.result()
        if not call.method:
            return None
        with self._admission.quick() if call.is_quick else self._admission.batch():
            return getattr(model, call.method)(*call.arguments)

    def _start_loading(self, spec: ModelSpec) -> Future[Any]:
        """A model that failed to load is tried again: its files may be back."""
        with self._lock:
            earlier = self._loading.get(spec)
            if earlier is None or (earlier.done() and not _has_loaded(earlier)):
                self._loading[spec] = self._loader.submit(self._load, *spec)
            return self._loading[spec]


def serve(listener: socket.socket) -> NoReturn:
    """Serves until standard input closes, which it does when the starting process ends.

    It also ends to give back the memory of a removed model. The next call starts it again.
    """
    models, path = Models(load_model, Admission(cores(), BATCH_GIVES_WAY)), listener.getsockname()
    threading.Thread(target=_accept, args=(listener, models), daemon=True).start()
    while not select.select([sys.stdin], [], [], CHECK_EVERY)[0]:
        if models.holds_a_removed_model() or not Path(path).exists():
            break
    Path(path).unlink(missing_ok=True)
    os._exit(0)  # without waiting for a batch that nobody wants


def _accept(listener: socket.socket, models: Models) -> NoReturn:
    while True:
        connection = Connection(listener.accept()[0].detach())
        threading.Thread(target=_answer, args=(connection, models), daemon=True).start()


def _answer(connection: Connection, models: Models) -> None:
    with connection, suppress(EOFError, OSError):  # the client has stopped waiting
        connection.send(models.answer(connection.recv()))


def _has_loaded(loading: Future[Any]) -> bool:
    return loading.done() and loading.exception() is None


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.nice(max(0, NICENESS - os.nice(0)))
    keep_pytorch_out()
    serve(socket.socket(fileno=int(sys.argv[1])))
