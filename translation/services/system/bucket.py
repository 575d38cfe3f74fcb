"""Django's storage in an S3-compatible bucket. Only an installation that has one imports this."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from weakref import WeakSet

from boto3.s3.transfer import TransferConfig
from botocore import exceptions
from botocore.config import Config
from django.core.files import File
from s3transfer.exceptions import RetriesExceededError
from storages.backends.s3 import S3Storage

from translation.environment import Bucket
from translation.services.system.storage import StorageAway

_NO_ANSWER = (
    *(exceptions.ConnectionError, exceptions.HTTPClientError, exceptions.IncompleteReadError),
    RetriesExceededError,
)
_NO_ROOM = {"QuotaExceeded", "XMinioStorageFull", "XMinioAdminBucketQuotaExceeded"}
_open_storages = WeakSet["BucketStorage"]()


class BucketStorage(S3Storage):
    """Fails as a folder would, with `OSError`, or with `StorageAway` if the fault may pass.

    The keys, the region and the server's address come from boto3's own variables.
    """

    def __init__(self, bucket: Bucket) -> None:
        super().__init__(
            bucket_name=bucket.name,
            location=bucket.prefix,
            # A type guessed from `.gz` would make some servers unpack the file as they send it.
            object_parameters={"ContentType": "application/octet-stream"},
            max_memory_size=8 * 2**20,
            transfer_config=TransferConfig(use_threads=False),
            client_config=Config(
                connect_timeout=5,
                read_timeout=30,
                retries={"mode": "standard", "total_max_attempts": 2},
                # Many servers other than Amazon's refuse the optional checksums.
                request_checksum_calculation="when_required",
                response_checksum_validation="when_required",
            ),
        )
        self.place = bucket
        self.forget_connections()
        _open_storages.add(self)

    def forget_connections(self) -> None:
        """All threads share the next client, since each client costs megabytes."""
        self._connections, self._bucket = SimpleNamespace(), None

    def require_bucket(self) -> None:
        """A missing bucket otherwise looks like a missing file."""
        with self._plain_errors(""):
            self._client.list_objects_v2(Bucket=self.bucket_name, Prefix=self._key(""), MaxKeys=1)

    def download(self, name: str, path: Path) -> None:
        with self._plain_errors(name), path.open("wb") as file:
            key, config = self._key(name), self.transfer_config
            self._client.download_fileobj(self.bucket_name, key, file, Config=config)
            file.flush()
            os.fsync(file.fileno())

    def sizes(self, folder: str = "") -> dict[str, int]:
        """Returns the size of every file below a folder, by its name in the storage."""
        top, pages = self._key(""), self._client.get_paginator("list_objects_v2")
        with self._plain_errors(folder):
            return {
                entry["Key"].removeprefix(top): entry["Size"]
                for page in pages.paginate(
                    Bucket=self.bucket_name, Prefix=f"{top}{folder}/" if folder else top
                )
                for entry in page.get("Contents", ())
                if not entry["Key"].endswith("/")
            }

    def delete(self, name: str) -> None:
        with self._plain_errors(name):
            super().delete(name)

    def exists(self, name: str) -> bool:
        with self._plain_errors(name):
            return super().exists(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with self._plain_errors(name):
            return super().listdir(name)

    def size(self, name: str) -> int:
        with self._plain_errors(name):
            return super().size(name)

    def _open(self, name: str, mode: str = "rb") -> File:
        with self._plain_errors(name):
            return super()._open(name, mode).open()  # which fetches it, so that no read can fail

    def _save(self, name: str, content: File) -> str:
        with self._plain_errors(name):
            return super()._save(name, content)

    @property
    def _client(self) -> Any:
        with self._plain_errors(""):
            return self.connection.meta.client

    def _key(self, name: str) -> str:
        return f"{self.location}/{name}" if self.location else name

    @contextmanager
    def _plain_errors(self, name: str) -> Iterator[None]:
        place = f"{self.place}/{name}".rstrip("/")
        try:
            yield
        except exceptions.SSLError as error:
            raise OSError(errno.EPROTO, "The server's certificate is not trusted", place) from error
        except _NO_ANSWER as error:
            raise StorageAway(f"The storage {self.place} does not answer.") from error
        except exceptions.ClientError as error:
            raise self._refusal(error.response, place) from error
        except (exceptions.NoCredentialsError, exceptions.PartialCredentialsError) as error:
            lack = "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY are not both set"
            raise PermissionError(errno.EACCES, lack, place) from error
        except (exceptions.BotoCoreError, ValueError) as error:
            if isinstance(error, ValueError) and "endpoint" not in str(error):
                raise
            cause = f"The AWS_ variables are not valid ({type(error).__name__})"
            raise OSError(errno.EINVAL, cause, place) from error

    def _refusal(self, response: Any, place: str) -> Exception:
        status, code = response["ResponseMetadata"]["HTTPStatusCode"], response["Error"].get("Code")
        if status == 507 or code in _NO_ROOM:
            return OSError(errno.EDQUOT, "The bucket is full", place)
        if status >= 500 or status in (408, 429):
            return StorageAway(f"The storage {self.place} is out of order ({code}).")
        if code == "NoSuchBucket":
            return OSError(errno.ENXIO, "There is no such bucket", place)
        if status == 404:
            return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), place)
        if status in (401, 403):
            return PermissionError(errno.EACCES, f"The server refuses these keys ({code})", place)
        return OSError(errno.EIO, f"The server answers {code}", place)


def _forget_all_connections() -> None:
    for each in _open_storages:
        each.forget_connections()


# Two processes on one socket would read each other's answers.
os.register_at_fork(after_in_child=_forget_all_connections)
