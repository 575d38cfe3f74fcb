"""The caller's side: handing a call to a parser process, and holding that to the caps."""

import os
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar

import psutil
from django.conf import settings

from engine.errors import InputError
from translation.parsing import child
from translation.parsing.child import Call, Reply

P = ParamSpec("P")
T = TypeVar("T")

MEGABYTE = 2**20
AT_ONCE = 4  # calls of `run` in one process
SECONDS_BETWEEN_LOOKS = 0.1
KEPT_BELOW = 400 * MEGABYTE  # a parser that has grown beyond this is not used again
_ADVICE = "Split it into smaller files, or ask an admin to raise"

_idle: list["_Parser"] = []
_turns = threading.Semaphore(AT_ONCE)


class TooCostly(InputError):
    """Reading a file passed a cap, or ended its parser."""


def run(name: str, function: Callable[P, T], /, *arguments: P.args, **keywords: P.kwargs) -> T:
    """Calls the function in a parser process. `name` is the file's, for messages."""
    with _turns:
        try:
            next(_exchange(name, function, arguments, keywords, streams=False))
        except StopIteration as end:
            return end.value
    raise AssertionError("Only a stream sends items.")


def stream(
    name: str, function: Callable[P, Iterable[T]], /, *arguments: P.args, **keywords: P.kwargs
) -> Iterator[T]:
    """`run` for a generator. The cap on time starts again with every few hundred items."""
    return _exchange(name, function, arguments, keywords, streams=True)


def _exchange(
    name: str,
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
    *,
    streams: bool,
) -> Generator[Any, None, Any]:
    warn = keywords.pop("warn", None)
    caps = settings.PARSER_MEGABYTES * MEGABYTE, settings.PARSER_SECONDS
    call = Call(function, arguments, keywords, warn is not None, streams, *caps)
    parser, has_answered, asked_at = _take(), False, time.monotonic()
    try:
        for reply, value in parser.replies(name, call):
            if reply == Reply.WARNING:
                warn(value)
            elif reply == Reply.ITEMS:
                yield from value
            elif isinstance(value, MemoryError):
                raise _over_memory(name)
            else:
                has_answered = True
                if reply == Reply.ERROR:
                    raise value
                return value
    finally:
        if has_answered and parser.is_worth_keeping():
            # A stream's last items may have waited long for their turn.
            parser.idle_since = asked_at if streams else time.monotonic()
            _idle.append(parser)
        else:
            parser.end()


class _Parser:
    def __init__(self) -> None:
        self.connection, self._process = child.start()
        self.idle_since = 0.0

    def replies(self, name: str, call: Call) -> Iterator[tuple[Reply, Any]]:
        try:
            started, next_look = self._seconds(), time.monotonic() + SECONDS_BETWEEN_LOOKS
            self.connection.send(call)
            while True:
                if self.connection.poll(SECONDS_BETWEEN_LOOKS):
                    reply, value = self.connection.recv()
                    yield reply, value
                    started = self._seconds() if reply == Reply.ITEMS else started
                if time.monotonic() >= next_look:
                    self._hold_to_caps(name, call, started)
                    next_look = time.monotonic() + SECONDS_BETWEEN_LOOKS
        except (EOFError, OSError):
            raise TooCostly(
                f"The process that was reading {name} died, perhaps for lack of memory on the "
                "server. Try again."
            ) from None

    def is_ready(self) -> bool:
        """False well before it ends by itself, so that no call can meet it ending."""
        is_fresh = time.monotonic() < self.idle_since + child.IDLE_SECONDS * 0.8
        return is_fresh and not self.connection.poll()

    def is_worth_keeping(self) -> bool:
        return 0 < _memory_of(self._process) < KEPT_BELOW

    def end(self) -> None:
        if programs := self._programs():
            _kill(programs)
            self.connection.poll(1)  # while it deletes their files
        _kill([self._process])
        self.connection.close()

    def _hold_to_caps(self, name: str, call: Call, started: float) -> None:
        if sum(map(_memory_of, [self._process, *self._programs()])) > call.max_bytes:
            raise _over_memory(name)
        if self._seconds() - started > call.max_seconds:
            raise TooCostly(
                f"{name} takes more than the limit of {call.max_seconds:,} seconds to read. "
                f"{_ADVICE} MANYWAYS_PARSER_SECONDS."
            )

    def _programs(self) -> list[psutil.Process]:
        """Those that it has started, such as LibreOffice."""
        try:
            return self._process.children(recursive=True)
        except psutil.NoSuchProcess:
            return []

    def _seconds(self) -> float:
        """Processor time, so that a busy machine refuses no file that an idle one reads."""
        try:
            return sum(self._process.cpu_times()[:2])
        except psutil.NoSuchProcess:
            return 0.0


def _take() -> _Parser:
    with suppress(IndexError):
        while not (parser := _idle.pop()).is_ready():
            parser.end()
        return parser
    return _Parser()


def _memory_of(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.NoSuchProcess:
        return 0


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def _over_memory(name: str) -> TooCostly:
    return TooCostly(
        f"{name} takes more than the limit of {settings.PARSER_MEGABYTES:,} MB of memory to read. "
        f"{_ADVICE} MANYWAYS_PARSER_MEGABYTES."
    )


def _forget_parsers() -> None:
    """A fork must not talk to the parsers of the process that it is a copy of."""
    while _idle:
        _idle.pop().connection.close()


os.register_at_fork(after_in_child=_forget_parsers)
