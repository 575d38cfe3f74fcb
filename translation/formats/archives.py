"""Zip and gzip, read in place. A member's path is only ever a name, and leads nowhere."""

import gzip
import io
import lzma
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import PurePosixPath
from typing import IO, cast

from engine.errors import InputError
from translation.formats import limits
from translation.formats.files import InputFile

_ZIP = (b"PK\3\4", b"PK\5\6")
_NAMED_IN_UTF8 = 0x800
_GZIP = b"\x1f\x8b"
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, UnicodeDecodeError)


@contextmanager
def open_zip(data: bytes, name: str) -> Iterator[zipfile.ZipFile]:
    """A zip that is small enough to load. Damage met inside the block is reported by name."""
    if not data:
        raise InputError(f"{name} is empty.")
    stream = io.BytesIO(data)
    with _naming_damage(name), zipfile.ZipFile(stream) as archive:
        _check_zip(archive, stream, name, limits.MAX_LOADED_BYTES)
        yield archive


def check_xml_parts(data: bytes, name: str) -> None:
    """Refuses an office document with too large a part, without unpacking it."""
    if data.startswith(_ZIP):
        with suppress(*_DAMAGE, NotImplementedError), zipfile.ZipFile(io.BytesIO(data)) as archive:
            for part in archive.infolist():
                if part.filename.lower().endswith(".xml"):
                    where = f"The part {part.filename} of {name}"
                    limits.check_size(part.file_size, where, limits.MAX_XML_PART_BYTES)


@contextmanager
def unpack(file: InputFile, *, nested: bool = True) -> Iterator[list[InputFile]]:
    """The files in an archive, or the file itself if it is no archive.

    Unless `nested`, an archive inside it is a file like any other, as a product's `.jar` is.
    """
    with file.open() as stream:
        size = stream.seek(0, io.SEEK_END)
    with ExitStack() as stack:
        yield list(_Unpacker(file.name, size, stack, nested).files(file, 0))


class _Unpacker:
    """Holds all layers of one archive to the limits together, since their ratios multiply."""

    def __init__(self, name: str, packed: int, stack: ExitStack, nested: bool) -> None:
        self._name, self._packed, self._stack = name, packed, stack
        self._unpacked, self._nested = 0, nested

    def files(self, file: InputFile, depth: int) -> Iterator[InputFile]:
        head = file.head(4) if self._nested or not depth else b""
        if not head.startswith((*_ZIP, _GZIP)):
            yield file
        elif depth == limits.MAX_ARCHIVE_DEPTH:
            raise InputError(f"{self._name} nests archives beyond the limit of {depth} deep.")
        elif head.startswith(_GZIP):
            yield from self.files(self._gzip_content(file), depth + 1)
        else:
            yield from self._zip_content(file, depth)

    def _count(self, size: int) -> None:
        self._unpacked += size
        limits.check_unpacked(self._unpacked, self._packed, self._name)

    def _gzip_content(self, file: InputFile) -> InputFile:
        """Gzip declares no size that can be trusted, so it is measured first."""
        name = file.name[:-3] if file.suffix == ".gz" else file.name
        content = InputFile(name, partial(_open_gzip, file))
        with content.open() as stream:
            while chunk := stream.read(limits.MEGABYTE):
                self._count(len(chunk))
        return content

    def _zip_content(self, file: InputFile, depth: int) -> Iterator[InputFile]:
        stream = self._seekable(file, depth)
        with _naming_damage(file.name):
            archive = self._stack.enter_context(zipfile.ZipFile(stream))
            _check_zip(archive, stream, file.name, limits.MAX_UNPACKED_BYTES)
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            yield file  # An office document is a zip, but not an archive.
            return
        members = sorted(filter(_is_content, archive.infolist()), key=lambda info: info.filename)
        if not members:
            raise InputError(f"{file.name} holds no files.")
        self._count(sum(member.file_size for member in members))
        for member in members:
            opener = partial(_open_member, archive, member, file.name)
            yield from self.files(InputFile(_name_of(member), opener), depth + 1)

    def _seekable(self, file: InputFile, depth: int) -> IO[bytes]:
        """A zip is read out of order, which is very slow from inside another archive."""
        if depth == 0:
            return self._stack.enter_context(file.open())
        copy = self._stack.enter_context(tempfile.SpooledTemporaryFile(limits.MEGABYTE))  # noqa: SIM115
        with file.open() as stream:
            shutil.copyfileobj(stream, copy)
        return copy


def _check_zip(archive: zipfile.ZipFile, stream: IO[bytes], name: str, limit: int) -> None:
    members = archive.infolist()
    if len(members) > limits.MAX_ARCHIVE_MEMBERS:
        raise InputError(
            f"{name} holds more than the limit of {limits.MAX_ARCHIVE_MEMBERS:,} files."
        )
    if any(member.header_offset < 0 for member in members):
        raise zipfile.BadZipFile
    if any(member.flag_bits & 1 for member in members):
        raise InputError(f"{name} is protected by a password.")
    # zipfile never reads past a member's declared size, so the declaration can be trusted.
    size = sum(member.file_size for member in members)
    limits.check_unpacked(size, stream.seek(0, io.SEEK_END), name, limit)


def _name_of(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without saying so, and zipfile then takes it for code page 437."""
    if not member.flag_bits & _NAMED_IN_UTF8:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _is_content(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename.replace("\\", "/"))
    hidden = path.name.startswith((".", "~$")) or "__MACOSX" in path.parts
    is_folder = member.filename.endswith("/") or not member.filename
    return not (is_folder or hidden or stat.S_ISLNK(member.external_attr >> 16))


@contextmanager
def _open_member(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str
) -> Iterator[IO[bytes]]:
    with _naming_damage(name), archive.open(member) as content:
        yield content


@contextmanager
def _open_gzip(file: InputFile) -> Iterator[IO[bytes]]:
    with file.open() as stream, _naming_damage(file.name), gzip.open(stream) as content:
        yield cast(IO[bytes], content)


@contextmanager
def _naming_damage(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(f"{name} is damaged, cut short or not what its name says.") from error
    except NotImplementedError as error:
        raise InputError(f"{name} is packed in an unsupported way; use a plain zip.") from error
