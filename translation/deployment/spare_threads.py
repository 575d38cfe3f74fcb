"""A web process's threads, and spare ones for when all of those are stuck.

A few threads serve best, since they take turns at the interpreter. But a few saves that wait for
one document's lock would then hold up every other request.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from django.db import connections
from gunicorn.workers.gthread import ThreadWorker

STUCK_SECONDS = 0.2  # without a request having been taken, while some wait
SPARE_THREADS = 24  # each has a connection to the database while it lasts

_Task = tuple[Future[Any], Callable[[], Any]]


class Worker(ThreadWorker):
    def get_thread_pool(self) -> Executor:
        return ThreadsWithSpares(self.cfg.threads)


class ThreadsWithSpares(Executor):
    def __init__(self, regular: int) -> None:
        self._tasks = SimpleQueue[_Task]()
        self._submitted, self._spares = threading.Event(), threading.Semaphore(SPARE_THREADS)
        self._taken = 0
        for _ in range(regular):
            threading.Thread(target=self._serve, daemon=True).start()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future:
        future = Future[Any]()
        self._tasks.put((future, partial(function, *arguments, **keywords)))
        if not self._submitted.is_set():
            self._submitted.set()
        return future

    def _serve(self) -> None:
        while True:
            task = self._tasks.get()
            self._taken += 1
            _run(*task)

    def _watch(self) -> None:
        while self._submitted.wait():
            self._submitted.clear()
            taken = self._taken
            time.sleep(STUCK_SECONDS)
            while self._taken == taken and not self._tasks.empty():
                self._start_spares()
                time.sleep(STUCK_SECONDS / 10)
            if not self._tasks.empty():
                self._submitted.set()

    def _start_spares(self) -> None:
        for _ in range(self._tasks.qsize()):
            if self._spares.acquire(blocking=False):
                threading.Thread(target=self._help_out, daemon=True).start()

    def _help_out(self) -> None:
        try:
            with suppress(Empty):
                while True:
                    _run(*self._tasks.get_nowait())
        finally:
            connections.close_all()
            self._spares.release()


def _run(future: Future[Any], call: Callable[[], Any]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)
