"""The web server as a part: where it listens, and whether it is healthy."""

from contextlib import closing
from functools import partial
from http.client import HTTPConnection, HTTPException

from translation.data_folder import DataFolder
from translation.deployment.web_server import EVERY_ADDRESS, bracketed, serve, usual_processes
from translation.launcher.forks import Fork


class WebServer(Fork):
    def __init__(self, folder: DataFolder, host: str, port: int) -> None:
        super().__init__(folder, "web", partial(serve, host, port, usual_processes()))
        self.local_host, self.port = EVERY_ADDRESS.get(host, host), port

    @property
    def address(self) -> str:
        return f"http://{bracketed(self.local_host)}:{self.port}/"

    def is_healthy(self) -> bool:
        with closing(HTTPConnection(self.local_host, self.port, timeout=2)) as connection:
            try:
                connection.request("GET", "/healthz")
                return connection.getresponse().status == 200
            except (OSError, HTTPException):
                return False
