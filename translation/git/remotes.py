"""A repository's address, and how git is told to reach it and nothing else."""

import re
import shlex
from base64 import b64encode
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from engine.errors import InputError
from translation.engines.addresses import parse_address, resolve

_SILENT_SECONDS = 120  # after which a connection is given up
_PORTS = {"https": 443, "http": 80, "ssh": 22}
_USER, _HOST, _PATH = r"\w[\w.-]*", r"[A-Za-z0-9][\w.-]*|\[[0-9A-Fa-f:.]+\]", r"[\w~][\w.~/+%-]*"
_SHORT_SSH = re.compile(rf"({_USER})@({_HOST}):(/?{_PATH})", re.ASCII)
_LONG_SSH = re.compile(rf"ssh://({_USER})@((?:{_HOST})(?::\d+)?)/({_PATH})", re.ASCII)
_BRANCH = re.compile(r"(?!.*(\.\.|//|/\.|\.lock(/|$)))\w[\w./+-]{0,200}(?<![./])", re.ASCII)


class Address(NamedTuple):
    url: str
    scheme: str
    host: str
    port: int
    path: str  # such as team/app

    @classmethod
    def parse(cls, url: str) -> "Address":
        """Makes no connection. The host passes the same guard as an outside engine's."""
        if ssh := _SHORT_SSH.fullmatch(url) or _LONG_SSH.fullmatch(url):
            scheme, parts = "ssh", parse_address(f"https://{ssh[2]}/{ssh[3]}")
        elif url.startswith(("https://", "http://")) and "?" not in url:
            scheme, parts = url.partition(":")[0], parse_address(url)
        else:
            raise InputError(
                "The address must look like https://host/team/app.git or git@host:team/app.git."
            )
        path = parts.path.strip("/").removesuffix(".git")
        return cls(url, scheme, parts.hostname or "", parts.port or _PORTS[scheme], path)

    @property
    def site(self) -> str:
        """Where its host's pages and API are."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        if self.scheme == "ssh" or self.port == _PORTS[self.scheme]:
            return f"{'http' if self.scheme == 'http' else 'https'}://{host}"
        return f"{self.scheme}://{host}:{self.port}"


@dataclass
class Remote:
    address: Address
    token: str = field(default="", repr=False)
    private_key: str = field(default="", repr=False)
    host_key: str = ""  # a known_hosts line, learnt at the first connection

    @property
    def secrets(self) -> list[str]:
        return [self._login, self.token] if self.token else []

    @property
    def _login(self) -> str:
        """All three hosts take a token as the password, under this name too."""
        return b64encode(f"oauth2:{self.token}".encode()).decode()

    def settings(self, scratch: Path) -> dict[str, str]:
        """Git's configuration for one call. It connects to the very address that was checked."""
        address = self.address
        found = resolve(address.host, address.port)
        if address.scheme == "ssh":
            return {"core.sshCommand": self._ssh(min(found, key=lambda ip: ":" in ip), scratch)}
        numbers = ",".join(f"[{each}]" if ":" in each else each for each in found)
        settings = {
            "http.followRedirects": "false",
            "http.lowSpeedLimit": "1",
            "http.lowSpeedTime": str(_SILENT_SECONDS),
        }
        if address.host not in found:
            settings["http.curloptResolve"] = f"{address.host}:{address.port}:{numbers}"
        if self.token:
            settings["http.extraHeader"] = f"Authorization: Basic {self._login}"
        return settings

    def learn_host_key(self, scratch: Path) -> None:
        if (known := scratch / "known_hosts").exists():
            self.host_key = known.read_text()

    def _ssh(self, number: str, scratch: Path) -> str:
        key, known = scratch / "key", scratch / "known_hosts"
        key.touch(mode=0o600)
        key.write_text(self.private_key)
        known.write_text(self.host_key)
        options = {
            "HostName": number,
            "HostKeyAlias": self.address.host,
            "UserKnownHostsFile": f'"{known}"',
            "GlobalKnownHostsFile": "/dev/null",
            "StrictHostKeyChecking": "accept-new",
            "IdentitiesOnly": "yes",
            "BatchMode": "yes",
            "ConnectTimeout": "10",
            "ServerAliveInterval": str(_SILENT_SECONDS // 3),
        }
        given = (f"-o{name}={value}" for name, value in options.items())
        return shlex.join(["ssh", "-F", "/dev/null", "-i", str(key), *given])


def check_branch(name: str) -> str:
    if not _BRANCH.fullmatch(name):
        raise InputError(f"“{name}” cannot be the name of a branch.")
    return name


def new_deploy_key() -> tuple[str, str]:
    """The private and the public half, as OpenSSH writes them."""
    key, encodings = Ed25519PrivateKey.generate(), serialization.Encoding
    private = key.private_bytes(
        encodings.PEM, serialization.PrivateFormat.OpenSSH, serialization.NoEncryption()
    )
    public = key.public_key().public_bytes(encodings.OpenSSH, serialization.PublicFormat.OpenSSH)
    return private.decode(), f"{public.decode()} manyways"
