"""Checksums of a model's files. Kernels check no bounds, so one changed number could crash them."""

import json
import zlib
from pathlib import Path

_CHECKSUMS = "checksums.json"
_CHUNK = 1 << 20


def write_checksums(folder: Path) -> None:
    checksums = {path.name: _checksum(path) for path in sorted(folder.iterdir())}
    (folder / _CHECKSUMS).write_text(json.dumps(checksums), encoding="utf-8")


def verify_checksums(folder: Path) -> None:
    """Raises `ValueError`. Whoever changes a model on purpose deletes its checksums."""
    if not (folder / _CHECKSUMS).exists():
        return
    checksums = dict(json.loads((folder / _CHECKSUMS).read_bytes()))
    for path in sorted(folder.iterdir()):
        if path.name in checksums and checksums[path.name] != _checksum(path):
            raise ValueError(f"{path.name} has changed since it was saved")


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK):
            checksum = zlib.crc32(chunk, checksum)
    return checksum
