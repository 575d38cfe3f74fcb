"""One command for several queues. Each gets its own process, so none waits for another."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Sequence
from multiprocessing.process import BaseProcess
from typing import NoReturn

from engine.parallel import cores
from engine.warm_up import warm_up
from translation.models import Queue
from translation.tasks import serve

log = logging.getLogger(__name__)

MOST_DRAFTERS = 4  # they share a document by language
PATIENCE = 8.0  # seconds for the jobs under way; within the ten that Docker allows
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


def usual_queues() -> list[Queue]:
    """The queue of each process that a whole machine runs."""
    return [*Queue, *[Queue.DRAFTS] * (min(cores(), MOST_DRAFTERS) - 1)]


def serve_all(queues: Sequence[Queue]) -> NoReturn:
    warm_up()  # once, for all the processes forked from this one
    processes: list[BaseProcess] = []
    for number in STOP_SIGNALS:
        signal.signal(number, lambda *_: sys.exit(0))
    try:
        processes.extend(map(_start, queues))
        while True:
            time.sleep(1)
            for place, queue in enumerate(queues):
                if not processes[place].is_alive():
                    log.warning("The process for %s stopped; starting it again.", queue.value)
                    processes[place] = _start(queue)
    finally:
        _stop(processes)


def _start(queue: Queue) -> BaseProcess:
    process = multiprocessing.get_context("fork").Process(target=_serve, args=(queue, os.getpid()))
    process.start()
    return process


def _serve(queue: Queue, parent: int) -> None:
    os.setpgid(0, 0)  # away from the terminal's SIGHUP, at which Celery runs the command anew
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    serve(queue)


def _end_with(parent: int) -> NoReturn:
    """After `kill -9` of the command, no worker is left behind to run an old release."""
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)


def _stop(processes: Sequence[BaseProcess]) -> None:
    """A job that is cut short is taken up by the next worker of its queue."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + PATIENCE
    for process in processes:
        process.join(max(0.0, deadline - time.monotonic()))
        process.kill()
