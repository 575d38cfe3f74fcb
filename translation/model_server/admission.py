"""Which calls may use the cores now. Quick ones never queue, and batches take turns."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Busy(Exception):
    pass


class Admission:
    def __init__(self, most_quick: int, longest_wait: float) -> None:
        """A batch gives way for `longest_wait` seconds at most, so typing cannot starve it."""
        self._most_quick, self._longest_wait = most_quick, longest_wait
        self._quick = 0
        self._changed, self._turn = threading.Condition(), threading.Lock()

    @contextmanager
    def quick(self) -> Iterator[None]:
        """Raises `Busy` at once if there is no room: a late answer would be of no use."""
        with self._changed:
            if self._quick >= self._most_quick:
                raise Busy
            self._quick += 1
        try:
            yield
        finally:
            with self._changed:
                self._quick -= 1
                self._changed.notify_all()

    @contextmanager
    def batch(self) -> Iterator[None]:
        """One batch fills every core, and leaves the model's spare replica to quick calls."""
        with self._turn:
            with self._changed:
                self._changed.wait_for(lambda: not self._quick, self._longest_wait)
            yield
