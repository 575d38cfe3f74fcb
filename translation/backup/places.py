"""Where a backup lies: in a file, or in a bucket."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.core.files import File

from engine.errors import InputError
from translation.environment import Bucket, folder_or_bucket
from translation.services.system.storage import bucket_storage
from translation.whole_file import whole_file

Place = Path | Bucket  # a bucket's prefix is then the file's whole key


def place_of(given: str) -> Place:
    place = folder_or_bucket(given, "FILE")
    if isinstance(place, Bucket) and not place.prefix:
        raise InputError(f"{place} is a bucket; name a file in it.")
    return Path(given) if isinstance(place, Path) else place


@contextmanager
def writing(place: Place) -> Iterator[IO[bytes]]:
    """A new file, which takes the place only once it is whole."""
    if isinstance(place, Path):
        with whole_file(place) as file:
            yield file
        return
    bucket = bucket_storage(Bucket(place.name, ""))
    with tempfile.TemporaryFile() as file:
        yield file
        bucket.save(place.prefix, File(file))


def opened(place: Place) -> IO[bytes]:
    if isinstance(place, Bucket):
        return bucket_storage(Bucket(place.name, "")).open(place.prefix)
    if place.exists() and not place.is_file():
        raise InputError(f"{place} is not a Manyways backup: a backup is one file.")
    return place.open("rb")


def size_of(place: Place) -> int:
    if isinstance(place, Bucket):
        return bucket_storage(Bucket(place.name, "")).size(place.prefix)
    return place.stat().st_size


def remove(place: Place) -> None:
    if isinstance(place, Bucket):
        bucket_storage(Bucket(place.name, "")).delete(place.prefix)
    else:
        place.unlink(missing_ok=True)
