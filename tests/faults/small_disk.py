"""A tmpfs that only the test's own processes can see, and that goes when they do."""

import errno
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

MEGABYTE = 2**20
PAGE = os.sysconf("SC_PAGE_SIZE")
MOUNT = 'mount -t tmpfs -o size="$1"m,mode=0700 small "$0" && echo mounted && exec cat'


class SmallDisk:
    def __init__(self, folder, holder):
        self.folder = folder
        self.under = ["nsenter", f"--target={holder}", "--mount"]
        self.from_outside = Path(f"/proc/{holder}/root{folder}")

    def fill(self, leaving=0):
        """As another program would. It may be done again, to take what has come free."""
        with (self.from_outside / "filler").open("ab", buffering=0) as file:
            # In steps, since a request that does not fit gives back all that it had taken.
            while (free := shutil.disk_usage(self.from_outside).free - leaving) >= PAGE:
                end = file.seek(0, os.SEEK_END)
                try:
                    os.posix_fallocate(file.fileno(), end, min(free - free % PAGE, MEGABYTE))
                except OSError as error:
                    if error.errno != errno.ENOSPC:
                        raise

    def make_room(self):
        (self.from_outside / "filler").unlink(missing_ok=True)


@contextmanager
def small_disk(folder, megabytes):
    if not all(map(shutil.which, ("unshare", "nsenter"))):
        pytest.skip("A small disk needs util-linux's unshare and nsenter.")
    command = ["unshare", "--mount", "sh", "-c", MOUNT, folder, str(megabytes)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as holder:
        if not holder.stdout.readline():
            pytest.skip(f"No small disk can be mounted here: {holder.stderr.read().strip()}")
        yield SmallDisk(folder, holder.pid)
