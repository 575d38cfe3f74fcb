"""Zip and gzip, read in place. Nothing is written to disk, so a member's path leads nowhere."""

import gzip
import io
import lzma
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any

from engine.errors import InputError
from translation.formats import limits
from translation.formats.files import InputFile

_ZIP = (b"PK\3\4", b"PK\5\6")
_GZIP = b"\x1f\x8b"
_DAMAGE = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError)


@contextmanager
def open_zip(
    source: bytes | IO[bytes], name: str, limit: int = limits.MAX_LOADED_BYTES
) -> Iterator[zipfile.ZipFile]:
    """A zip that is within the limits. Damage met inside the block is reported by name."""
    stream = io.BytesIO(source) if isinstance(source, bytes) else source
    if not stream.read(1):
        raise InputError(f"{name} is empty.")
    with _naming_damage(name), zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        if len(members) > limits.MAX_ARCHIVE_MEMBERS:
            raise InputError(
                f"{name} holds more than the limit of {limits.MAX_ARCHIVE_MEMBERS:,} files."
            )
        if any(member.flag_bits & 1 for member in members):
            raise InputError(f"{name} is protected by a password.")
        # zipfile never reads past a member's declared size, so the declaration can be trusted.
        size = sum(member.file_size for member in members)
        limits.check_unpacked(size, stream.seek(0, io.SEEK_END), name, limit)
        yield archive


def unpack(file: InputFile, depth: int = 0) -> Iterator[InputFile]:
    """The files in an archive, or the file itself if it is no archive."""
    head = file.head(4)
    if not head.startswith((*_ZIP, _GZIP)):
        yield file
    elif depth == limits.MAX_ARCHIVE_DEPTH:
        raise InputError(f"{file.name} nests archives beyond the limit of {depth} deep.")
    elif head.startswith(_GZIP):
        name = file.name[:-3] if file.suffix == ".gz" else file.name
        yield from unpack(InputFile(name, partial(_open_gzip, file)), depth + 1)
    else:
        for member in _zip_members(file):
            yield from [file] if member is file else unpack(member, depth + 1)


def _zip_members(file: InputFile) -> list[InputFile]:
    with file.open() as stream, open_zip(stream, file.name, limits.MAX_UNPACKED_BYTES) as archive:
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return [file]  # An office document is a zip, but not an archive.
        members = sorted(filter(_is_content, archive.infolist()), key=lambda info: info.filename)
    if not members:
        raise InputError(f"{file.name} holds no files.")
    return [InputFile(info.filename, partial(_open_member, file, info)) for info in members]


def _is_content(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename.replace("\\", "/"))
    hidden = path.name.startswith((".", "~$")) or "__MACOSX" in path.parts
    return not (member.is_dir() or hidden or stat.S_ISLNK(member.external_attr >> 16))


@contextmanager
def _open_member(file: InputFile, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    with (
        file.open() as stream,
        _naming_damage(file.name),
        zipfile.ZipFile(stream) as archive,
        archive.open(member) as content,
    ):
        yield content


@contextmanager
def _open_gzip(file: InputFile) -> Iterator[IO[bytes]]:
    with file.open() as stream, _naming_damage(file.name):
        yield io.BufferedReader(_MeteredGzip(stream, file.name), 2**16)


class _MeteredGzip(io.RawIOBase):
    """Gzip declares no size that can be trusted, so the limits are checked while reading."""

    def __init__(self, packed: IO[bytes], name: str) -> None:
        self._packed, self._name = packed, name
        self._content = gzip.GzipFile(fileobj=packed, mode="rb")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = self._content.readinto(memoryview(buffer)[: limits.MEGABYTE])
        limits.check_unpacked(self._content.tell(), self._packed.tell(), self._name)
        return size


@contextmanager
def _naming_damage(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(f"{name} is damaged, cut short or not what its name says.") from error
    except (NotImplementedError, io.UnsupportedOperation) as error:
        raise InputError(f"{name} is packed in an unsupported way; use a plain zip.") from error
