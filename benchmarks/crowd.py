"""Simulated revisors, each sending the requests that an open workbench sends."""

import json
import random
import re
import socket
import threading
import time
from collections import defaultdict
from contextlib import suppress
from html import unescape
from http.client import HTTPConnection, HTTPException
from itertools import cycle
from typing import Any, NamedTuple
from urllib.parse import unquote, urlencode

from wsproto import ConnectionType, WSConnection, events

ACT_EVERY, POLL_EVERY, STATUS_EVERY = 5.0, 1.0, 10.0
IN_VIEW = 16  # rows
CSRF = "c" * 32


class Refused(Exception):
    """The product said no for a good reason, as to a pick in a draft that has just changed."""


class Row(NamedTuple):
    pk: int
    version: int
    position: int
    state: str
    text: str
    spans: list[tuple[int, int]]
    reasons: list[str]
    is_disputed: bool

    @classmethod
    def parse(cls, html: str) -> "Row":
        numbers = (re.search(rf'data-{n}="(\d+)"', html)[1] for n in ("id", "version", "position"))
        shown = re.search(r'<div class="text"[^>]*>(.*?)</div>', html, re.S)[1]
        spans = [(int(a), int(b)) for a, b in re.findall(r'start="(\d+)" data-end="(\d+)"', shown)]
        text = unescape(re.sub(r"<[^>]*>", "", shown)).replace("&", "&amp;").replace("<", "&lt;")
        state = re.search(r'data-state="(\w+)"', html)[1]
        reasons = re.findall(r'(?:reason">|data-against=")([^<"]*)', html)
        return cls(*map(int, numbers), state, text, spans, reasons, 'disputed="yes"' in html)


