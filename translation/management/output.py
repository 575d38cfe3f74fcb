"""The file that `--out` names. If it cannot be written whole, what was there before stays."""

import os
import stat
from pathlib import Path

from translation.whole_file import whole_file


def write_output(path: Path, content: bytes) -> None:
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # a pipe or a device has nothing to lose
            return
        mode = stat.S_IMODE(path.stat().st_mode) if path.exists() else 0o666 & ~_umask()
        with whole_file(path) as file:
            os.fchmod(file.fileno(), mode)
            file.write(content)
    except OSError as error:
        error.filename = str(path)  # not the unfinished file's name
        raise


def _umask() -> int:
    mask = os.umask(0o077)
    os.umask(mask)
    return mask
