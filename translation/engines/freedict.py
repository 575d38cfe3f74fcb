"""FreeDict's dictionaries (freedict.org), from the system's dictd folder or from its downloads."""

import hashlib
import lzma
import re
import shutil
import tarfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from engine.errors import InputError
from engine.neural.language_names import short_code
from translation.engines.public_files import get
from translation.engines.transport import chunks, read_all
from translation.engines.web_service import parse_json

Pair = tuple[str, str]  # in short codes, such as ("en", "de")

MOST_BYTES = 500 << 20  # packed or unpacked; the largest has a fifth of that
_NAME = re.compile(r"([a-z]{3})-([a-z]{3})")
_ENDINGS = (".index", ".dict", ".dict.dz")
_LISTING_SECONDS, _DOWNLOAD_SECONDS = 30, 1800


class Release(NamedTuple):
    name: str  # such as eng-deu
    url: str
    checksum: str  # SHA-512


def on_system(folder: Path) -> dict[Pair, Path]:
    """The index of each dictionary that a package such as dict-freedict-eng-deu has put there."""
    found = {
        _pair(path.stem.removeprefix("freedict-")): path for path in folder.glob("freedict-*.index")
    }
    return {pair: path for pair, path in found.items() if pair}


def list_releases(api: str) -> dict[Pair, Release]:
    """The latest release of each dictionary in the dictd format."""
    with get(api, _LISTING_SECONDS, "FreeDict") as response:
        data = read_all(response)
    try:
        return {
            pair: release
            for entry in parse_json(data)
            if (pair := _pair(entry.get("name", ""))) and (release := _latest(entry))
        }
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("The answer from FreeDict is not a list of dictionaries.") from None


def fetch(release: Release, folder: Path, progress: Callable[[float], None]) -> Path:
    """Downloads, checks and unpacks a release, and returns its index. `progress` may raise."""
    archive, digest = folder / "archive", hashlib.sha512()
    with get(release.url, _DOWNLOAD_SECONDS, "FreeDict") as response, archive.open("wb") as file:
        expected, reported = response.length or MOST_BYTES, 0.0
        for chunk in chunks(response):
            file.write(chunk)
            digest.update(chunk)
            _check_size(release, file.tell())
            if (share := file.tell() / expected) >= reported + 0.02:
                progress(reported := share)
    if digest.hexdigest() != release.checksum.lower():
        raise InputError(f"FreeDict's {release.name} arrived damaged: try again.")
    return _unpack(release, archive)


def _pair(name: str) -> Pair | None:
    named = _NAME.fullmatch(name)
    return (short_code(named[1]), short_code(named[2])) if named else None


def _latest(entry: dict[str, Any]) -> Release | None:
    own = [each for each in entry.get("releases", ()) if each["platform"] == "dictd"]
    latest = max(own, key=lambda each: str(each.get("date", "")), default=None)
    return latest and Release(entry["name"], str(latest["URL"]), str(latest["checksum"]))


def _unpack(release: Release, archive: Path) -> Path:
    """The files get names of ours, so no name in the archive becomes a path."""
    stem, size = f"freedict-{release.name}", 0
    try:
        with tarfile.open(archive) as tar:
            for member in tar:
                _check_size(release, size := size + member.size)
                name = PurePosixPath(member.name).name
                ending = next(filter(name.endswith, _ENDINGS), "")
                if ending and member.isfile() and (content := tar.extractfile(member)):
                    with archive.with_name(stem + ending).open("wb") as copy:
                        shutil.copyfileobj(content, copy)
    except (tarfile.TarError, lzma.LZMAError, EOFError):
        raise InputError(f"What FreeDict sent for {release.name} is no archive.") from None
    if not (index := archive.with_name(f"{stem}.index")).exists():
        raise InputError(f"What FreeDict sent for {release.name} holds no dictionary.")
    return index


def _check_size(release: Release, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"FreeDict's {release.name} is larger than {MOST_BYTES >> 20} MB.")