class Log:
    def __init__(self) -> None:
        self.is_over = threading.Event()
        self.clear()

    def clear(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []
        self.refusals: list[str] = []
        self.actions: list[str] = []


class Announcements:
    """A page's WebSocket, as `announcements.js` uses it. Release 0.1.0 has none, and is polled."""

    def __init__(self, port: int, path: str, cookie: str) -> None:
        self._protocol, host = WSConnection(ConnectionType.CLIENT), f"127.0.0.1:{port}"
        headers = [(b"Cookie", cookie.encode()), (b"Origin", f"http://{host}".encode())]
        self._socket = socket.create_connection(("127.0.0.1", port))
        self._socket.sendall(self._protocol.send(events.Request(host, path, extra_headers=headers)))
        self._text, self.is_listening, self.shows_everyone = "", False, True
        self.settle()

    def settle(self) -> None:
        self._everything, self._versions, self._positions, self._moves = False, {}, {}, set()

    def concern(self, rows: list[Row], opened: Row) -> bool:
        return (
            self._everything
            or not self.is_listening
            or any(self._versions.get(row.pk, 0) > row.version for row in rows)
            or any(at == opened.position and pk != opened.pk for pk, at in self._positions.items())
            or bool(self._moves and self.shows_everyone)
            or any(row.position in self._moves for row in rows)
        )

    def wait(self, seconds: float) -> None:
        """Returns early if something has been announced."""
        if self._socket.fileno() < 0:
            return time.sleep(seconds)
        self._socket.settimeout(max(seconds, 0.001))
        with suppress(TimeoutError):
            self._protocol.receive_data(self._socket.recv(1 << 16) or None)
        for event in self._protocol.events():
            if isinstance(event, events.TextMessage):
                self._text += event.data
                if event.message_finished:
                    self._note(json.loads(self._text))
            elif isinstance(event, events.RejectConnection | events.CloseConnection):
                self._socket.close()
                self.is_listening = False
        return None

    def _note(self, message: dict[str, Any]) -> None:
        self._text, self.is_listening = "", message["listening"]
        self._everything |= message["everything"]
        self._moves.update(message["moves"])
        for pk, version, position in message["targets"]:
            self._versions[pk], self._positions[pk] = version, position


class Revisor:
    """Goes down a document: picks an option, types, confirms. Meanwhile the page keeps up."""

    def __init__(self, port: int, session: str, page: str, position: int, log: Log) -> None:
        self._port, self._page, self._position, self._log = port, page, position, log
        self._chance = random.Random(f"{page}{position}")
        self._headers = {
            "Cookie": f"sessionid={session}; csrftoken={CSRF}",
            "X-CSRFToken": CSRF,
            "Accept": "application/json",
            "Content-Type": "application/json",
        }
        self._own = threading.local()
        self._rows: dict[int, Row] = {}
        self._status_due = 0.0
        self._is_progress_due = False
        self._stamp = self._reported = None

    def start(self, within: float) -> list[threading.Thread]:
        """The revisor arrives within so many seconds, and works until the log is over."""
        threads = [threading.Thread(target=self._act, args=(within,), daemon=True)]
        threads.append(threading.Thread(target=self._keep_up, daemon=True))
        for thread in threads:
            thread.start()
        return threads

    def _act(self, within: float) -> None:
        due = time.monotonic() + self._chance.uniform(0, within)
        steps = [self._pick, self._type, self._confirm]
        first = self._chance.randrange(len(steps))
        later, step = cycle(steps[first:] + steps[:first]), self._arrive
        while not self._log.is_over.wait(due - time.monotonic()):
            self._log.actions.append(step.__name__)
            with suppress(Refused):
                step()
            due, step = due + ACT_EVERY, next(later) if self._rows else self._arrive

    def _keep_up(self) -> None:
        while not self._rows:
            if self._log.is_over.wait(self._chance.uniform(0, POLL_EVERY)):
                return
        self._news = Announcements(self._port, f"{self._page}socket/", self._headers["Cookie"])
        allowed_at = 0.0
        while not self._log.is_over.is_set():
            if time.monotonic() >= allowed_at and self._is_update_due():
                self._news.settle()
                with suppress(Refused):
                    self._update()
                allowed_at = time.monotonic() + POLL_EVERY
            self._news.wait(max(0.0, allowed_at - time.monotonic()) or POLL_EVERY)

    def _is_update_due(self) -> bool:
        is_wanted = self._is_progress_due or self._position != self._reported
        is_wanted |= time.monotonic() >= self._status_due
        return is_wanted or self._news.concern(self._in_view(), self._row)

    def _in_view(self) -> list[Row]:
        near = (self._rows.get(self._position + step) for step in range(-3, IN_VIEW - 3))
        return list(filter(None, near))

    @property
    def _row(self) -> Row:
        return self._rows[self._position]

    def _arrive(self) -> None:
        page = self._send("first screen", f"{self._page}?at={self._position}")
        rows = map(Row.parse, re.findall(r'<li class="row".*?</li>', page, re.S))
        self._rows = {row.position: row for row in rows}
        self._open()

    def _open(self) -> None:
        self._stamp = None
        self._stamp = json.loads(self._send("open", f"/targets/{self._row.pk}/"))["stamp"]

    def _pick(self) -> None:
        if not (row := self._row).spans:
            return self._type()
        start, end = self._chance.choice(row.spans)
        choice = {"text": row.text, "start": start, "end": end}
        menu = self._post("options", "options", choice)["menu"]
        option = unquote(self._chance.choice(re.findall(r'data-option="([^"]*)"', menu)[:3]))
        return self._saved(self._post("pick", "pick", choice | {"option": option}))

    def _type(self) -> None:
        """Puts in a word from another segment, and is offered completions on the way."""
        row = self._row
        words, spare = row.text.split(), " ".join(r.text for r in list(self._rows.values()))
        word, at = self._chance.choice(spare.split()), self._chance.randint(0, len(words))
        for typed in (word[:1], word):
            self._post("completion", "complete", {"text": " ".join([*words[:at], typed])})
        text = " ".join([*words[:at], word, *words[at:]])
        self._saved(self._post("save", "save", {"text": text, "version": row.version}))

    def _confirm(self) -> None:
        sent = {"text": self._row.text, "version": self._row.version, "confirm": True}
        with suppress(Refused):
            self._receive([self._post("confirm", "save", sent)["row"]])
        if self._position + IN_VIEW not in self._rows:
            more = self._send("further rows", f"{self._page}rows/?after={max(self._rows)}")
            self._receive(json.loads(more)["rows"])
        self._position = min(self._position + 1, max(self._rows))
        self._open()

    def _saved(self, answer: dict[str, Any]) -> None:
        before = self._row
        self._receive([answer["row"]])
        if self._row.reasons != before.reasons:
            self._show_decisions()

    def _show_decisions(self) -> None:
        self._send("decisions", f"/targets/{self._row.pk}/decisions/")

    def _update(self) -> None:
        now, position = time.monotonic(), self._position
        asked = {"seen": ",".join(f"{r.pk}:{r.version}" for r in self._in_view()), "open": position}
        if now >= self._status_due:
            asked["status"], self._status_due, self._reported = "", now + STATUS_EVERY, None
        if position != self._reported:
            asked["here"], self._reported = "", position
        if self._is_progress_due:
            asked["progress"], self._is_progress_due = "", False
        name = "update with totals" if asked.keys() & {"status", "progress"} else "update"
        answer = json.loads(self._send(name, f"{self._page}updates/?{urlencode(asked)}"))
        before, self._news.shows_everyone = self._rows[position], answer.get("showsEveryone")
        self._receive(answer["rows"])
        if self._rows[position].version > before.version:
            self._show_decisions()
        if position == self._position and self._stamp not in (None, answer["stamp"]):
            self._stamp = json.loads(self._send("panel", f"/targets/{self._row.pk}/?live"))["stamp"]

    def _receive(self, rows: list[str]) -> None:
        for row in map(Row.parse, rows):
            before = self._rows.get(row.position, row)
            if row.version >= before.version:
                self._is_progress_due |= row.state != before.state
                if row.is_disputed != before.is_disputed:
                    self._status_due = 0.0
                self._rows[row.position] = row

    def _post(self, name: str, action: str, body: dict[str, Any]) -> dict[str, Any]:
        return json.loads(self._send(name, f"/targets/{self._row.pk}/{action}/", json.dumps(body)))

    def _send(self, name: str, path: str, body: str | None = None) -> str:
        started = time.perf_counter()
        try:
            status, text = self._exchange(path, body)
        except (OSError, HTTPException) as error:
            status, text = 0, repr(error)
        self._log.seconds[name].append(time.perf_counter() - started)
        if status != 200:
            (self._log.refusals if status == 422 else self._log.errors).append(
                f"{name}: {status} {text[:90]}"
            )
            raise Refused
        return text

    def _exchange(self, path: str, body: str | None) -> tuple[int, str]:
        """Like a browser, it opens a new connection if the server has closed the idle one."""
        if hasattr(self._own, "connection"):
            with suppress(ConnectionError):
                return self._ask(path, body)
        self._own.connection = HTTPConnection("127.0.0.1", self._port, timeout=20)
        return self._ask(path, body)

    def _ask(self, path: str, body: str | None) -> tuple[int, str]:
        connection = self._own.connection
        connection.request("POST" if body else "GET", path, body and body.encode(), self._headers)
        response = connection.getresponse()
        return response.status, response.read().decode()
