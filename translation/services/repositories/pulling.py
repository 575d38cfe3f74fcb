"""Taking in what has changed in the repository: sources, and translations made elsewhere."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from engine.errors import InputError
from translation.formats import documents as formats
from translation.formats.options import ReadOptions
from translation.git.branches import Branches
from translation.git.clone import Clone, Tree
from translation.models import DONE, Cause, Document, Project, State, Target
from translation.models.repository import TrackedFile
from translation.services.decisions import inference
from translation.services.files import translations, trees
from translation.services.files.documents import Warn
from translation.services.files.segment_rows import lock_document
from translation.services.repositories.language_files import LanguageFile, Strings
from translation.services.targets import locked_target, save_target

CLASH = "Changed in the repository too"


class _Blobs(NamedTuple):
    """One file in each of `Branches.trees`."""

    upstream: str
    own: str
    base: str


class _News(NamedTuple):
    changed: Strings
    earlier: list[Strings]  # what whoever changed them may have seen, the same branch's first
    unmerged: Strings  # changed on our branch, and so not to be replaced unseen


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
    project, data = repository.project, clone.read_file(entry.id, tracked.path)
    present = tracked.document or project.documents.filter(path=tracked.path).first()
    if tracked.document is None:
        tracked.taken, tracked.written = {}, {}
    tracked.document, outcome = trees.add_or_replace(
        project, present, tracked.path, data, repository.user, ReadOptions(), warn
    )
    tracked.blob = entry.id
    save(tracked)
    counts[outcome] += 1
    return tracked.document


@transaction.atomic
def pull_translations(file: LanguageFile, branches: Branches, counts: Counter[str]) -> None:
    """Takes each string that has changed on either branch since it was last read."""
    noted = file.tracked.taken.get(file.language, {})
    last, now = _last_read(noted, branches), _Blobs(*map(file.blob_in, branches.trees))
    state = {**now._asdict(), "source": file.tracked.blob}
    if state == noted or not file.has_keys:
        return
    lock_document(file.document)
    added = file.source.keys_added_since(noted.get("source", ""))
    part = file.narrowed(
        added,
        file.changed_keys(last.upstream, now.upstream),
        file.changed_keys(last.own or now.base, now.own) if now.own else (),
    )
    if part.keys is None or part.keys:
        for news in _news(part, last, now, added):
            _take(part, news, counts)
    file.tracked.taken[file.language] = state
    save(file.tracked)


def clashes_in(project: Project) -> QuerySet[Target]:
    held = Target.objects.filter(document__project=project, sent_back__startswith=CLASH)
    return held.select_related("segment", "document").defer("reading").order_by("pk")


def note_push(file: LanguageFile, head: str, own: str, base: str) -> None:
    """Notes, before a push, what our branch will have if `head` arrives. That is then no news."""
    file.tracked.taken.setdefault(file.language, {})["pushing"] = [head, own, base]


def note_arrival(file: LanguageFile) -> None:
    noted = file.tracked.taken[file.language]
    _, noted["own"], noted["base"] = noted.pop("pushing")


def _last_read(noted: Mapping[str, Any], branches: Branches) -> _Blobs:
    last = _Blobs(*(noted.get(name, "") for name in _Blobs._fields))
    head, own, base = noted.get("pushing", ("", "", ""))
    return last._replace(own=own, base=base) if head and branches.has_arrived(head) else last


def _news(file: LanguageFile, last: _Blobs, now: _Blobs, added: Collection[str]) -> Iterator[_News]:
    """A three-way comparison of each branch's strings. Our own branch's come first."""
    was_upstream, was_own, was_base = map(file.former_strings, last)
    upstream, own = file.strings(now.upstream), file.strings(now.own)
    base = file.former_strings(now.base)
    before = was_own if last.own else base
    yield _News({k: each for k, each in own.items() if each != before.get(k)}, [before], {})

    # What upstream gains from our branch is no news. It has seen all that was there if the branch
    # has gone, and otherwise what the two have in common.
    offered = {k: each for k, each in was_own.items() if each != was_base.get(k)}
    unmerged = {k: each for k, each in own.items() if each != base.get(k)}
    fresh = {each.id for each in file.segments if each.context in added}
    changed = {
        key: each
        for key, each in upstream.items()
        if (key in fresh or each not in (was_upstream.get(key), offered.get(key)))
        and (key not in unmerged or each not in (own[key], base.get(key)))
    }
    yield _News(changed, [was_upstream, base if now.own else was_own], unmerged)


def _take(file: LanguageFile, news: _News, counts: Counter[str]) -> None:
    def by_part(strings: Strings) -> dict[str, formats.Target]:
        wanted = {key: strings[key] for key in changed if key in strings}
        return translations.by_part(file.document, file.language, file.segments, wanted)

    if changed := _without_fillers(file, news):
        taken = translations.take(
            *(file.document, file.language, by_part(changed), file.tracked.repository.user),
            earlier=list(map(by_part, news.earlier)),
            defended=by_part(news.unmerged),
        )
        for target, text in taken.clashes:
            _hold_back(target, text)
        counts.update(taken=taken.count, clashes=len(taken.clashes))


def _without_fillers(file: LanguageFile, news: _News) -> Strings:
    """A copy of the source only fills a gap, unless it replaces a finished translation."""
    if file.source.format.is_bilingual:
        return news.changed
    copies = {
        s.id for s in file.segments if s.id in news.changed and news.changed[s.id].text == s.source
    }
    if replacing := [key for key in copies if key in news.earlier[0]]:
        done = file.document.targets.filter(language=file.language, state__in=DONE)
        copies -= set(
            done.filter(segment__key__in=replacing).values_list("segment__key", flat=True)
        )
    return {key: each for key, each in news.changed.items() if key not in copies}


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
