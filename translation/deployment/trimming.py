"""Giving freed memory back to the system, which glibc's allocator seldom does by itself."""

import ctypes
import threading
import time
from collections.abc import Callable

SECONDS_BETWEEN_TRIMS = 2.0
CPU_SECONDS_FOR_A_TRIM = 0.1


def start_trimming() -> None:
    """Call in a process that has just been forked. Does nothing with another C library."""
    if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
        threading.Thread(target=_keep_trimming, args=(trim,), daemon=True).start()


def _keep_trimming(trim: Callable[[int], object]) -> None:
    """The kernels' scratch arrays take megabytes, and leave holes all over the heap."""
    trimmed_at = time.process_time()
    while True:
        time.sleep(SECONDS_BETWEEN_TRIMS)
        if time.process_time() > trimmed_at + CPU_SECONDS_FOR_A_TRIM:
            trim(0)
            trimmed_at = time.process_time()
