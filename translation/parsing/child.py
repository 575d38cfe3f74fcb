"""The parser process, and the two ways to start one. It needs no database and no settings."""

import gc
import os
import pickle
import resource
import signal
import socket
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum, auto
from itertools import islice
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import psutil
from setproctitle import setproctitle

from engine.errors import InputError

IDLE_SECONDS = 30  # after which it ends, and gives its memory back
ITEMS_A_MESSAGE = 500
OBJECTS_BETWEEN_COLLECTIONS = 200_000

_fork_server: socket.socket | None = None


class Call(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]
    warns: bool
    streams: bool
    max_bytes: int
    max_seconds: float


class Reply(Enum):
    WARNING = auto()
    ITEMS = auto()
    RESULT = auto()
    ERROR = auto()


def start() -> tuple[Connection, psutil.Process]:
    """Starts a parser process: at once if there is a fork server, or else in most of a second."""
    for starter in (_ask_fork_server, _spawn):
        ours, theirs = socket.socketpair()
        connection = Connection(ours.detach())
        with suppress(EOFError, ConnectionError):
            with theirs:
                starter(theirs)
            return connection, psutil.Process(connection.recv())
        connection.close()
    raise OSError("No process could be started to read it")


def start_fork_server() -> None:
    """Keeps a copy of this process to fork parsers from, for it and for its own later forks.

    Call once the readers are imported, and before there are threads, whose locks a fork would keep.
    """
    global _fork_server
    _fork_server, requests = socket.socketpair()
    with requests:
        _in_fork(lambda: _serve_forks(requests))


def serve(descriptor: int) -> None:
    """Answers calls until the caller has gone, or has been silent for a while."""
    setproctitle("manyways: parser")
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    # Readers make many small objects and few cycles, so those are seldom looked for.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    connection, own_bytes = Connection(descriptor), psutil.Process().memory_info().vms
    with suppress(EOFError, ConnectionError):
        connection.send(os.getpid())
        while connection.poll(IDLE_SECONDS):
            _answer(connection, own_bytes)


def _ask_fork_server(channel: socket.socket) -> None:
    if _fork_server:
        socket.send_fds(_fork_server, [b"."], [channel.fileno()])


def _spawn(channel: socket.socket) -> None:
    program = f"import {__name__} as child; child.serve({channel.fileno()})"
    environment = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        pass_fds=[channel.fileno()],
        env=os.environ | environment,
    )
    threading.Thread(target=process.wait, daemon=True).start()


def _serve_forks(requests: socket.socket) -> None:
    setproctitle("manyways: fork server")
    gc.freeze()  # so that the pages stay shared, and no object closes its descriptor again
    gc.set_threshold(20_000)  # a reader makes many objects, and few cycles
    os.closerange(3, requests.fileno())
    os.closerange(requests.fileno() + 1, resource.getrlimit(resource.RLIMIT_NOFILE)[0])
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)

    def become_parser(descriptor: int) -> None:
        requests.close()
        serve(descriptor)

    while descriptors := socket.recv_fds(requests, 1, 1)[1]:
        _in_fork(lambda: become_parser(descriptors[0]))
        os.close(descriptors[0])


def _in_fork(work: Callable[[], None]) -> None:
    if os.fork() == 0:
        try:
            work()
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(0)


def _answer(connection: Connection, own_bytes: int) -> None:
    data = connection.recv_bytes()
    try:
        call: Call = pickle.loads(data)
        del data
        _limit_memory(own_bytes + 2 * call.max_bytes)
        signal.setitimer(signal.ITIMER_PROF, 2 * call.max_seconds + 1)
        if call.warns:
            call.keywords["warn"] = lambda warning: connection.send((Reply.WARNING, warning))
        result = call.function(*call.arguments, **call.keywords)
        if call.streams:
            _send_items(connection, iter(result), call.max_seconds)
        connection.send((Reply.RESULT, None if call.streams else result))
    except MemoryError:
        connection.send((Reply.ERROR, MemoryError()))
    except Exception as error:
        connection.send((Reply.ERROR, _portable(error)))


def _limit_memory(size: int) -> None:
    """The caller ends us at the caps. This limit and the timer hold if the caller has died."""
    hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
    soft = size if hard == resource.RLIM_INFINITY else min(size, hard)
    resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))


def _send_items(connection: Connection, items: Iterator[Any], max_seconds: float) -> None:
    while batch := list(islice(items, ITEMS_A_MESSAGE)):
        connection.send((Reply.ITEMS, batch))
        signal.setitimer(signal.ITIMER_PROF, 2 * max_seconds + 1)


def _portable(error: Exception) -> Exception:
    """The error in a form that pickles, with its traceback as a note."""
    note = "".join(traceback.format_exception(error))
    try:
        error = pickle.loads(pickle.dumps(error))
    except Exception:
        error = RuntimeError(repr(error))
    if not isinstance(error, InputError):
        error.add_note(f"In the parser process:\n{note}")
    return error
