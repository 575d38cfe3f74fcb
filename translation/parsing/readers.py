"""Readers whose own results cannot leave a parser process, in forms that can."""

from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO

from engine.errors import InputError
from translation.formats.archives import unpack
from translation.formats.dictionaries import read_dictionary
from translation.formats.documents import detect_format
from translation.formats.files import InputFile
from translation.formats.options import ReadOptions


def format_of(data: bytes, name: str, source_language: str) -> tuple[str, int]:
    """The id of a document's format, and the version of its reader."""
    found = detect_format(data, name, source_language)
    return found.id, found.version


def index_dictionary(
    paths: Sequence[Path], languages: tuple[str, str], options: ReadOptions | None, output: Path
) -> int:
    """Writes a dictionary's index, and returns the number of its entries."""
    index = read_dictionary(paths, *languages, options=options)
    index.save(output)
    return index.size


def unzip(
    archive: Path, name: str, suffixes: Collection[str], folder: Path, room: int
) -> list[InputFile]:
    """Lists a zip's files, and copies those with these suffixes into the folder.

    Opening one that was not copied says why. `room` is the bytes that they may take together.
    """
    files = []
    with ExitStack() as stack:
        members = stack.enter_context(
            unpack(replace(InputFile.at(archive), name=name), nested=False)
        )
        for number, member in enumerate(members):
            try:
                if member.suffix not in suffixes:
                    raise InputError(f"{member.name} is no document.")
                data = member.read()
            except InputError as error:
                files.append(InputFile(member.name, partial(_refuse, str(error))))
                continue
            if (room := room - len(data)) < 0:
                raise InputError(f"The server's disk has no room to unpack {name}.")
            (copy := folder / str(number)).write_bytes(data)
            files.append(InputFile(member.name, partial(_open, copy)))
    return files


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _refuse(reason: str) -> IO[bytes]:
    raise InputError(reason)
