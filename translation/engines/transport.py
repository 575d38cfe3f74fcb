"""One HTTP request, to a checked address and within a time limit for the whole of it.

This is `http.client` on a socket of our own, because the usual clients look the name up again
after the check and time each read alone, so that a dripping answer never ends.
"""

import socket
import ssl
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPResponse, IncompleteRead
from urllib.parse import urlunsplit

from translation.engines.addresses import parse_address, resolve
from translation.engines.errors import EngineError, PassingFault

_CONNECT_SECONDS = 10
_SILENCE_SECONDS = 600
_LOOK_SECONDS = 0.2
_CHUNK = 1 << 16

_tls = cache(ssl.create_default_context)


@contextmanager
def request(
    url: str,
    seconds: float,
    body: bytes | None = None,
    headers: Mapping[str, str] | None = None,
    abandoned: threading.Event | None = None,
) -> Iterator[HTTPResponse]:
    """POSTs the body, or GETs without one. A redirect is an answer like any other.

    Setting `abandoned` ends the request as its time limit would.
    """
    parts, deadline = parse_address(url), time.monotonic() + seconds
    host, usual_port = parts.hostname or "", 443 if parts.scheme == "https" else 80
    connection = HTTPConnection(host, parts.port or usual_port)
    connection.default_port = usual_port
    with _plain_errors(host, seconds, deadline), ExitStack() as stack:
        stack.enter_context(closing(connection))
        connection.sock = _connect(host, connection.port, deadline)
        stack.enter_context(_cut_off(connection.sock, deadline, abandoned or threading.Event()))
        if parts.scheme == "https":
            connection.sock = _tls().wrap_socket(connection.sock, server_hostname=host)
        path = urlunsplit(("", "", parts.path or "/", parts.query, ""))
        sent = {"User-Agent": "Manyways", **(headers or {})}
        connection.request("GET" if body is None else "POST", path, body, sent)
        yield stack.enter_context(connection.getresponse())


def chunks(response: HTTPResponse) -> Iterator[bytes]:
    while chunk := response.read1(_CHUNK):
        yield chunk
    if response.length:
        raise IncompleteRead(b"")


def read_all(response: HTTPResponse, most: int = 1 << 23) -> bytes:
    body = bytearray()
    for chunk in chunks(response):
        body += chunk
        if len(body) > most:
            raise EngineError(f"The answer is larger than {most >> 20} MB.")
    return bytes(body)


def _connect(host: str, port: int, deadline: float) -> socket.socket:
    for address in resolve(host, port):
        seconds = min(_CONNECT_SECONDS, max(0.01, deadline - time.monotonic()))
        with suppress(OSError):
            connected = socket.create_connection((address, port), seconds)
            connected.settimeout(_SILENCE_SECONDS)
            return connected
    raise PassingFault(f"Nothing answers at {host}, port {port}.")


@contextmanager
def _cut_off(
    connected: socket.socket, deadline: float, abandoned: threading.Event
) -> Iterator[None]:
    """Shutting a copy of the socket down wakes whatever waits on it, under TLS too."""
    was_cut, finished = threading.Event(), threading.Event()

    def cut() -> None:
        while not abandoned.is_set() and (left := deadline - time.monotonic()) > 0:
            if finished.wait(min(left, _LOOK_SECONDS)):
                return
        was_cut.set()
        with suppress(OSError):
            copy.shutdown(socket.SHUT_RDWR)

    with connected.dup() as copy:
        timer = threading.Thread(target=cut, daemon=True)
        timer.start()
        try:
            yield
        finally:
            finished.set()
            timer.join()
    if was_cut.is_set():
        raise TimeoutError


@contextmanager
def _plain_errors(host: str, seconds: float, deadline: float) -> Iterator[None]:
    try:
        yield
    except (ConnectionError, TimeoutError, ssl.SSLError, HTTPException) as error:
        if isinstance(error, TimeoutError) or time.monotonic() >= deadline:
            raise PassingFault(f"{host} did not finish its answer in {seconds:g} s.") from None
        if isinstance(error, ssl.SSLCertVerificationError):
            raise EngineError(f"The certificate of {host} is not trusted.") from None
        if isinstance(error, ssl.SSLError):
            raise PassingFault(f"No secure connection to {host} could be made.") from None
        raise PassingFault(f"{host} broke off its answer.") from None
