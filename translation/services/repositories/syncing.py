"""The job that syncs a project with its repository: fetch, pull, commit, push.

Every step can run again. What was read is recorded with the change that it made, and what was
written only after the push, so a killed worker or a rejected push loses nothing.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import groupby

from django.utils import timezone

from engine.errors import InputError
from engine.text.counted import counted
from translation.formats.documents.segments import printable
from translation.git.branches import Branches
from translation.git.clone import Author, Clone, CloneDamaged, PushRejected, Tree
from translation.git.hosts import open_pull_request
from translation.git.remotes import Address, Remote, check_branch
from translation.language_names import language_list
from translation.models import Job
from translation.models.repository import Repository, TrackedFile
from translation.services.repositories import proposals, pulling, pushing
from translation.services.repositories.connection import clone_folder, repository_of
from translation.services.repositories.language_files import LanguageFile, SourceFile, Strings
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
        if not job.project.archived_at and (repository := repository_of(job.project)):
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
            try:
                return self._round()
            except PushRejected:
                continue
            except CloneDamaged:
                self._clone.discard()
        return self._round()

    def _round(self) -> None:
        repository = self._repository
        jobs.report(self._job, 0.0, "Fetching")
        branches = self._fetch()
        files = self._pull(branches)
        jobs.report(self._job, 0.8, "Committing")
        head = self._push(branches, files) or branches.own
        if repository.host and head not in (None, repository.offered_commit):
            self._offer(str(head), branches.upstream)

    def _fetch(self) -> Branches:
        repository, clone = self._repository, self._clone
        heads, default = clone.heads()
        self._row.update(host_key=clone.remote.host_key)
        if not heads:
            raise InputError("The repository is empty.")
        if not repository.branch and default in heads and default != repository.own_branch:
            repository.branch = check_branch(default)
            self._row.filter(branch="").update(branch=default)
        if repository.branch not in heads:
            fault = f"has no branch {repository.branch}" if repository.branch else "has no default"
            raise InputError(f"The repository {fault}. Name one, such as {default or min(heads)}.")
        names = repository.branch, repository.own_branch
        fetched = clone.fetch({name: heads[name] for name in names if name in heads})
        return Branches(clone, fetched[repository.branch], fetched.get(repository.own_branch))

    def _pull(self, branches: Branches) -> list[LanguageFile]:
        """Returns the files that could be read, which alone may be written."""
        repository, project = self._repository, self._repository.project
        tracked_files = list(repository.files.select_related("document__project"))
        self._sources, (upstream, own, _) = {each.path for each in tracked_files}, branches.trees
        paths = sorted({path for tree in (upstream, own) for path in tree if tree[path].is_file})
        proposed = proposals.propose(
            [path for path in paths if path in upstream],
            {each.path: each.mask for each in tracked_files},
            project.source_language,
            lambda path: self._clone.read_file(upstream[path].id, path),
        )
        self._row.update(proposed=proposed)
        files, found = [], set[str]()
        for number, tracked in enumerate(tracked_files):
            jobs.report(
                self._job, 0.1 + 0.7 * number / len(tracked_files), f"Reading {tracked.path}"
            )
            with self._warning(tracked.path):
                document = pulling.pull_source(
                    self._clone, tracked, upstream, self._counts, self.warnings.append
                )
                source = SourceFile(self._clone, tracked, document, paths)
                found |= source.languages
                for file in map(source.in_language, project.target_languages):
                    with self._warning(file.path):
                        pulling.pull_translations(file, branches, self._counts)
                        files.append(file)
        if self._counts["added"] and (others := sorted(found - set(project.target_languages))):
            self.warnings.append(
                f"The repository also has {language_list(others)}. Add a language to the "
                "project, and the next sync takes its translations in."
            )
        return files

    def _push(self, branches: Branches, files: list[LanguageFile]) -> str | None:
        """Returns the new head of our branch, if there is one."""
        start, approvals = (
            pushing.start_of(branches, files),
            pushing.approvals(self._repository.project),
        )
        changes, in_step = list[pushing.Change](), list[tuple[LanguageFile, str]]()
        for path, sharing in groupby(files, lambda file: file.path):
            with self._warning(path):
                due = {
                    f: approved
                    for f in sharing
                    if (approved := approvals.get((f.document.pk, f.language)))
                }
                changes += self._changes(due, start.tree)
                in_step += due.items()
        blobs = {change.file.path: change.blob for change in changes}

        def blob_of(file: LanguageFile) -> str:
            return blobs.get(file.path) or file.blob_in(start.tree)

        head, keyed, unsaved = None, [file for file in files if file.has_keys], set[TrackedFile]()
        if changes or start.is_needed:
            head = pushing.commit(self._clone, start, changes)
            for file in keyed:
                pulling.note_push(file, head, blob_of(file), file.blob_in(branches.trees[0]))
            for tracked in (unsaved := {file.tracked for file in files}):
                pulling.save(tracked)
            self._clone.push(head, self._repository.own_branch)
            self._counts["pushed"] += sum(change.strings for change in changes)
            for file in keyed:
                pulling.note_arrival(file)
        for file, approved in in_step:
            state = pushing.state_of(file, blob_of(file), approved)
            if state != file.tracked.written.get(file.language):
                file.tracked.written[file.language] = state
                unsaved.add(file.tracked)
        for tracked in unsaved:
            pulling.save(tracked)
        return head

    def _changes(self, due: Mapping[LanguageFile, str], tree: Tree) -> list[pushing.Change]:
        """The changes to one path, which may hold several languages. Each builds on the last."""
        wanted: list[tuple[Author, LanguageFile, Strings]] = []
        for file, approved in due.items():
            blob = file.blob_in(tree)
            if pushing.state_of(file, blob, approved) == file.tracked.written.get(file.language):
                continue
            pushing.check_place(file, tree, self._sources)
            if not file.has_keys:
                return self._prose(file, tree)
            part = pushing.in_doubt(file, blob, approved)
            wanted += [(who, part, own) for who, own in pushing.changes_of(part, tree).items()]
        changes = list[pushing.Change]()
        for author, file, strings in sorted(wanted, key=lambda each: each[0]):
            blob = changes[-1].blob if changes else file.blob_in(tree)
            if (changed := file.with_strings(blob, strings)) != blob:
                changes.append(pushing.Change(file, author, changed, len(strings)))
        return changes

    def _prose(self, file: LanguageFile, tree: Tree) -> list[pushing.Change]:
        if (change := pushing.prose_of(self._clone, file, tree)) is None:
            return []
        # Saved before the push, so that this blob is known as ours whatever happens.
        file.tracked.taken.setdefault(file.language, {}).setdefault("prose", []).append(change.blob)
        return [change]

    def _offer(self, head: str, upstream: str) -> None:
        """Opens a pull request, unless upstream has all of our branch."""
        repository, remote = self._repository, self._clone.remote
        clone = self._clone
        if clone.tree(head) != clone.tree(upstream) and not clone.contains(upstream, head):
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
        except CloneDamaged:
            raise
        except InputError as error:
            self.warnings.append(f"{path}: {error}")
