"""What the engines that are reached over HTTP share: pacing, retries, and errors in plain words."""

import json
import random
import threading
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from time import monotonic, sleep, time
from typing import Any, NamedTuple

from translation.engines.errors import BatchRefused, Busy, EngineError, PassingFault
from translation.engines.interface import Engine
from translation.engines.transport import read_all, request

_RETRIES = 3
_RETRIES_WHEN_BUSY = 6  # their waits add up to over a minute, the usual window of a rate limit
_LONGEST_WAIT = 90
_LONGEST_DETAIL = 200
_WATCH_SECONDS = 1.0


class Reply(NamedTuple):
    status: int
    content: Any  # None unless it is JSON
    retry_after: float | None


@dataclass
class _Call:
    url: str
    payload: object
    headers: Mapping[str, str]
    fault: str = ""  # of the last try
    abandoned: threading.Event = field(default_factory=threading.Event)


class WebService(Engine):
    """Subclasses have the settings `key`, `timeout` and `requests_per_minute`."""

    _next_turn = 0.0

    def call(
        self, url: str, payload: object = None, headers: Mapping[str, str] | None = None
    ) -> Any:
        """The JSON that the service answers with, after as many tries as that is worth."""
        call = _Call(url, payload, headers or {})
        if self.watch is None:
            return self._try(call)
        # The waiting is another thread's, so that this one can report a fault or give up.
        pool = ThreadPoolExecutor(1)
        answer = pool.submit(self._try, call)
        pool.shutdown(wait=False)
        try:
            while wait([answer], _WATCH_SECONDS).not_done:
                self.watch(call.fault)
        finally:
            call.abandoned.set()
        return answer.result()

    def _try(self, call: _Call) -> Any:
        attempt = 0
        while True:
            try:
                return self._checked(self._send(call))
            except PassingFault as fault:
                seconds, call.fault = _wait(fault, attempt), str(fault)
                if seconds is None or not self.retries or call.abandoned.is_set():
                    raise
            sleep(seconds)
            attempt += 1

    def refusal(self, reply: Reply) -> EngineError:
        """The meaning of a status other than 200. Services add their own."""
        status, detail = reply.status, self._detail(reply.content)
        if 300 <= status < 400:
            return EngineError("The service redirects elsewhere; give its final address instead.")
        if status in (401, 403):
            # Without the service's own words, which may quote a part of the key.
            return EngineError("The service refused the key, or needs one.")
        if status == 404:
            return EngineError(f"The service has nothing at this address{detail}.")
        if status in (429, 529) or (status == 503 and reply.retry_after is not None):
            return Busy("The service is getting too many requests.", reply.retry_after)
        if status >= 500 or status == 408:
            return PassingFault(f"The service has a fault of its own, error {status}{detail}.")
        if status == 413:
            return BatchRefused("The text is too long for the service.")
        return EngineError(f"The service refused the request with error {status}{detail}.")

    def _checked(self, reply: Reply) -> Any:
        if reply.status != 200:
            raise self.refusal(reply)
        if reply.content is None:
            raise self.malformed()
        return reply.content

    def malformed(self) -> EngineError:
        return EngineError(f"The answer is empty, or not in the form that {self.label} uses.")

    def _send(self, call: _Call) -> Reply:
        self._await_turn()
        if call.abandoned.is_set():
            raise EngineError("The request was called off.")
        payload, headers, seconds = call.payload, call.headers, int(self.values["timeout"])
        body = None if payload is None else json.dumps(payload, ensure_ascii=False).encode()
        sent = {"Content-Type": "application/json", "Accept": "application/json", **headers}
        with request(call.url, seconds, body, sent, call.abandoned) as response:
            data, retry_after = read_all(response), response.getheader("Retry-After", "")
        return Reply(response.status, parse_json(data), _seconds(retry_after))

    def _await_turn(self) -> None:
        if pace := int(self.values["requests_per_minute"]):
            if (early := self._next_turn - monotonic()) > 0:
                sleep(early)
            self._next_turn = monotonic() + 60 / pace

    def _detail(self, content: Any) -> str:
        words = " ".join(error_message(content).split())
        if key := self.values["key"]:
            words = " ".join("…" if _quotes(word, key) else word for word in words.split())
        words = "".join(filter(str.isprintable, words[:_LONGEST_DETAIL])).rstrip(".")
        return f" (“{words}”)" if words else ""


def parse_json(data: bytes | str) -> Any:
    try:
        return json.loads(data)
    except (ValueError, RecursionError):
        return None


def error_message(content: Any) -> str:
    """Services put it under `error`, under `message`, or under both in turn, or in a list."""
    content = content[0] if isinstance(content, list) and content else content
    for name in ("error", "message"):
        content = content.get(name, content) if isinstance(content, dict) else content
    return content if isinstance(content, str) else ""


def _quotes(word: str, key: str) -> bool:
    return key[:6] in word or key[-4:] in word


def _wait(fault: PassingFault, attempt: int) -> float | None:
    """Exponential back-off with jitter, or what the service asks for. None means giving up."""
    if attempt >= (_RETRIES_WHEN_BUSY if isinstance(fault, Busy) else _RETRIES):
        return None
    asked = fault.seconds if isinstance(fault, Busy) else None
    wait = max(asked or 0, 2**attempt * random.uniform(1, 1.25))
    return wait if wait <= _LONGEST_WAIT else None


def _seconds(retry_after: str) -> float | None:
    with suppress(ValueError):
        return float(retry_after)
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(retry_after).timestamp() - time()
    return None
