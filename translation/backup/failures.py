"""How a backup or a restore ends when the machine, not the input, is at fault."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import Error as DatabaseError

from engine.errors import InputError
from translation.services.system.storage import StorageAway


@contextmanager
def in_one_sentence(outcome: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = str(error.strerror or error) or type(error).__name__
        place = f" ({error.filename})" if error.filename else ""
        raise InputError(f"{outcome}: {cause[0].lower()}{cause[1:]}{place}.") from error
    except StorageAway as error:
        raise InputError(f"{outcome}. {error}") from error
    except DatabaseError as error:
        raise InputError(f"{outcome}: the database says “{first_line(error)}”.") from error


def first_line(error: Exception) -> str:
    """In the database's own words, which Django may have wrapped in its own."""
    return str(error.__cause__ or error.__context__ or error).partition("\n")[0][:200]


def unwind_on_signals() -> None:
    """Being told to stop is taken as Ctrl+C is, so that unfinished work is cleared away."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:  # not under `nohup`
            signal.signal(number, signal.default_int_handler)
