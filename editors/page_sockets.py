"""WebSockets that tell open workbenches when their document has changed.

Triggers in the database announce each change. A web process has one connection that listens and
one thread that writes to all its sockets, so a page holds neither. No text goes this way: only ids,
versions and positions, from which a page sees whether to ask for an update.
"""

import json
import os
import re
import socket
import threading
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field

from django.http import HttpRequest, HttpResponse
from wsproto import ConnectionType, WSConnection
from wsproto.connection import Connection
from wsproto.events import AcceptConnection, TextMessage
from wsproto.utilities import RemoteProtocolError

from translation.listening import Listener

CHANNEL = "manyways_pages"
MOST_SOCKETS = 500  # in a process
MOST_NAMED = 200  # changes in one message
SECONDS_BETWEEN_MESSAGES = 0.25
SECONDS_OF_SILENCE = 25.0  # proxies close a connection that is quiet for a minute
LIFETIME = 600.0  # seconds; the page then connects again, and its login is checked again
_HANDSHAKE_HEADERS = "Connection", "Upgrade", "Sec-WebSocket-Key", "Sec-WebSocket-Version"
_TOKENS = re.compile(r"[!-~]+(?: +[!-~]+)*")


@dataclass
class Changes:
    """What has happened in a document since its pages were last told."""

    everything: bool = False
    targets: list[list[int]] = field(default_factory=list)  # id, version and position
    moves: list[int] = field(default_factory=list)  # positions that people came to or left

    def add(self, kind: str, numbers: list[int]) -> None:
        if kind == "document" or len(self.targets) + len(self.moves) >= MOST_NAMED:
            self.everything = True
        elif kind == "target":
            self.targets.append(numbers)
        else:
            self.moves += numbers


class PageSockets:
    """This process's sockets. Its two threads start with the first of them."""

    def __init__(self) -> None:
        self._lock, self._has_news = threading.Lock(), threading.Event()
        self._sockets: dict[int, dict[socket.socket, float]] = {}  # by document, with their ends
        self._changes = defaultdict[int, Changes](Changes)
        self.listener = Listener(CHANNEL, self._receive)

    @property
    def is_full(self) -> bool:
        with self._lock:
            return sum(map(len, self._sockets.values())) >= MOST_SOCKETS

    def add(self, page: socket.socket, document: int, handshake: bytes) -> None:
        page.setblocking(False)
        with self._lock:
            if self.listener.ident is None:
                self.listener.start()
                threading.Thread(target=self._keep_sending, daemon=True).start()
            self._sockets.setdefault(document, {})[page] = time.monotonic() + LIFETIME
            self._send(document, page, handshake + self._frame(Changes(everything=True)))

    def _receive(self, payload: str | None) -> None:
        with self._lock:
            if payload is None:
                self._changes |= {document: Changes(everything=True) for document in self._sockets}
            else:
                kind, document, *numbers = payload.split()
                if int(document) not in self._sockets:
                    return
                self._changes[int(document)].add(kind, list(map(int, numbers)))
        self._has_news.set()

    def _keep_sending(self) -> None:
        round_at = time.monotonic() + SECONDS_OF_SILENCE
        while True:
            self._has_news.wait(round_at - time.monotonic())
            self._has_news.clear()
            with self._lock:
                if time.monotonic() >= round_at:
                    round_at = time.monotonic() + SECONDS_OF_SILENCE
                    self._close_ended()
                    self._changes |= {each: self._changes[each] for each in self._sockets}
                while self._changes:
                    document, changes = self._changes.popitem()
                    frame = self._frame(changes)
                    for page in list(self._sockets.get(document, ())):
                        self._send(document, page, frame)
            time.sleep(SECONDS_BETWEEN_MESSAGES)

    def _frame(self, changes: Changes) -> bytes:
        message = vars(changes) | {"listening": self.listener.is_listening}
        return Connection(ConnectionType.SERVER).send(TextMessage(json.dumps(message)))

    def _send(self, document: int, page: socket.socket, data: bytes) -> None:
        """A page that does not keep up is dropped, and connects again."""
        with suppress(OSError):
            if page.send(data) == len(data):
                return
        self._close(document, page)

    def _close_ended(self) -> None:
        for document, pages in list(self._sockets.items()):
            for page, end in list(pages.items()):
                if time.monotonic() > end or _has_spoken(page):
                    self._close(document, page)

    def _close(self, document: int, page: socket.socket) -> None:
        page.close()
        del self._sockets[document][page]
        if not self._sockets[document]:
            del self._sockets[document]


sockets = PageSockets()


def accept(request: HttpRequest, document: int) -> HttpResponse:
    """Takes the request's connection over, or says why not. A page that is refused polls."""
    given = {name: request.headers.get(name, "") for name in _HANDSHAKE_HEADERS}
    headers = [(b"Host", request.get_host().encode())]
    headers += [(name.encode(), v.encode()) for name, v in given.items() if _TOKENS.fullmatch(v)]
    protocol = WSConnection(ConnectionType.SERVER)
    try:
        protocol.initiate_upgrade_connection(headers, "/")
    except RemoteProtocolError as error:
        return HttpResponse(f"This is no WebSocket request: {error}.", "text/plain", status=422)
    if not _is_from_own_page(request):
        return HttpResponse("Only this site's pages may connect.", "text/plain", status=403)
    if "gunicorn.socket" not in request.META or sockets.is_full:
        return HttpResponse("No socket is free; ask for updates.", "text/plain", status=429)
    handshake = protocol.send(AcceptConnection())
    sockets.add(_take_over(request.META["gunicorn.socket"]), document, handshake)
    return HttpResponse(status=204)  # which nobody receives


def _is_from_own_page(request: HttpRequest) -> bool:
    """Browsers may send our cookies with any site's WebSocket."""
    return request.headers.get("Origin", "").partition("://")[2] == request.get_host()


def _take_over(served: socket.socket) -> socket.socket:
    """Returns the connection, and leaves Gunicorn one whose client has hung up."""
    taken = served.dup()
    near, far = socket.socketpair()
    with near, far:
        os.dup2(near.fileno(), served.fileno(), inheritable=False)
    return taken


def _has_spoken(page: socket.socket) -> bool:
    """All that a page ever sends is that it is closing."""
    try:
        page.recv(1)
    except OSError as error:
        return not isinstance(error, BlockingIOError)
    return True
