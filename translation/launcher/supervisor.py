"""`manyways up`: brings every part up in order, restarts one that dies, and stops them all."""

import signal
import sys
import time
from collections.abc import Callable, Sequence
from types import FrameType
from typing import NoReturn

from django.core.management import call_command
from django.db import connection

from engine.errors import InputError
from translation.data_folder import DataFolder
from translation.launcher.compiler import Compiler
from translation.launcher.database import own_database, sole_use
from translation.launcher.first_start import prepare_first_start
from translation.launcher.parts import Part, python_command, stop_together
from translation.launcher.web import WebServer
from translation.models import Queue
from translation.services.workers import forget_workers

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
Say = Callable[[str], None]


def run(folder: DataFolder, host: str, port: int, *, demo: bool, say: Say, log: Say) -> None:
    folder.create()
    with sole_use(folder):
        for number in STOP_SIGNALS:
            signal.signal(number, _stop)
        web = WebServer(folder, host, port)
        services = [web, *(_worker(folder, queue) for queue in Queue)]
        compiler = Compiler(folder)
        for part in services:
            part.end_leftovers()
        web.check_address()
        try:
            compiler.start()
            with own_database(folder) as database:
                try:
                    password = _prepare_database(folder, demo)
                    compiler.finish(log)
                    _start(services, web)
                    say(_welcome(web, password))
                    _watch([database, *services] if database else services, log)
                finally:
                    stop_together(services)
        finally:
            compiler.stop()


def _stop(number: int, frame: FrameType | None) -> NoReturn:
    for other in STOP_SIGNALS:
        signal.signal(other, signal.SIG_IGN)  # a second Ctrl+C must not cut the stopping short
    sys.exit(0)


def _worker(folder: DataFolder, queue: Queue) -> Part:
    command = [*python_command("from translation.cli import main; main()"), "worker", queue.value]
    return Part(folder, f"worker-{queue.value}", command)


def _prepare_database(folder: DataFolder, demo: bool) -> str:
    call_command("migrate", verbosity=0, skip_checks=True)
    forget_workers()
    password = prepare_first_start(folder, demo=demo)
    connection.close()
    return password


def _start(services: Sequence[Part], web: WebServer) -> None:
    for part in services:
        part.start()
    while not web.is_healthy():
        for part in services:
            if not part.is_running:
                raise InputError(f"The {part.name} process did not start: {part.last_words()}.")
        time.sleep(0.1)


def _welcome(web: WebServer, password: str) -> str:
    lines = [f"Manyways is running at {web.address}"]
    if password:
        lines += ["  User:     admin", f"  Password: {password}"]
    return "\n".join([*lines, "Press Ctrl+C to stop."])


def _watch(parts: Sequence[Part], log: Say) -> NoReturn:
    not_before = dict.fromkeys(parts, 0.0)
    while True:
        time.sleep(0.25)
        for part in parts:
            if not part.is_running and time.monotonic() > not_before[part]:
                log(f"The {part.name} process stopped; starting it again (see {part.log}).")
                not_before[part] = time.monotonic() + 5
                try:
                    part.start()
                except (InputError, OSError) as error:
                    log(str(error))
