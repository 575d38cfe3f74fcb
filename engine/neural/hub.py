"""Downloading one revision of a model from the Hugging Face hub, or from `HF_ENDPOINT`."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import httpx2
import huggingface_hub as hub
from huggingface_hub.errors import HfHubHTTPError, HFValidationError, OfflineModeIsEnabled
from huggingface_hub.utils import build_hf_headers

from engine.neural.errors import DownloadRefused, HubUnreachable

Progress = Callable[[int, int], None]  # bytes so far, and in all
_TIMEOUT = 20  # seconds of silence
_CHUNK = 1 << 20
_ATTEMPTS = 3


class _RemoteFile(NamedTuple):
    name: str
    url: str
    size: int
    digest: str  # SHA-256 for large files; git's SHA-1 for the others


class Repository:
    """A model on the hub, pinned to the commit that `revision` names when this is made."""

    def __init__(self, name: str, revision: str | None = None) -> None:
        self.name = name
        self._endpoint = os.environ.get("HF_ENDPOINT", "").rstrip("/") or None
        with self._explained():
            info = hub.HfApi(self._endpoint).model_info(name, revision=revision, timeout=_TIMEOUT)
        if not (info.sha or "").isalnum():
            raise DownloadRefused(f"The model hub names no revision of {name}.")
        self.revision = str(info.sha)
        self.files = {sibling.rfilename for sibling in info.siblings or ()}
        licences = (tag.partition(":")[2] for tag in info.tags or () if tag.startswith("license:"))
        self.licence = next(licences, "")

    def download(self, names: Sequence[str], folder: Path, progress: Progress | None) -> None:
        """Fetch files into a folder, going on from whatever part of them it holds already."""
        with self._explained():
            files = [self._describe(name) for name in names]
            total, done = sum(file.size for file in files), 0
            for file in files:
                for size in self._fetch(file, folder / file.name):
                    if progress:
                        progress(done + size, total)
                done += file.size

    def _describe(self, name: str) -> _RemoteFile:
        url = hub.hf_hub_url(self.name, name, revision=self.revision, endpoint=self._endpoint)
        about = hub.get_hf_file_metadata(url, timeout=_TIMEOUT, endpoint=self._endpoint)
        if about.size is None or not about.etag:
            raise DownloadRefused(f"The model hub gives no size or checksum for {name}.")
        return _RemoteFile(name, url, about.size, about.etag)

    def _fetch(self, file: _RemoteFile, path: Path) -> Iterator[int]:
        """Yields the bytes held so far. `hf_hub_download` would start again after a restart."""
        path.touch()
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                if path.stat().st_size < file.size:
                    yield from _append(file.url, path)
                break
            except httpx2.TransportError:
                if attempt == _ATTEMPTS:
                    raise
        if _digest(path, like=file.digest) != file.digest:
            path.unlink()
            raise HubUnreachable(f"{file.name} of {self.name} arrived damaged: try again.")
        yield file.size

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except HFValidationError:
            raise DownloadRefused(
                f"{self.name} is neither a folder nor a model's name such as google-t5/t5-small."
            ) from None
        except HfHubHTTPError as error:
            status = error.response.status_code
            if status >= 500 or status in (408, 429):
                raise HubUnreachable(
                    f"The model hub cannot serve {self.name} just now (status {status})."
                ) from None
            reason = "has no model" if status == 404 else "refused to give the model"
            raise DownloadRefused(f"The hub {reason} {self.name} (status {status}).") from None
        except (httpx2.HTTPError, OfflineModeIsEnabled, UnicodeError, hub.errors.FileMetadataError):
            raise HubUnreachable(
                f"The model hub cannot be reached, so {self.name} was not downloaded."
            ) from None


def _append(url: str, path: Path) -> Iterator[int]:
    held = path.stat().st_size
    headers = build_hf_headers() | {"Accept-Encoding": "identity"}
    if held:
        headers["Range"] = f"bytes={held}-"
    session = hub.get_session()
    with session.stream("GET", url, headers=headers, timeout=_TIMEOUT) as response:
        hub.hf_raise_for_status(response)
        with path.open("ab" if response.status_code == 206 else "wb") as file:
            reported = 0
            for chunk in response.iter_bytes():
                file.write(chunk)
                if file.tell() >= reported + _CHUNK:
                    yield (reported := file.tell())


def _digest(path: Path, like: str) -> str:
    start = (
        hashlib.sha256() if len(like) == 64 else hashlib.sha1(b"blob %d\0" % path.stat().st_size)
    )
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: start).hexdigest()
