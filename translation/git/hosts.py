"""What GitHub, GitLab and Gitea each do their own way: webhooks and pull requests."""

import hmac
import json
from collections.abc import Mapping
from contextlib import suppress
from urllib.parse import quote

from engine.errors import InputError
from translation.engines.transport import read_all, request
from translation.git.remotes import Address

HOSTS = {"github": "GitHub", "gitlab": "GitLab", "gitea": "Gitea"}
TITLE = "Update translations"
_SECONDS = 30


def is_signed(headers: Mapping[str, str], body: bytes, secret: str) -> bool:
    """Whether a webhook comes from a host that knows the secret. GitLab sends it as it is."""
    digest = hmac.new(secret.encode(), body, "sha256").hexdigest()
    proofs = {
        "X-Hub-Signature-256": f"sha256={digest}",
        "X-Gitea-Signature": digest,
        "X-Gitlab-Token": secret,
    }
    return bool(secret) and any(
        hmac.compare_digest(headers.get(name, "").encode(), proof.encode())
        for name, proof in proofs.items()
    )


def pushed_branch(payload: str | bytes) -> str:
    """Empty for any other event. All three hosts name it in `ref`."""
    with suppress(ValueError, TypeError, KeyError, RecursionError, AttributeError):
        ref = json.loads(payload)["ref"]
        return ref.removeprefix("refs/heads/") if ref.startswith("refs/heads/") else ""
    return ""


def open_pull_request(host: str, address: Address, token: str, head: str, base: str) -> str:
    """Returns the new request's page, or nothing if one is open already."""
    body = {"title": TITLE, "head": head, "base": base}
    if host == "gitlab":
        body = {"title": TITLE, "source_branch": head, "target_branch": base}
    headers = {
        "Authorization": f"token {token}" if host == "gitea" else f"Bearer {token}",
        "Content-Type": "application/json",
    }
    with request(
        pull_requests_url(host, address), _SECONDS, json.dumps(body).encode(), headers
    ) as response:
        status, answer = response.status, read_all(response)
    if status == 409 or (status == 422 and b"already exists" in answer):
        return ""
    if status != 201:
        raise InputError(
            f"{HOSTS[host]} took the commits, but opened no pull request (error {status})."
        )
    with suppress(ValueError, TypeError, KeyError):
        page = str(json.loads(answer)["web_url" if host == "gitlab" else "html_url"])
        return page if page.startswith(("https://", "http://")) and page.isprintable() else ""
    return ""


def pull_requests_url(host: str, address: Address) -> str:
    if host == "gitlab":
        return f"{address.site}/api/v4/projects/{quote(address.path, safe='')}/merge_requests"
    if host == "gitea":
        return f"{address.site}/api/v1/repos/{address.path}/pulls"
    api = "https://api.github.com" if address.host == "github.com" else f"{address.site}/api/v3"
    return f"{api}/repos/{address.path}/pulls"
