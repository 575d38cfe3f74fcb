"""The job that syncs a project with its repository: fetch, pull, commit, push.

Every step can run again. What was read is recorded with the change that it made, and what was
written only after the push, so a killed worker or a rejected push loses nothing.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.utils import timezone

from engine.errors import InputError
from engine.text.counted import counted
from translation.formats.documents.segments import printable
from translation.git.clone import Clone, PushRejected, Tree
from translation.git.hosts import open_pull_request
from translation.git.remotes import Address, Remote
from translation.models import Job
from translation.models.repository import Repository
from translation.services.repositories import proposals, pulling, pushing
from translation.services.repositories.connection import clone_folder, repository_of
from translation.services.repositories.language_files import LanguageFile
from translation.services.repositories.pulling import OWN, UPSTREAM
from translation.services.system import jobs, locks
from translation.services.system.locks import Lock
from translation.services.system.secrets import unsealed

ATTEMPTS = 3
WARNINGS_KEPT = 100
_OUTCOMES = {
    "added": ("document added", "documents added"),
    "updated": ("document updated", "documents updated"),
    "taken": ("translation taken in", "translations taken in"),
    "clashes": ("clash", "clashes"),
    "pushed": ("string pushed", "strings pushed"),
}


def run_sync(job: Job) -> None:
    """Its outcome goes on the repository's page, failures too: the next sync tries again."""
    with locks.held(Lock.REPOSITORY, job.project_id):
        if repository := repository_of(job.project):
            row = Repository.objects.filter(pk=repository.pk)
            row.update(tried_at=timezone.now())
            sync, error = _Sync(job, repository), ""
            try:
                sync.run()
            except InputError as failure:
                error = printable(str(failure))
            warnings = list(dict.fromkeys(map(printable, sync.warnings)))[:WARNINGS_KEPT]
            row.update(error=error, warnings=warnings, report=sync.report)


class _Sync:
    def __init__(self, job: Job, repository: Repository) -> None:
        self._job, self._repository = job, repository
        self._row = Repository.objects.filter(pk=repository.pk, address=repository.address)
        self._counts, self.warnings = Counter[str](), list[str]()

    @property
    def report(self) -> str:
        parts = [
            counted(self._counts[k], *words) for k, words in _OUTCOMES.items() if self._counts[k]
        ]
        return f"{', '.join(parts)}." if parts else "Nothing had changed."

    def run(self) -> None:
        repository = self._repository
        remote = Remote(
            Address.parse(repository.address),
            unsealed(repository.encrypted_token),
            unsealed(repository.encrypted_private_key),
            repository.host_key,
        )
        self._clone = Clone(clone_folder(repository), remote)
        for _ in range(ATTEMPTS - 1):
            with suppress(PushRejected):
                self._round()
                return
        self._round()

    def _round(self) -> None:
        repository, clone = self._repository, self._clone
        jobs.report(self._job, 0.0, "Fetching")
        heads = clone.fetch([repository.branch, repository.own_branch])
        self._row.update(host_key=clone.remote.host_key)
        if repository.branch not in heads:
            raise InputError(f"The repository has no branch {repository.branch}.")
        upstream, own = heads[repository.branch], heads.get(repository.own_branch)
        files = self._pull(
            {UPSTREAM: clone.tree(upstream)} | ({OWN: clone.tree(own)} if own else {})
        )
        jobs.report(self._job, 0.8, "Committing")
        head = self._push(pushing.start_of(clone, upstream, own, files), files) or own
        if repository.host and head not in (None, repository.offered_commit):
            self._offer(str(head), upstream)

    def _pull(self, trees: dict[str, Tree]) -> list[LanguageFile]:
        """Returns the files that could be read, which alone may be written."""
        repository, project = self._repository, self._repository.project
        tracked_files = list(repository.files.select_related("document__project"))
        self._sources = {each.path for each in tracked_files}
        paths = sorted({path for tree in trees.values() for path in tree if tree[path].is_file})
        proposed = proposals.propose(
            [p for p in paths if p in trees[UPSTREAM]], project.source_language
        )
        self._row.update(proposed=[each for each in proposed if each[0] not in self._sources])
        files = []
        for number, tracked in enumerate(tracked_files):
            jobs.report(
                self._job, 0.1 + 0.7 * number / len(tracked_files), f"Reading {tracked.path}"
            )
            with self._warning(tracked.path):
                document = pulling.pull_source(
                    self._clone, tracked, trees[UPSTREAM], self._counts, self.warnings.append
                )
                before, _, after = tracked.mask.partition("*")
                near = [path for path in paths if path.startswith(before) and path.endswith(after)]
                for language in project.target_languages:
                    file = LanguageFile(self._clone, tracked, document, language, near)
                    with self._warning(file.path):
                        pulling.pull_translations(file, trees, self._counts)
                        files.append(file)
        return files

    def _push(self, start: pushing.Start, files: list[LanguageFile]) -> str | None:
        """Returns the new head of our branch, if there is one."""
        approvals, changes = pushing.approvals(self._repository.project), []
        in_step: list[tuple[LanguageFile, list[str]]] = []
        for file in files:
            mark = approvals.get((file.document.pk, file.language))
            state = [mark or "", file.tracked.blob, file.blob_in(start.tree)]
            if mark and state != file.tracked.written.get(file.language):
                with self._warning(file.path):
                    own = self._changes(file, start.tree)
                    changes += own
                    in_step.append((file, [*state[:2], own[-1].blob if own else state[2]]))
        head = None
        if changes or start.is_needed:
            head = pushing.commit(self._clone, start, changes)
            self._clone.push(head, self._repository.own_branch)
            self._counts["pushed"] += sum(change.strings for change in changes)
        for file, state in in_step:
            file.tracked.written[file.language] = state
            if head and file.has_keys:
                file.tracked.taken.setdefault(file.language, {})[OWN] = state[2]
        for tracked in {file.tracked for file, _ in in_step}:
            pulling.save(tracked)
        return head

    def _changes(self, file: LanguageFile, tree: Tree) -> list[pushing.Change]:
        pushing.check_place(file, tree, self._sources)
        if not file.has_keys:
            if change := pushing.prose_of(self._clone, file, tree):
                # Noted before the push, so that this blob is known as ours whatever happens.
                ours = file.tracked.taken.setdefault(file.language, {}).setdefault("prose", [])
                ours.append(change.blob)
                pulling.save(file.tracked)
            return [change] if change else []
        changes, blob = [], file.blob_in(tree)
        for author, strings in sorted(pushing.changes_of(file, tree).items()):
            if (changed := file.with_strings(blob, strings)) != blob:
                before, after = file.strings(blob), file.strings(blob := changed)
                count = sum(before.get(key) != after.get(key) for key in strings) or len(strings)
                changes.append(pushing.Change(file, author, blob, count))
        return changes

    def _offer(self, head: str, upstream: str) -> None:
        """Opens a pull request, unless upstream has all of our branch."""
        repository, remote = self._repository, self._clone.remote
        if (
            self._clone.tree(head) != self._clone.tree(upstream)
            and self._clone.merge_base(head, upstream) != head
        ):
            page = open_pull_request(
                repository.host,
                remote.address,
                remote.token,
                repository.own_branch,
                repository.branch,
            )
            self._row.update(pull_request=page or repository.pull_request)
        self._row.update(offered_commit=head)

    @contextmanager
    def _warning(self, path: str) -> Iterator[None]:
        """One file's fault holds up no other."""
        try:
            yield
        except InputError as error:
            self.warnings.append(f"{path}: {error}")
