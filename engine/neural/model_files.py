"""The files of one model in a folder, a zip file or a tar file."""

import tarfile
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from engine.neural.errors import UnsupportedModel

_MOST_BYTES = 1 << 32
_UNREADABLE = (
    *(OSError, KeyError, EOFError, RuntimeError, UnicodeError, ValueError),
    *(zipfile.BadZipFile, tarfile.TarError, zlib.error),
)


class ModelFiles:
    """The files beside a model's weights or one folder above them, known by their last name.

    No name inside an archive ever becomes a path.
    """

    def __init__(self, path: Path, weights: Collection[str], kind: str) -> None:
        """`weights` are the names that such a file may have; `kind` describes it in errors."""
        self.path = path
        members = self._members()
        folders = {each.parent for each in map(PurePosixPath, members) if each.name in weights}
        if PurePosixPath() in folders:  # a checkpoint may keep other formats in folders
            folders = {PurePosixPath()}
        if len(folders) != 1:
            raise UnsupportedModel(f"{path} must hold one {kind}, and has {len(folders)}.")
        (folder,) = folders
        self._members_by_name = {
            PurePosixPath(member).name: member
            for place in (folder.parent, folder)
            for member in members
            if PurePosixPath(member).parent == place
        }
        self.names = sorted(self._members_by_name)

    def changed_at(self, name: str) -> int:
        file = self.path / self._members_by_name[name] if self.path.is_dir() else self.path
        return file.stat().st_mtime_ns

    def read(self, name: str) -> bytes:
        """Nothing for a file that is not there."""
        if name not in self._members_by_name:
            return b""
        try:
            with self._open(self._members_by_name[name]) as file:
                return file.read()
        except _UNREADABLE:
            raise UnsupportedModel(f"{name} in {self.path} cannot be read.") from None

    @contextmanager
    def _open(self, member: str) -> Iterator[IO[bytes]]:
        if self.path.is_dir():
            with (self.path / member).open("rb") as file:
                yield file
        elif _is_zip(self.path):
            with zipfile.ZipFile(self.path) as archive, archive.open(member) as content:
                yield content
        else:
            with tarfile.open(self.path) as tar:
                if not (extracted := tar.extractfile(member)):
                    raise KeyError(member)
                yield extracted

    def _members(self) -> list[str]:
        try:
            if self.path.is_dir():
                found = [*self.path.glob("*"), *self.path.glob("*/*")]
                return [each.relative_to(self.path).as_posix() for each in found if each.is_file()]
            if _is_zip(self.path):
                with zipfile.ZipFile(self.path) as archive:
                    sizes = {m.filename: m.file_size for m in archive.infolist() if not m.is_dir()}
            else:
                with tarfile.open(self.path) as tar:
                    sizes = {member.name: member.size for member in tar if member.isfile()}
        except _UNREADABLE:
            raise UnsupportedModel(
                f"{self.path} is no folder or Argos package, nor a zip or tar file of a model."
            ) from None
        if sum(sizes.values()) > _MOST_BYTES:
            raise UnsupportedModel(f"{self.path} unpacks to more than {_MOST_BYTES >> 30} GB.")
        return list(sizes)


def _is_zip(path: Path) -> bool:
    """By its start: `is_zipfile` reads the end, where a tar file may hold a zipped checkpoint."""
    with path.open("rb") as file:
        return file.read(2) == b"PK"
