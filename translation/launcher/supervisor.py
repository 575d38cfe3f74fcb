"""`manyways up`: brings every part up in order, watches them, and stops them all."""

import signal
import sys
import time
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from types import FrameType
from typing import NoReturn

from django.conf import settings

from engine.errors import InputError
from engine.parallel import cores
from translation import environment, tasks
from translation.data_folder import DataFolder
from translation.deployment.setting_up import setting_up
from translation.deployment.web_server import check_address
from translation.launcher.compiler import Compiler
from translation.launcher.database import own_database, sole_use
from translation.launcher.first_start import prepare_first_start
from translation.launcher.forks import STOP_SIGNALS, Fork
from translation.launcher.parts import Part, stop_together
from translation.launcher.watch import Say, watch
from translation.launcher.web import WebServer
from translation.models import Queue
from translation.services.system.workers import forget_workers

MOST_DRAFTERS = 4
# Loaded here once, rather than by every part at every start.
SHARED_CODE = (
    "translation.wsgi",
    "celery.bin.celery",
    "celery.apps.worker",
    "celery.worker.consumer",
    "kombu.transport.pgmq",
)


def run(folder: DataFolder, host: str, port: int, *, demo: bool, say: Say, log: Say) -> None:
    folder.create()
    settings.SECRET_KEY = environment.secret_key(folder)  # a first start has only now made it
    with sole_use(folder):
        for number in STOP_SIGNALS:
            signal.signal(number, _stop)
        web, compiler = WebServer(folder, host, port), Compiler(folder)
        services = [web, *_workers(folder)]
        for part in services:
            part.end_leftovers()
        check_address(host, port)
        try:
            compiler.start()
            with own_database(folder) as database:
                try:
                    password = _prepare_database(folder, demo)
                    compiler.finish(log)
                    _start(services, web)
                    say(_welcome(web, password))
                    watch(folder, [database, *services] if database else services, log)
                finally:
                    stop_together(services)
        finally:
            compiler.stop()


def _stop(number: int, frame: FrameType | None) -> NoReturn:
    for other in STOP_SIGNALS:
        signal.signal(other, signal.SIG_IGN)  # a second Ctrl+C must not cut the stopping short
    sys.exit(0)


def _workers(folder: DataFolder) -> list[Part]:
    queues = {queue.value: queue for queue in Queue}
    queues |= {f"drafts-{n}": Queue.DRAFTS for n in range(2, min(cores(), MOST_DRAFTERS) + 1)}
    return [Fork(folder, f"worker-{name}", partial(tasks.serve, queues[name])) for name in queues]


def _prepare_database(folder: DataFolder, demo: bool) -> str:
    with setting_up(adopt=not settings.DATABASE_URL):
        forget_workers()
        return prepare_first_start(folder, demo=demo)


def _start(services: Sequence[Part], web: WebServer) -> None:
    for name in SHARED_CODE:
        import_module(name)
    for part in services:
        part.start()
    while not web.is_healthy():
        for part in services:
            if not part.is_running:
                raise InputError(f"The {part.name} process did not start: {part.last_words()}.")
        time.sleep(0.05)


def _welcome(web: WebServer, password: str) -> str:
    lines = [f"Manyways is running at {web.address}"]
    if settings.PUBLIC_URL:
        lines += [f"  Open:     {settings.PUBLIC_URL}/"]
    if password:
        lines += ["  User:     admin", f"  Password: {password}"]
    return "\n".join([*lines, "Press Ctrl+C to stop."])
