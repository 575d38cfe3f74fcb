"""What GitHub, GitLab and Gitea each do their own way: payloads and pull requests."""

import json
from contextlib import suppress
from urllib.parse import quote

from engine.errors import InputError
from translation.engines.transport import read_all, request
from translation.git.remotes import Address

HOSTS = {"github": "GitHub", "gitlab": "GitLab", "gitea": "Gitea"}
TITLE = "Update translations"
_SECONDS = 30
# Their names for SSH on port 443.
_SITES_OF_SSH = {"ssh.github.com": "https://github.com", "altssh.gitlab.com": "https://gitlab.com"}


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
        advice = " The token must be allowed to open one." * (status in (401, 403, 404))
        raise InputError(
            f"{HOSTS[host]} took the commits, but opened no pull request (error {status}).{advice}"
        )
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        page = str(json.loads(answer)["web_url" if host == "gitlab" else "html_url"])
        return page if page.startswith(("https://", "http://")) and page.isprintable() else ""
    return ""


def pull_requests_url(host: str, address: Address) -> str:
    site = _SITES_OF_SSH.get(address.host, address.site)
    if host == "gitlab":
        return f"{site}/api/v4/projects/{quote(address.path, safe='')}/merge_requests"
    if host == "gitea":  # It may be served below a path, and has no groups within groups.
        parts = address.path.split("/")
        return "/".join([site, *parts[:-2], "api/v1/repos", *parts[-2:], "pulls"])
    api = "https://api.github.com" if site == "https://github.com" else f"{site}/api/v3"
    return f"{api}/repos/{address.path}/pulls"
