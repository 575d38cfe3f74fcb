"""Making the commits of a project's own branch: a merge by key, then one for each revisor."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from django.contrib.postgres.aggregates import StringAgg
from django.db.models import TextField, Value
from django.db.models.functions import Concat

from engine.errors import InputError
from engine.text.counted import counted
from translation.formats import documents as formats
from translation.formats.documents.cuts import cut, join
from translation.git.branches import Branches
from translation.git.clone import COMMITTER, PLAIN_FILE, Author, Clone, Entry, Tree
from translation.language_names import language_list
from translation.models import Cause, Project, Revision, State, Target, User
from translation.services.files.export import export_document
from translation.services.repositories.language_files import MOST_NARROWED, LanguageFile, Strings

_WRITING = (Cause.TYPED, Cause.PICKED, Cause.CONFIRMED, Cause.RESTORED, Cause.REPLACED)


class Start(NamedTuple):
    """Where new commits go. With two parents, they need a merge first."""

    parents: list[str]  # upstream's comes last
    tree: Tree
    merged: dict[str, Entry | None]  # how `tree` differs from upstream's
    is_needed: bool = False  # both changed a file, so a pull request could not be merged by line


class Change(NamedTuple):
    file: LanguageFile
    author: Author
    blob: str
    strings: int


def start_of(branches: Branches, files: Sequence[LanguageFile]) -> Start:
    """Keeps all that anyone has committed on either branch, or raises."""
    upstream, own, (theirs, ours, before) = branches.upstream, branches.own, branches.trees
    if own is None or branches.base == own:
        return Start([upstream], theirs, {})
    if branches.base == upstream:
        return Start([own], ours, {})
    merged, is_needed = dict[str, Entry | None](), False
    for path in sorted(before.keys() | ours.keys()):
        if ours.get(path) in (before.get(path), theirs.get(path)):
            continue
        if theirs.get(path) == before.get(path):
            merged[path] = ours.get(path)
        elif languages := [file for file in files if file.path == path]:
            merged[path], is_needed = _merged_by_key(languages, before, theirs, ours), True
        else:
            raise InputError(
                f"Both branches have changed {path}, which is no translation that could be read. "
                "Merge them by hand, or delete the branch for translations to have it made anew."
            )
    tree = {path: entry for path, entry in (theirs | merged).items() if entry}
    return Start([own, upstream], tree, merged, is_needed)


def approvals(project: Project) -> dict[tuple[int, str], str]:
    """For each document and language, its approved targets, each as `id.version`."""
    approved = Target.objects.filter(document__project=project, state=State.APPROVED)
    each = Concat("pk", Value("."), "version", output_field=TextField())
    listed = approved.values_list("document", "language").annotate(
        all=StringAgg(each, " ", order_by="pk")
    )
    return {(document, language): own for document, language, own in listed.order_by()}


def state_of(file: LanguageFile, blob: str, approved: str) -> dict[str, str]:
    """All that decides whether a file lacks approved text."""
    return {"approved": approved, "source": file.tracked.blob, "blob": blob}


def in_doubt(file: LanguageFile, blob: str, approved: str) -> LanguageFile:
    """The part of a file that may lack approved text, given when it was last found to lack none."""
    last = file.tracked.written.get(file.language)
    if not isinstance(last, dict):
        last = state_of(file, blob, "")
    since = set(approved.split()) - set(last["approved"].split())
    if len(since) > MOST_NARROWED:
        return file
    targets = Target.objects.filter(pk__in=[int(each.partition(".")[0]) for each in since])
    return file.narrowed(
        set(targets.values_list("segment__context", flat=True)),
        file.source.changed_keys(last["source"]),
        file.changed_keys(last["blob"], blob),
    )


def changes_of(file: LanguageFile, tree: Tree) -> Mapping[Author, Strings]:
    """The approved strings that the tree lacks, by the revisor who wrote each."""
    rows = file.document.targets.filter(language=file.language, state=State.APPROVED)
    rows = rows if file.keys is None else rows.filter(segment__context__in=file.keys)
    approved = {key: (pk, text) for key, pk, text in rows.values_list("segment__key", "pk", "text")}
    if not approved:
        return {}
    present = file.strings(file.blob_in(tree))
    changed: dict[int, tuple[str, formats.Target]] = {}
    for whole in file.segments:
        starts = file.document.cuts.get(whole.id, ())
        parts = [approved.get(part.id) for part in cut(whole, starts, file.language)]
        if len(own := [part for part in parts if part]) == len(parts):
            target = join(
                whole, starts, [formats.Target(text, formats.State.APPROVED) for _, text in own]
            )
            there = present.get(whole.id)
            if there is None or there.text != target.text or there.state == formats.State.DRAFT:
                changed[own[0][0]] = whole.id, target
    writers, found = _writers(list(changed)), defaultdict[Author, dict[str, formats.Target]](dict)
    for pk, (key, target) in changed.items():
        found[writers.get(pk, COMMITTER)][key] = target
    return found


def prose_of(clone: Clone, file: LanguageFile, tree: Tree) -> Change | None:
    """A page of prose goes out once it is all approved, and never over somebody else's."""
    targets = file.document.targets.filter(language=file.language)
    if targets.exclude(state=State.APPROVED).exists():
        return None
    blob, there = (
        clone.store(export_document(file.document, file.language).data),
        file.blob_in(tree),
    )
    if blob == there:
        return None
    if there and there not in file.tracked.taken.get(file.language, {}).get("prose", ()):
        raise InputError(
            "Someone else wrote it, and prose cannot be merged. Delete it to have ours."
        )
    writers = list(_writers(list(targets.values_list("pk", flat=True))).values())
    return Change(
        file, max(sorted(set(writers)), key=writers.count, default=COMMITTER), blob, targets.count()
    )


