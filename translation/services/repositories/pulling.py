"""Taking in what has changed in the repository: sources, and translations made elsewhere."""

from collections import Counter
from collections.abc import Mapping

from django.db import transaction

from engine.errors import InputError
from translation.formats.options import ReadOptions
from translation.git.clone import Clone, Tree
from translation.models import DONE, Cause, Document, State, Target
from translation.models.repository import TrackedFile
from translation.services.decisions import inference
from translation.services.files import translations, trees
from translation.services.files.documents import Warn
from translation.services.files.segment_rows import lock_document
from translation.services.repositories.language_files import LanguageFile
from translation.services.targets import locked_target, save_target

CLASH = "Changed in the repository too"
UPSTREAM, OWN = "upstream", "own"  # the two branches, as `TrackedFile.taken` names them


@transaction.atomic
def pull_source(
    clone: Clone, tracked: TrackedFile, tree: Tree, counts: Counter[str], warn: Warn
) -> Document:
    """A document that the project already has under that path is taken over."""
    repository, entry = tracked.repository, tree.get(tracked.path)
    if entry is None or not entry.is_file:
        raise InputError(f"It is no file on {repository.branch}. Its translations stay here.")
    if tracked.document and entry.id == tracked.blob:
        return tracked.document
    project, data = repository.project, clone.read(entry.id, tracked.path)
    present = tracked.document or project.documents.filter(path=tracked.path).first()
    if tracked.document is None:
        tracked.taken = {}
    tracked.document, outcome = trees.add_or_replace(
        project, present, tracked.path, data, repository.user, ReadOptions(), warn
    )
    tracked.blob = entry.id
    save(tracked)
    counts[outcome] += 1
    return tracked.document


@transaction.atomic
def pull_translations(
    file: LanguageFile, branches: Mapping[str, Tree], counts: Counter[str]
) -> None:
    """Takes each string that has changed on either branch since it was last read."""
    last = {UPSTREAM: "", OWN: ""} | file.tracked.taken.get(file.language, {})
    now = {UPSTREAM: "", OWN: ""} | {name: file.blob_in(tree) for name, tree in branches.items()}
    if now == last or not file.has_keys:
        return
    lock_document(file.document)
    earlier = [file.strings(blob) for blob in last.values()]
    # What upstream gains from our own branch is no news, nor what a new branch has from upstream.
    known = {
        UPSTREAM: earlier,
        OWN: [file.strings(last[OWN])] if last[OWN] else [*earlier, file.strings(now[UPSTREAM])],
    }
    news = {
        key: target
        for branch in (OWN, UPSTREAM)
        for key, target in file.strings(now[branch]).items()
        if all(strings.get(key) != target for strings in known[branch])
    }
    offered, *before = (
        translations.by_part(file.document, file.language, file.segments, strings)
        for strings in (news, *({k: e[k] for k in news if k in e} for e in earlier))
    )
    taken = translations.take(
        file.document, file.language, offered, file.tracked.repository.user, before
    )
    for target, text in taken.clashes:
        _hold_back(target, text)
    counts.update(taken=taken.count, clashes=len(taken.clashes))
    file.tracked.taken[file.language] = now
    save(file.tracked)


def save(tracked: TrackedFile) -> None:
    """Saves nothing if an admin has meanwhile dropped the file, or given it another mask."""
    fields = {name: getattr(tracked, name) for name in ("document", "blob", "taken", "written")}
    TrackedFile.objects.filter(pk=tracked.pk, mask=tracked.mask).update(**fields)


def _hold_back(target: Target, theirs: str) -> None:
    """Reopens the segment, so that nothing is committed for it until a person has ruled."""
    with locked_target(target) as current:
        was_done = current.state in DONE
        current.sent_back = (
            f"{CLASH}, to {translations.quoted(theirs)}. That text is in the history."
        )
        save_target(current, current.text, State.EDITED, Cause.SENT_BACK, current.author)
        if was_done:
            inference.texts_changed(target.document.project, [current])
