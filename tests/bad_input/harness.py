"""What every parser must do with any input: give a result or a clear error, and soon."""

import faulthandler
import signal
import sys
from collections.abc import Callable
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

from engine.errors import InputError

SAMPLES = Path(__file__).parent / "samples"
# Far above what any of these inputs takes: this tells a hang from a result, and measures no speed.
CPU_SECONDS = 10
_STUCK_SECONDS = 600


class Parser(NamedTuple):
    """`sample` makes a sound input, as named parts. `use` reads parts, and uses what it read."""

    sample: Callable[[], dict[str, bytes]]
    use: Callable[[dict[str, bytes], Path], object]


def sample_files(*names):
    return lambda: {name: (SAMPLES / name).read_bytes() for name in names}


def written(parts, folder):
    for name, data in parts.items():
        (folder / name).write_bytes(data)
    return [folder / name for name in parts]


def assert_storable(*texts):
    """PostgreSQL holds neither a NUL nor half of a surrogate pair."""
    for text in texts:
        assert b"\0" not in text.encode()


@contextmanager
def without_hanging(seconds=CPU_SECONDS):
    """Native code that never returns hears no signal, so then the process is ended."""

    def fail(number, frame):
        pytest.fail(f"No result after {seconds} s of processor time.")

    before = signal.signal(signal.SIGPROF, fail)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    faulthandler.dump_traceback_later(_STUCK_SECONDS, exit=True, file=sys.__stderr__)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
        faulthandler.cancel_dump_traceback_later()


def try_out(parser, parts, folder, seconds=CPU_SECONDS):
    """Whether the input was accepted."""
    with without_hanging(seconds):
        try:
            parser.use(parts, folder)
        except InputError as error:
            refusal = str(error)
        else:
            return True
    assert_storable(refusal)
    assert 10 < len(refusal) < 1000
    return False