def commit(clone: Clone, start: Start, changes: Sequence[Change]) -> str:
    """Returns the new head. A file's changes build on one another, author by author."""
    head = start.parents[0]
    if len(start.parents) > 1:
        head = clone.commit(start.parents, start.merged, "Merge the sources' branch, key by key\n")
    for author in sorted({change.author for change in changes}):
        own = [change for change in changes if change.author == author]
        entries = {
            each.file.path: Entry(_mode(start.tree, each.file.path), each.blob) for each in own
        }
        languages = language_list(list(dict.fromkeys(each.file.language for each in own)))
        message = (
            f"Translate {counted(sum(each.strings for each in own), 'string')} into {languages}\n"
        )
        head = clone.commit([head], entries, message, author)
    return head


def check_place(file: LanguageFile, tree: Tree, sources: Collection[str]) -> None:
    """A translation replaces no source, link, submodule or folder, and goes through none."""
    parts = file.path.split("/")
    above = ("/".join(parts[:length]) for length in range(1, len(parts)))
    is_other = file.path in tree and not tree[file.path].is_file
    is_folder = file.path not in tree and any(path.startswith(f"{file.path}/") for path in tree)
    is_source = file.path in sources and not file.source.mask.is_one_file
    if is_source or is_other or is_folder or any(path in tree for path in above):
        raise InputError("A source, a link or a folder is in its place, so it is not written.")


def _merged_by_key(
    languages: Sequence[LanguageFile], before: Tree, theirs: Tree, ours: Tree
) -> Entry | None:
    """Upstream's file, with the strings that only our branch has changed in each of its languages.

    Where both changed one, pulling has reported the clash, and upstream's stands for now.
    """
    path = languages[0].path
    blob = first = languages[0].blob_in(theirs)
    for whole in (file for file in languages if file.has_keys):
        blobs = [whole.blob_in(tree) for tree in (before, theirs, ours)]
        file = whole.narrowed(whole.changed_keys(blobs[0], blobs[2]))
        old, (upstream, own) = file.former_strings(blobs[0]), map(file.strings, blobs[1:])
        if kept := {k: each for k, each in own.items() if each != old.get(k) == upstream.get(k)}:
            check_place(file, theirs, ())
            blob = file.with_strings(blob, kept)
    return theirs.get(path) if blob == first else Entry(_mode(theirs, path), blob)


def _mode(tree: Tree, path: str) -> str:
    return tree[path].mode if path in tree else PLAIN_FILE


def _writers(targets: Sequence[int]) -> dict[int, Author]:
    """Who last wrote each target. Its approver stands in if nobody else did."""
    revisions = Revision.objects.filter(target__in=targets, author__isnull=False).order_by("pk")
    rows = revisions.filter(cause__in=(*_WRITING, Cause.APPROVED)).values_list(
        "target", "author", "cause"
    )
    ids = {
        target: author for target, author, cause in sorted(rows, key=lambda row: row[2] in _WRITING)
    }
    people = User.objects.in_bulk(set(ids.values()))
    return {target: _author(people[author]) for target, author in ids.items()}


def _author(user: User) -> Author:
    """Git refuses a name that has no letters."""
    name = str(user) if any(map(str.isalnum, str(user))) else f"User {user.pk}"
    return Author(name, user.email or f"user-{user.pk}@manyways.invalid")
