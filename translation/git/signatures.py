"""Signing and checking webhooks: ours, and those of GitHub, GitLab and Gitea."""

import hmac
import secrets
from base64 import b64decode, b64encode
from collections.abc import Mapping

_PREFIX = "whsec_"


def new_secret() -> str:
    """In the form of standardwebhooks.com, which GitLab requires of a signing token."""
    return _PREFIX + b64encode(secrets.token_bytes(32)).decode()


def standard_signature(secret: str, message_id: str, timestamp: int | str, body: bytes) -> str:
    signed = f"{message_id}.{timestamp}.".encode() + body
    digest = hmac.digest(b64decode(secret.removeprefix(_PREFIX)), signed, "sha256")
    return f"v1,{b64encode(digest).decode()}"


def is_signed(headers: Mapping[str, str], body: bytes, secret: str) -> bool:
    """Whether a webhook comes from a host that knows the secret.

    GitLab sends its *secret token* as it is, and signs by the standard with its *signing token*.
    A call that is replayed only asks for another sync, so its time is not checked.
    """
    digest = hmac.new(secret.encode(), body, "sha256").hexdigest()
    proofs = {
        "X-Hub-Signature-256": f"sha256={digest}",
        "X-Gitea-Signature": digest,
        "X-Gitlab-Token": secret,
    }
    if secret.startswith(_PREFIX):
        about = headers.get("webhook-id", ""), headers.get("webhook-timestamp", "")
        proofs["webhook-signature"] = standard_signature(secret, *about, body)
    return bool(secret) and any(
        hmac.compare_digest(given.encode(), proof.encode())
        for name, proof in proofs.items()
        for given in (headers.get(name, ""), *headers.get(name, "").split())
    )
