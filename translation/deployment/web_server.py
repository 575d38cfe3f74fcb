"""Gunicorn in this process. Started so, it reads nothing from the current folder."""

import os
import resource
import socket
from typing import Any

from django.conf import settings
from gunicorn.app.base import BaseApplication
from gunicorn.util import import_app

from engine.errors import InputError
from engine.parallel import cores
from translation import parsing
from translation.deployment.trimming import start_trimming

EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
MOST_FILES = 4096  # for a process: its connections, and the sockets of open pages
OPTIONS = {
    "preload_app": True,  # the processes share the engine's memory, and a new one starts at once
    "threads": 4,  # few, since they take turns; processes do the work in parallel
    "worker_class": "translation.deployment.spare_threads.Worker",
    "reuse_port": True,  # or one process would get most of the pages that keep a connection
    "post_fork": lambda server, worker: start_trimming(),
    "keepalive": 15,  # seconds; a page asks every ten
    "timeout": 120,
    "proc_name": "manyways",
    "graceful_timeout": 8,  # within the ten seconds that Docker allows
    "control_socket_disable": True,
}


def usual_processes() -> int:
    return min(max(cores(), 2), 16)


def serve(host: str, port: int, processes: int) -> None:
    check_address(host, port)  # Gunicorn would share the port with another Manyways
    _allow_files(MOST_FILES)
    if not os.environ.get("MANYWAYS_HOSTS"):
        settings.ALLOWED_HOSTS.append("*" if host in EVERY_ADDRESS else bracketed(host))
    _Gunicorn(OPTIONS | {"bind": f"{bracketed(host)}:{port}", "workers": processes}).run()


def _allow_files(wanted: int) -> None:
    """Raises the usual limit of 1,024, as far as the system lets a process do that."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        allowed = wanted if hard < 0 else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))


def check_address(host: str, port: int) -> None:
    if not 0 < port < 2**16:
        raise InputError(f"The port must be between 1 and 65535, not {port}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0].lower()
        raise InputError(
            f"Cannot listen on {host}:{port} ({reason}); "
            "choose another place with --port or --host."
        ) from error


def bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host


class _Gunicorn(BaseApplication):
    def __init__(self, options: dict[str, object]) -> None:
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        application = import_app("translation.wsgi")
        parsing.start_fork_server()
        return application
