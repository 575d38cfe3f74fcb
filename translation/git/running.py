"""Running the program git within limits, and saying in plain words why it failed."""

import os
import signal
import subprocess
import tempfile
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from engine.errors import InputError
from translation.formats.limits import MEGABYTE

MOST_MEMORY = 2048 * MEGABYTE
MOST_PRINTED = 100 * MEGABYTE  # by one command, such as the list of a tree's files
SECONDS = 900
_SETTINGS = {
    "core.hooksPath": "/dev/null",
    "protocol.allow": "never",
    **{f"protocol.{name}.allow": "always" for name in ("https", "http", "ssh")},
    "fetch.recurseSubmodules": "false",
    "fetch.unpackLimit": "1",  # one pack, which the limit on a file's size then holds
    "gc.autoDetach": "false",
    "pack.threads": "1",
}


class GitError(InputError):
    pass


class TooLarge(GitError):
    pass


class HostKeyChanged(GitError):
    MESSAGE = "The host's SSH key has changed. If that is expected, save the connection again."


# What git or ssh says, and what to tell the user.
_CAUSES = {
    "Permission denied (publickey": (
        "The host refused the deploy key. Add it to the repository, with write access."
    ),
    **dict.fromkeys(
        ["could not read Username", "Authentication failed"],
        "The host asks for a token, or refused the one that was given.",
    ),
    "returned error: 403": "The host refused access. The token must be allowed to read and write.",
    "returned error: 30": (
        "The host redirects to another address, which is not followed. "
        "Give the one that it shows for cloning, which mostly ends in .git."
    ),
    "' not found": "The host has no repository at this address, or hides it from this token.",
    **dict.fromkeys(
        ["certificate verification failed", "SSL certificate problem", "certificate subject name"],
        "The host's certificate is not trusted. A private authority goes in SSL_CERT_FILE.",
    ),
    "dumb http transport": "The address serves plain files. Manyways needs a git server there.",
}


def run_git(
    folder: Path,
    arguments: Sequence[str],
    *,
    given: bytes = b"",
    settings: Mapping[str, str] | None = None,
    variables: Mapping[str, str] | None = None,
    limit: int = MOST_PRINTED,
    secrets: Collection[str] = (),
    may_fail: bool = False,
) -> bytes:
    """Returns what it printed. No file that it writes passes `limit`; no error has `secrets`."""
    limits = f"ulimit -f {limit // 512} && ulimit -d {MOST_MEMORY // 1024}"
    environment = {**_environment(folder, {**_SETTINGS, **(settings or {})}), **(variables or {})}
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        with subprocess.Popen(
            ["sh", "-c", f'{limits}; exec git "$@"', "git", *arguments],
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=errors,
            cwd=folder,
            env=environment,
            process_group=0,  # its helpers must end on a time-out too
        ) as git:
            try:
                git.communicate(given, SECONDS)
            except subprocess.TimeoutExpired:
                os.killpg(git.pid, signal.SIGKILL)
                raise GitError(f"git {arguments[0]} did not finish in {SECONDS} s.") from None
        if git.returncode and not may_fail:
            errors.seek(0)
            said = errors.read(MEGABYTE).decode(errors="replace")
            for secret in filter(None, secrets):  # a host may repeat what it was sent
                said = said.replace(secret, "[hidden]")
            raise _explained(arguments[0], git.returncode, said, limit)
        output.seek(0)
        return output.read(MOST_PRINTED)


def too_large(limit: int) -> TooLarge:
    return TooLarge(f"The repository is larger than the limit of {limit // MEGABYTE:,} MB.")


def _environment(folder: Path, settings: Mapping[str, str]) -> dict[str, str]:
    """Nothing of the server's own, such as its credentials or proxy.

    Secrets go here, and not in the arguments, which other users could list.
    """
    environment = {
        "PATH": os.environ.get("PATH", os.defpath),
        "HOME": str(folder),  # or else curl would read the account's .netrc
        "LC_ALL": "C",
        "GIT_DIR": str(folder),
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CONFIG_GLOBAL": "/dev/null",
        "GIT_TERMINAL_PROMPT": "0",
        "GIT_CONFIG_COUNT": str(len(settings)),
    }
    if authorities := os.environ.get("SSL_CERT_FILE"):
        environment["GIT_SSL_CAINFO"] = authorities
    for number, (key, value) in enumerate(settings.items()):
        environment |= {f"GIT_CONFIG_KEY_{number}": key, f"GIT_CONFIG_VALUE_{number}": value}
    return environment


def _explained(command: str, status: int, errors: str, limit: int) -> GitError:
    lines = errors.replace("\0", "").splitlines()
    # A host's hook can say a lot, and git's own verdict comes last.
    own = sorted(lines, key=lambda line: line.startswith("remote:"))
    said = " ".join(" ".join(line.split()) for line in own if not line.startswith("hint:"))
    if status == -signal.SIGXFSZ or f"died of signal {signal.SIGXFSZ.value}" in said:
        return too_large(limit)
    if "Host key verification failed" in said:
        return HostKeyChanged(HostKeyChanged.MESSAGE)
    known = (message for sign, message in _CAUSES.items() if sign in said)
    return GitError(next(known, f"git {command} failed: {said[:600]}"))
