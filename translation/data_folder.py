"""The folder in which an installation keeps everything."""

import hashlib
import os
import secrets
from dataclasses import dataclass
from pathlib import Path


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
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def runtime(self) -> Path:
        """Lies outside the folder, since a socket's path must be short and free of spaces."""
        digest = hashlib.sha256(os.fsencode(self.root)).hexdigest()[:16]
        return Path(f"/tmp/manyways-{os.geteuid()}-{digest}")

    @property
    def socket(self) -> Path:
        return self.runtime / "socket"

    def create(self) -> None:
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.logs.mkdir(mode=0o700, exist_ok=True)
        if not self.read_secret("secret-key"):
            self.write_secret("secret-key", secrets.token_urlsafe(48))

    def read_secret(self, name: str) -> str:
        try:
            return (self.root / name).read_text(encoding="utf-8").strip()
        except OSError:
            return ""

    def write_secret(self, name: str, secret: str) -> None:
        path = self.root / name
        path.touch(mode=0o600)
        path.write_text(secret + "\n", encoding="utf-8")
