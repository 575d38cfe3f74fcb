"""The folder in which an installation keeps everything."""

import hashlib
import os
import secrets
from dataclasses import dataclass
from pathlib import Path

from engine.errors import InputError

SECRET_KEY = "secret-key"


@dataclass(frozen=True)
class DataFolder:
    root: Path

    @classmethod
    def from_environment(cls) -> "DataFolder":
        return cls(Path(os.environ.get("MANYWAYS_DATA") or "data").expanduser().resolve())

    @property
    def database(self) -> Path:
        return self.root / "postgres"

    @property
    def files(self) -> Path:
        return self.root / "files"

    @property
    def downloads(self) -> Path:
        """Holds a pretrained model until it is whole, so that a broken download resumes."""
        return self.root / "downloads"

    @property
    def tuning(self) -> Path:
        """Holds the state of each fine-tuning under way, so that one that is killed resumes."""
        return self.root / "tuning"

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def restore_mark(self) -> Path:
        """Is there from the start of a restore until all is in place."""
        return self.root / "unfinished-restore"

    @property
    def runtime(self) -> Path:
        """Lies outside the folder, since a socket's path must be short and free of spaces."""
        return self._runtime_of(os.geteuid())

    @property
    def socket(self) -> Path:
        return self.runtime / "socket"

    def check_whole(self) -> None:
        if self.restore_mark.exists():
            raise InputError(
                f"A restore into {self.root} has not finished; if it was stopped, run it again."
            )

    def check_user(self) -> None:
        """Only the user who has started the embedded database can find its socket."""
        owner = self.logs.stat().st_uid if self.logs.exists() else os.geteuid()
        if self._runtime_of(owner).exists() and not self.runtime.exists():
            raise InputError(f"Manyways runs on {self.root} as user {owner}; do this as that user.")

    def create(self) -> None:
        self.check_whole()
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.logs.mkdir(mode=0o700, exist_ok=True)
        if not self.read_secret(SECRET_KEY):
            self.write_secret(SECRET_KEY, secrets.token_urlsafe(48))

    def read_secret(self, name: str) -> str:
        try:
            return (self.root / name).read_text(encoding="utf-8").strip()
        except OSError:
            return ""

    def write_secret(self, name: str, secret: str) -> None:
        path = self.root / name
        path.touch(mode=0o600)
        with path.open("w", encoding="utf-8") as file:
            print(secret, file=file, flush=True)
            os.fsync(file.fileno())

    def _runtime_of(self, user: int) -> Path:
        digest = hashlib.sha256(os.fsencode(self.root)).hexdigest()[:16]
        return Path(f"/tmp/manyways-{user}-{digest}")
