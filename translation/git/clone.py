"""A bare clone of an untrusted repository, worked on with git's plumbing.

Nothing is ever checked out, so no hook, filter, submodule or link can act. The clone is a cache:
if it goes, it is fetched again.
"""

import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from engine.errors import InputError
from translation.formats.limits import MEGABYTE, check_size
from translation.git.remotes import Remote

MOST_FETCHED = 2048 * MEGABYTE  # in one pack
MOST_IN_A_FILE = 50 * MEGABYTE
MOST_PRINTED = 100 * MEGABYTE  # by one command, such as the list of a tree's files
SECONDS = 900
PLAIN_FILE = "100644"
_GONE = "0" * 40
_SETTINGS = {
    "core.hooksPath": "/dev/null",
    "protocol.allow": "never",
    **{f"protocol.{name}.allow": "always" for name in ("https", "http", "ssh")},
    "fetch.recurseSubmodules": "false",
    "fetch.unpackLimit": "1",  # one pack, which the limit on a file's size then holds
    "gc.autoDetach": "false",
}


class GitError(InputError):
    pass


class PushRejected(GitError):
    """Someone else has moved the branch."""


class Entry(NamedTuple):
    mode: str
    id: str

    @property
    def is_file(self) -> bool:
        """Not a link or a submodule."""
        return self.mode.startswith("100")


class Author(NamedTuple):
    name: str
    email: str


COMMITTER = Author("Manyways", "manyways@manyways.invalid")
Tree = dict[str, Entry]  # by path


class Clone:
    def __init__(self, folder: Path, remote: Remote) -> None:
        """Only one process may use the folder at a time."""
        self._folder, self.remote = folder, remote
        if not shutil.which("git"):
            raise GitError("The program git is not installed on the server.")
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for left in (
            *folder.glob("*.lock"),
            *folder.glob("refs/**/*.lock"),
            *folder.glob("objects/pack/tmp_*"),
        ):
            left.unlink()  # by a worker that was killed
        self._git("init", "--quiet", "--bare", "--template=")

    def fetch(self, branches: Sequence[str]) -> dict[str, str]:
        """Returns the commit of each of these branches that the remote has."""
        url, refs = self.remote.address.url, [f"refs/heads/{name}" for name in branches]
        listed = (
            line.split("\t") for line in self._with_remote("ls-remote", url, *refs).splitlines()
        )
        present = [ref for _, ref in listed if ref in refs]
        if present:
            self._with_remote("fetch", "--quiet", "--no-tags", url, *(f"+{r}:{r}" for r in present))
        return {ref.removeprefix("refs/heads/"): self._text("rev-parse", ref) for ref in present}

    def push(self, commit: str, branch: str) -> None:
        """Never by force."""
        try:
            self._with_remote("push", self.remote.address.url, f"{commit}:refs/heads/{branch}")
        except GitError as error:
            if any(sign in str(error) for sign in ("[rejected]", "cannot lock ref")):
                raise PushRejected(f"Someone else pushed to {branch} meanwhile.") from None
            raise

    def tree(self, commit: str) -> Tree:
        tree = {}
        for line in self._git("ls-tree", "-r", "-z", commit).split(b"\0")[:-1]:
            about, _, path = line.partition(b"\t")
            mode, _, object_id = about.decode().split()
            tree[os.fsdecode(path)] = Entry(mode, object_id)
        return tree

    def read(self, blob: str, name: str) -> bytes:
        check_size(int(self._text("cat-file", "-s", blob)), name, MOST_IN_A_FILE)
        return self._git("cat-file", "blob", blob)

    def has(self, object_id: str) -> bool:
        return bool(self._text("cat-file", "--batch-check", given=object_id.encode()).split()[2:])

    def store(self, data: bytes) -> str:
        return self._text("hash-object", "-w", "--no-filters", "--stdin", given=data)

    def merge_base(self, first: str, second: str) -> str | None:
        return self._text("merge-base", first, second, may_fail=True) or None

    def commit(
        self,
        parents: Sequence[str],
        changes: Mapping[str, Entry | None],
        message: str,
        author: Author = COMMITTER,
    ) -> str:
        """A commit of the last parent's tree with these changes. None deletes a path."""
        lines = (
            f"{entry.mode} {entry.id}\t{path}\0" if entry else f"0 {_GONE}\t{path}\0"
            for path, entry in changes.items()
        )
        self._git("read-tree", parents[-1])
        self._git("update-index", "-z", "--index-info", given=os.fsencode("".join(lines)))
        people = {
            f"GIT_{role}_{field.upper()}": value
            for role, person in (("AUTHOR", author), ("COMMITTER", COMMITTER))
            for field, value in person._asdict().items()
        }
        options = [word for parent in parents for word in ("-p", parent)]
        tree = self._text("write-tree")
        return self._text("commit-tree", tree, *options, given=message.encode(), variables=people)

    def _with_remote(self, *arguments: str) -> str:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                return self._text(*arguments, settings=self.remote.settings(Path(scratch)))
            finally:
                self.remote.learn_host_key(Path(scratch))

    def _text(self, *arguments: str, **options: Any) -> str:
        return self._git(*arguments, **options).decode(errors="replace").strip()

    def _git(
        self,
        *arguments: str,
        given: bytes = b"",
        settings: Mapping[str, str] | None = None,
        variables: Mapping[str, str] | None = None,
        may_fail: bool = False,
    ) -> bytes:
        limit = MOST_FETCHED if settings else MOST_PRINTED
        command = ["sh", "-c", f'ulimit -f {limit // 512} && exec git "$@"', "git", *arguments]
        environment = {**self._environment({**_SETTINGS, **(settings or {})}), **(variables or {})}
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            with subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=errors,
                cwd=self._folder,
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
                raise _explained(arguments[0], git.returncode, errors.read(2000), limit)
            output.seek(0)
            return output.read(MOST_PRINTED)

    def _environment(self, settings: Mapping[str, str]) -> dict[str, str]:
        """Nothing of the server's own, such as its credentials or proxy.

        Secrets go here, and not in the arguments, which other users could list.
        """
        environment = {
            "PATH": os.environ.get("PATH", os.defpath),
            "LC_ALL": "C",
            "GIT_DIR": str(self._folder),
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


def _explained(command: str, status: int, errors: bytes, limit: int) -> GitError:
    lines = errors.decode(errors="replace").replace("\0", "").splitlines()
    said = " ".join(" ".join(line.split()) for line in lines if not line.startswith("hint:"))
    if status == -signal.SIGXFSZ or f"died of signal {signal.SIGXFSZ.value}" in said:
        return GitError(f"The repository is larger than the limit of {limit // MEGABYTE:,} MB.")
    if "Permission denied (publickey" in said:
        return GitError(
            "The host refused the deploy key. Add it to the repository, with write access."
        )
    if "could not read Username" in said or "Authentication failed" in said:
        return GitError("The host asks for a token, or refused the one that was given.")
    if "Host key verification failed" in said:
        return GitError(
            "The host's SSH key has changed. If that is expected, save the connection again."
        )
    return GitError(f"git {command} failed: {said[:400]}")
