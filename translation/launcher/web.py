"""The web server as a part: where it listens, and whether it is healthy."""

import os
import socket
import sys
from contextlib import closing
from http.client import HTTPConnection, HTTPException

from engine.errors import InputError
from translation.data_folder import DataFolder
from translation.launcher.parts import Part

EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


class WebServer(Part):
    def __init__(self, folder: DataFolder, host: str, port: int) -> None:
        self.host, self.port = host, port
        self.local_host = EVERY_ADDRESS.get(host, host)
        command = [sys.executable, "-P", "-m", "gunicorn", "translation.wsgi", "--preload"]
        command += [f"--bind={_bracketed(host)}:{port}", "--no-control-socket"]
        command += [f"--workers={min(max(os.cpu_count() or 2, 2), 8)}", "--threads=6"]
        command += ["--graceful-timeout=2", "--timeout=120"]
        names = os.environ.get("MANYWAYS_HOSTS") or ("*" if host in EVERY_ADDRESS else host)
        super().__init__(folder, "web", command, {"MANYWAYS_HOSTS": names})

    @property
    def address(self) -> str:
        return f"http://{_bracketed(self.local_host)}:{self.port}/"

    def check_address(self) -> None:
        if not 0 < self.port < 2**16:
            raise InputError(f"The port must be between 1 and 65535, not {self.port}.")
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            socket.create_server((self.host, self.port), family=family).close()
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0].lower()
            raise InputError(
                f"Cannot listen on {self.host}:{self.port} ({reason}); "
                "choose another place with --port or --host."
            ) from error

    def is_healthy(self) -> bool:
        with closing(HTTPConnection(self.local_host, self.port, timeout=2)) as connection:
            try:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200
            except (OSError, HTTPException):
                return False


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
