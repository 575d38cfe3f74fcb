"""The environment's variables. An error never quotes a value, which may hold a password."""

import os
import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, urlsplit

from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

from engine.errors import InputError
from translation.data_folder import DataFolder

_DATABASE = "postgresql://user:password@host/database"
# Both ends notice within a minute that the other machine has gone. The system's own two hours
# would keep a lost worker's job locked for that long.
KEEPALIVES = {"keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
_OVER_A_NETWORK = {"connect_timeout": 10, **KEEPALIVES}


class Bucket(NamedTuple):
    """A place in S3-compatible storage."""

    name: str
    prefix: str

    def __str__(self) -> str:
        return f"s3://{self.name}/{self.prefix}".rstrip("/")


def folder_or_bucket(given: str, subject: str) -> Path | Bucket:
    """Reads a path, or an address such as s3://bucket/prefix. An error names `subject`."""
    if not re.match(r"\w+://", given):
        return Path(given).expanduser().resolve()
    found = re.fullmatch(r"s3://(\w[\w.-]+)((?:/[^/?#@\\]+)*)/?", given)
    if not found or {".", ".."} & set(found[2].split("/")):
        raise _malformed(subject, "a path, or s3://bucket/prefix with no keys or server in it")
    return Bucket(found[1], found[2].lstrip("/"))


def place(variable: str) -> Path | Bucket | None:
    given = os.environ.get(variable)
    return folder_or_bucket(given, variable) if given else None


def cache_bytes() -> int:
    given = os.environ.get("MANYWAYS_CACHE_GB") or "10"
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", given):
        raise _malformed("MANYWAYS_CACHE_GB", "10 or 0.5")
    return int(float(given) * 2**30)


def metrics_token() -> str:
    token = os.environ.get("MANYWAYS_METRICS_TOKEN", "").strip()
    if token and not re.fullmatch(r"[!-~]{16,}", token):
        raise _malformed("MANYWAYS_METRICS_TOKEN", "the output of `openssl rand -hex 16`")
    return token


def secret_key(folder: DataFolder) -> str:
    return os.environ.get("MANYWAYS_SECRET_KEY") or folder.read_secret("secret-key")


def database_parameters(folder: DataFolder) -> dict[str, Any]:
    """The keywords of libpq that reach the database in DATABASE_URL, or else the embedded one."""
    url = os.environ.get("DATABASE_URL")
    if not url:
        return {"host": str(folder.socket), "user": "manyways", "dbname": "postgres"}
    try:
        given = conninfo_to_dict(url)
    except (ProgrammingError, UnicodeError):
        raise _malformed("DATABASE_URL", _DATABASE) from None
    # A bare @ or / in a password would move its tail into these, and so into messages.
    place = f"{given.get('host', '')}/{given.get('dbname', '')}"
    if "@" in place[1:] or str(given.get("port", "")).strip("0123456789,"):
        raise _malformed("DATABASE_URL", _DATABASE)
    return _OVER_A_NETWORK | given


def broker_url() -> str:
    urls = os.environ.get("CELERY_BROKER_URL", "")
    if urls and not all(_parsed(url).scheme and "://" in url for url in urls.split(";")):
        raise _malformed("CELERY_BROKER_URL", "redis://:password@host:6379/0")
    return urls


def mail_server() -> SplitResult:
    schemes = {"smtp", "smtps", "smtp+starttls"}
    return _address("MANYWAYS_SMTP_URL", schemes, "smtp+starttls://user:password@host:587")


def public_address() -> SplitResult:
    example = "https://manyways.example.org, with no path"
    address = _address("MANYWAYS_URL", {"http", "https"}, example)
    if address.path.strip("/") or address.username:
        raise _malformed("MANYWAYS_URL", example)
    return address


def proxy_count(default: int) -> int:
    count = os.environ.get("MANYWAYS_PROXIES") or str(default)
    if not count.isdecimal():
        raise InputError("MANYWAYS_PROXIES must be the number of proxies in front of Manyways.")
    return int(count)


def positive_number(variable: str, default: int) -> int:
    number = os.environ.get(variable) or str(default)
    if not (number.isdecimal() and 0 < int(number) < 10**9):
        raise InputError(f"{variable} must be a whole number above 0, such as {default}.")
    return int(number)


def _address(variable: str, schemes: Collection[str], example: str) -> SplitResult:
    url = os.environ.get(variable, "")
    address = _parsed(url)
    if url and not (address.hostname and address.scheme in schemes):
        raise _malformed(variable, example)
    return address


def _parsed(url: str) -> SplitResult:
    """Empty if it is no URL, or its port no number."""
    with suppress(ValueError):
        if (address := urlsplit(url)).port != 0:
            return address
    return urlsplit("")


def _malformed(variable: str, example: str) -> InputError:
    return InputError(f"{variable} must look like {example}.")


def openid_providers() -> list[dict[str, Any]]:
    """The OpenID provider as django-allauth takes it, if one is set."""
    names = ["MANYWAYS_OIDC_ISSUER", "MANYWAYS_OIDC_CLIENT_ID", "MANYWAYS_OIDC_CLIENT_SECRET"]
    issuer, client, secret = (os.environ.get(name, "").strip() for name in names)
    if not (issuer or client or secret):
        return []
    if not (client and issuer.startswith(("https://", "http://"))):
        raise InputError(
            f"Signing on needs both {names[0]}, as an https:// address, and {names[1]}."
        )
    options = {"server_url": issuer.rstrip("/"), "oauth_pkce_enabled": True}
    name = os.environ.get("MANYWAYS_OIDC_NAME") or "single sign-on"
    return [
        {
            "provider_id": "sso",
            "name": name,
            "client_id": client,
            "secret": secret,
            "settings": options,
        }
    ]
