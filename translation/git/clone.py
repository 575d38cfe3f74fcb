"""A bare clone of an untrusted repository, worked on with git's plumbing.

Nothing is ever checked out, so no hook, filter, submodule or link can act. The clone is a cache:
if it goes, or is damaged, it is fetched again.
"""

import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from translation.formats.limits import MEGABYTE, check_size
from translation.git.remotes import Remote
from translation.git.running import GitError, TooLarge, run_git, too_large

MOST_FETCHED = 2048 * MEGABYTE
MOST_IN_A_FILE = 50 * MEGABYTE
PLAIN_FILE = "100644"
_GONE = "0" * 40
_HEADS = "refs/heads/"
# All history. To ask for a depth at all rules out the "dumb" protocol, whose size has no limit.
_WHOLE = "--depth=2147483647"
_SIGNS_OF_A_RACE = ("[rejected]", "cannot lock ref", "failed to update ref", "incorrect old value")


class CloneDamaged(GitError):
    """A command that only uses the clone has failed."""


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
        self.tree = lru_cache(4)(self._tree)
        if not shutil.which("git"):
            raise GitError("The program git is not installed on the server.")
        for key in folder.glob("ssh-*"):  # All this is left by a worker that was killed.
            shutil.rmtree(key, ignore_errors=True)
        for pattern in ("*.lock", "refs/**/*.lock", "objects/pack/tmp_*"):
            for left in folder.glob(pattern):
                left.unlink(missing_ok=True)
        if self._is_too_large():
            self.discard()

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def heads(self) -> tuple[dict[str, str], str]:
        """The commit of each of the remote's branches, and the name of its default one."""
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._git("init", "--quiet", "--bare", "--template=")
        listed = self._with_remote("ls-remote", "--symref", self._url, "HEAD", f"{_HEADS}*")
        lines = [line.partition("\t")[::2] for line in listed.splitlines()]
        default = (value for value, ref in lines if ref == "HEAD" and value.startswith("ref: "))
        heads = {ref.removeprefix(_HEADS): id for id, ref in lines if ref.startswith(_HEADS)}
        return heads, next(default, "").removeprefix(f"ref: {_HEADS}")

    def fetch(self, heads: Mapping[str, str]) -> dict[str, str]:
        """Brings these branches, and returns their commits, which may have moved on meanwhile."""
        # Numbered, since the names a and a/b could not follow one another.
        refs = {name: f"refs/fetched/{number}" for number, name in enumerate(heads)}
        there = self._text("for-each-ref", "--format=%(refname) %(objectname)").splitlines()
        if all(f"{refs[name]} {commit}" in there for name, commit in heads.items()):
            return dict(heads)
        wanted = [f"+{_HEADS}{name}:{ref}" for name, ref in refs.items()]
        try:
            self._with_remote("fetch", "--quiet", "--no-tags", _WHOLE, self._url, *wanted)
        except GitError:
            if self._is_too_large():  # Git does not say why its pack was cut off.
                self.discard()
                raise too_large(MOST_FETCHED) from None
            self._git("fsck", "--connectivity-only", "--no-dangling")  # Is the fault here?
            raise
        return {name: self._text("rev-parse", ref) for name, ref in refs.items()}

    def push(self, commit: str, branch: str) -> None:
        """Never by force."""
        try:
            self._with_remote("push", self._url, f"{commit}:{_HEADS}{branch}")
        except GitError as error:
            if any(sign in str(error) for sign in _SIGNS_OF_A_RACE):
                raise PushRejected(f"Someone else pushed to {branch} meanwhile.") from None
            raise

    def _tree(self, commit: str) -> Tree:
        tree = {}
        for line in self._git("ls-tree", "-r", "-z", commit).split(b"\0")[:-1]:
            about, _, path = line.partition(b"\t")
            mode, _, object_id = about.decode().split()
            tree[os.fsdecode(path)] = Entry(mode, object_id)
        return tree

    def read(self, blob: str, name: str) -> bytes | None:
        """None for one that has left the repository's history."""
        size = self._text("cat-file", "--batch-check", given=blob.encode()).split()[2:]
        if not size:
            return None
        check_size(int(size[0]), name, MOST_IN_A_FILE)
        return self._git("cat-file", "blob", blob)

    def read_file(self, blob: str, name: str) -> bytes:
        """Reads a blob of a tree that was fetched."""
        if (data := self.read(blob, name)) is None:
            raise CloneDamaged(f"The clone lacks {name}.")
        return data

    def store(self, data: bytes) -> str:
        return self._text("hash-object", "-w", "--no-filters", "--stdin", given=data)

    def merge_base(self, first: str, second: str) -> str | None:
        return self._text("merge-base", first, second, may_fail=True) or None

    def contains(self, head: str, commit: str) -> bool:
        return self.merge_base(head, commit) == commit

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

    def _is_too_large(self) -> bool:
        packs = self._folder.glob("objects/pack/*")
        return sum(pack.stat().st_size for pack in packs) >= MOST_FETCHED

    @property
    def _url(self) -> str:
        return self.remote.address.url

    def _with_remote(self, *arguments: str) -> str:
        with tempfile.TemporaryDirectory(prefix="ssh-", dir=self._folder) as scratch:
            try:
                settings = self.remote.settings(Path(scratch))
                output = run_git(
                    self._folder,
                    arguments,
                    settings=settings,
                    limit=MOST_FETCHED,
                    secrets=self.remote.secrets,
                )
            finally:
                self.remote.learn_host_key(Path(scratch))
        return output.decode(errors="replace")

    def _text(self, *arguments: str, **options: Any) -> str:
        return self._git(*arguments, **options).decode(errors="replace").strip()

    def _git(self, *arguments: str, **options: Any) -> bytes:
        try:
            return run_git(self._folder, arguments, **options)
        except TooLarge:
            raise
        except GitError as error:
            raise CloneDamaged(str(error)) from None
