"""A web server on loopback that answers from a script, and notes what it was asked."""

import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple

from translation.engines.interface import Query
from translation.engines.running import translate


@dataclass
class Answer:
    body: Any = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    manner: str = "at once"  # or silent, dripping, dripping headers, cut short, unsized


class Asked(NamedTuple):
    path: str
    headers: Any
    json: Any


class Server(ThreadingHTTPServer):
    """`script` is played first; then `respond` answers."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.script, self.asked, self.closing = [], [], threading.Event()
        self.respond = lambda asked: Answer(status=404)


@contextmanager
def serving():
    with Server() as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
            thread.join()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        asked = Asked(self.path, self.headers, json.loads(body) if body else None)
        self.server.asked.append(asked)
        answer = self.server.script.pop(0) if self.server.script else self.server.respond(asked)
        with suppress(OSError):
            self._send(answer if isinstance(answer, Answer) else Answer(answer))

    do_GET = do_POST

    def _send(self, answer):
        body = answer.body if isinstance(answer.body, bytes) else json.dumps(answer.body).encode()
        length = {"Content-Length": len(body) + 1000 * (answer.manner != "at once")}
        headers = answer.headers | ({} if answer.manner == "unsized" else length)
        head = f"HTTP/1.0 {answer.status} X\r\n" + "".join(
            f"{k}: {v}\r\n" for k, v in headers.items()
        )
        if answer.manner == "silent":
            self.server.closing.wait()
            return
        self.wfile.write(head.encode() + (b"X: " if "headers" in answer.manner else b"\r\n" + body))
        while "dripping" in answer.manner and not self.server.closing.wait(0.05):
            self.wfile.write(b" ")

    def log_message(self, *arguments):
        pass


class MemoryCache(dict):
    def get_many(self, keys):
        return {key: self[key] for key in keys if key in self}

    def set_many(self, answers):
        self.update(json.loads(json.dumps(answers)))


def ask(engine, *queries, target="de", **options):
    queries = [Query(each) if isinstance(each, str) else each for each in queries]
    return translate(engine, queries, "en", target, **options)


def texts(outcome):
    return [[each.text for each in variants] for variants in outcome.translations]


def as_deepl(asked):
    return {"translations": [{"text": f"DE {text}"} for text in asked.json["text"]]}
