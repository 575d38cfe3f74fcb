"""The container: a ZIP file with a label first, the manifest last, and a seal as its comment.

The seal is the SHA-256 of every byte before it. It catches damage to ZIP's own records too.
"""

import errno
import hashlib
import os
import stat
import struct
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from engine.errors import InputError
from translation.backup.manifest import Manifest, Member, is_plain_name
from translation.backup.places import Place, opened

CHUNK = 1 << 20
LABEL, MANIFEST = "manyways-backup", "manifest.json"
_LABEL_AT = 30  # where ZIP puts the first member's name
_SEAL_BYTES = 64
_LONGEST_MANIFEST = 1 << 28  # over a million files
_ZIP_FAULTS = (BadZipFile, zlib.error, struct.error, EOFError, RuntimeError, ValueError, OSError)


def chunks_of(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, CHUNK), b"")


class Writer:
    def __init__(self, file: IO[bytes], keep_free: int = 0) -> None:
        """Fails as on a full disk once fewer than `keep_free` bytes of it are left."""
        self._file, self._keep_free, self._checked_at = file, keep_free, -CHUNK
        self._zip = ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1)
        self._zip.writestr(ZipInfo(LABEL), "Open this with `manyways restore`.\n")

    def __enter__(self) -> "Writer":
        return self

    def __exit__(self, *error: object) -> None:
        with suppress(OSError):  # after a full disk; `finish` has closed a sound archive
            self._zip.close()

    def add(self, name: str, chunks: Iterable[bytes]) -> Member:
        digest, size = hashlib.sha256(), 0
        with self._zip.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                size += member.write(chunk)
                self._check_room()
        return Member(size=size, sha256=digest.hexdigest())

    def finish(self, manifest: Manifest) -> None:
        self.add(MANIFEST, [manifest.model_dump_json(indent=1).encode()])
        self._zip.comment = bytes(_SEAL_BYTES)
        self._zip.close()
        seal = _seal(self._file)
        self._file.write(seal)

    def _check_room(self) -> None:
        if self._keep_free and self._file.tell() >= self._checked_at + CHUNK:
            self._checked_at, disk = self._file.tell(), os.fstatvfs(self._file.fileno())
            if disk.f_bavail * disk.f_frsize < self._keep_free:
                raise OSError(errno.ENOSPC, "It would fill the disk")


class Reader:
    """Opening checks the manifest and the list of members; `verify` checks every byte."""

    def __init__(self, file: IO[bytes], path: Place) -> None:
        self._file, self.path = file, path
        try:
            self._zip = ZipFile(file)
            entry = self._zip.getinfo(MANIFEST)
        except (*_ZIP_FAULTS, KeyError):
            raise self._unreadable() from None
        self.manifest = self._read_manifest(entry)
        self._members = self.manifest.members
        self._check_entries()

    def verify(self) -> None:
        for name in self._members:
            for _ in self.read(name):
                pass
        if _seal(self._file) != self._file.read():
            raise self.damage("its checksum is wrong")

    def read(self, name: str) -> Iterator[bytes]:
        """Never more than the manifest says, since ZIP stops at a size that has been compared."""
        digest, size = hashlib.sha256(), 0
        try:
            with self._zip.open(name) as member:
                for chunk in chunks_of(member):
                    digest.update(chunk)
                    size += len(chunk)
                    yield chunk
        except _ZIP_FAULTS:
            raise self.damage(f"{name} cannot be unpacked") from None
        if (size, digest.hexdigest()) != (self._members[name].size, self._members[name].sha256):
            raise self.damage(f"the checksum of {name} is wrong")

    def damage(self, cause: str) -> InputError:
        return InputError(f"The backup {self.path} is damaged: {cause}.")

    def _unreadable(self) -> InputError:
        self._file.seek(_LABEL_AT)
        if self._file.read(len(LABEL)) == LABEL.encode():
            return self.damage("it is cut short, or its end is unreadable")
        return InputError(f"{self.path} is not a Manyways backup, or is damaged.")

    def _read_manifest(self, entry: ZipInfo) -> Manifest:
        if LABEL not in self._zip.namelist():
            raise self._unreadable()
        try:
            if _is_plain_file(entry) and entry.file_size <= _LONGEST_MANIFEST:
                with self._zip.open(entry) as member:
                    return Manifest.parse(b"".join(chunks_of(member)))
        except InputError:
            raise
        except (*_ZIP_FAULTS, KeyError, TypeError):
            pass
        raise self.damage("its manifest is not valid")

    def _check_entries(self) -> None:
        entries = {entry.filename: entry for entry in self._zip.infolist()}
        for name, entry in entries.items():
            if not (is_plain_name(name) and _is_plain_file(entry)):
                raise self.damage(f"{name[:80]!r} is not a plain file")
        for name, member in self._members.items():
            if name not in entries:
                raise self.damage(f"{name} is missing")
            if entries[name].file_size != member.size:
                raise self.damage(f"{name} has not the size that the manifest gives")


@contextmanager
def reading(path: Place) -> Iterator[Reader]:
    with opened(path) as file:
        yield Reader(file, path)


def _is_plain_file(entry: ZipInfo) -> bool:
    """Other ways of packing cannot be unpacked a bounded piece at a time."""
    kind = stat.S_IFMT(entry.external_attr >> 16)
    return kind in (0, stat.S_IFREG) and entry.compress_type in (ZIP_STORED, ZIP_DEFLATED)


def _seal(file: IO[bytes]) -> bytes:
    """Leaves the file at the place where the seal stands."""
    length, digest = file.seek(-_SEAL_BYTES, os.SEEK_END), hashlib.sha256()
    file.seek(0)
    for start in range(0, length, CHUNK):
        digest.update(file.read(min(CHUNK, length - start)))
    return digest.hexdigest().encode()
