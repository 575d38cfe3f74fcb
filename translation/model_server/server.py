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
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NoReturn

from engine.errors import InputError
from engine.neural.model import load_model
from engine.neural.package import WEIGHTS
from engine.neural.runtime import keep_pytorch_out, release_runtimes
from engine.parallel import cores
from translation.model_server.admission import Admission, Busy
from translation.model_server.messages import Call, ModelSpec, Reply

log = logging.getLogger(__name__)

NICENESS = 12  # as the drafts workers: when the cores are busy, pages and saving go first
BATCH_GIVES_WAY = 1.0  # seconds
CHECK_EVERY = 30  # seconds
# Every project may have a fine-tuned model for each language, and a new one after each training.
MOST_BYTES = 1 << 30  # of weights: about a dozen OPUS-MT models
BUSY = "The neural model is busy."


class Models:
    """Answers calls from any number of threads. The models used longest ago make room for new."""

    def __init__(
        self, load: Callable[..., Any], admission: Admission, most_bytes: int = MOST_BYTES
    ) -> None:
        self._load, self._admission, self._most_bytes = load, admission, most_bytes
        self._loader = ThreadPoolExecutor(1)  # one at a time, so that pairs share a model's weights
        self._loading: dict[ModelSpec, Future[Any]] = {}  # the latest used is last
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
            loading = self._loading.pop(spec, None)
            if loading is None or (loading.done() and not _has_loaded(loading)):
                self._make_room(spec)
                loading = self._loader.submit(self._load, *spec)
            self._loading[spec] = loading
            return loading

    def _make_room(self, spec: ModelSpec) -> None:
        """A call that is under way keeps its model until it ends."""
        while self._loading and _weight([spec, *self._loading]) > self._most_bytes:
            del self._loading[next(iter(self._loading))]
            release_runtimes()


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


def _weight(specs: Iterable[ModelSpec]) -> int:
    """In bytes. Language pairs that one model serves share it."""
    total = 0
    for folder in {folder for spec in specs for folder in spec.folders}:
        with suppress(OSError):
            total += (folder / WEIGHTS).stat().st_size
    return total


def _has_loaded(loading: Future[Any]) -> bool:
    return loading.done() and loading.exception() is None


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.nice(max(0, NICENESS - os.nice(0)))
    keep_pytorch_out()
    serve(socket.socket(fileno=int(sys.argv[1])))
