"""A file to be read, wherever it lies: on disk, in memory or inside an archive."""

import io
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from translation.formats.limits import MAX_LOADED_BYTES, check_size


@dataclass(frozen=True)
class InputFile:
    name: str
    open: Callable[[], AbstractContextManager[IO[bytes]]]

    @classmethod
    def at(cls, path: Path) -> "InputFile":
        return cls(path.name, lambda: path.open("rb"))

    @classmethod
    def of(cls, data: bytes, name: str) -> "InputFile":
        return cls(name, lambda: io.BytesIO(data))

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()

    def head(self, size: int = 4096) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def read(self) -> bytes:
        data = self.head(MAX_LOADED_BYTES + 1)
        check_size(len(data), self.name)
        return data
