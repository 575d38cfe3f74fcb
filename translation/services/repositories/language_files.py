"""A tracked source and each language's file: the strings that they have, and new ones.

Nothing is read until it is asked for, since most files have not changed. Of those that have, only
the strings that have changed are read in full.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property

from django.db.models import Q

from engine.errors import InputError
from translation import parsing
from translation.formats import documents as formats
from translation.formats.documents.interface import raw_strings
from translation.formats.documents.layouts import Mask
from translation.formats.documents.pairing import read_translations, with_translations
from translation.formats.documents.registry import format_by_id
from translation.formats.documents.updating import with_keys_of
from translation.git.clone import Clone, Tree
from translation.git.running import GitError
from translation.models import Document
from translation.models.repository import TrackedFile
from translation.services.files.documents import read_original
from translation.services.files.translations import whole_segments

Strings = Mapping[str, formats.Target]  # by the id of the source's whole segment
Keys = Collection[str] | None  # None stands for all
MOST_NARROWED = 5000  # keys; more are found as fast by reading all


class SourceFile:
    def __init__(
        self, clone: Clone, tracked: TrackedFile, document: Document, paths: Sequence[str]
    ) -> None:
        self.clone, self.tracked, self.document = clone, tracked, document
        self.mask, self.format = Mask(tracked.mask), format_by_id(document.format)
        self.language = document.project.source_language
        before, _, after = tracked.mask.partition("*")
        self._near = [path for path in paths if path.startswith(before) and path.endswith(after)]
        self._raw: dict[str, dict[str, str]] = {}

    def in_language(self, language: str) -> "LanguageFile":
        return LanguageFile(self, language, self.mask.path_for(language, self._near))

    @property
    def languages(self) -> set[str]:
        """Those that have a file where the mask says."""
        translations = (path for path in self._near if path != self.tracked.path)
        return set(filter(None, map(self.mask.language_of, translations))) - {self.language}

    @cached_property
    def has_keys(self) -> bool:
        """If not, it is prose: it can be written whole, but never read or merged."""
        unnamed = self.document.segments.filter(Q(context="") | ~Q(paragraph=""))
        return self.format.is_bilingual or not unnamed.exists()

    def changed_keys(self, since: str) -> Keys:
        """The keys that it has gained, lost or given another text since it was that blob."""
        if since == self.tracked.blob:
            return ()
        if not self.format.can_skip:
            return None
        return _differing(self._raw_strings(since), self._raw_strings(self.tracked.blob))

    def keys_added_since(self, blob: str) -> Collection[str]:
        """A translation may have been waiting for one. Only a file that can be skimmed tells."""
        if blob in ("", self.tracked.blob) or not self.format.can_skip:
            return ()
        before = self._raw_strings(blob)
        return self._raw_strings(self.tracked.blob).keys() - before.keys() if before else ()

    def _raw_strings(self, blob: str) -> dict[str, str]:
        if blob not in self._raw:
            self._raw[blob] = _skimmed(self.clone, blob, self.tracked.path, self.language)
        return self._raw[blob]


class LanguageFile:
    """With `keys`, it stands for those strings alone."""

    def __init__(self, source: SourceFile, language: str, path: str, keys: Keys = None) -> None:
        self.source, self.language, self.path, self.keys = source, language, path, keys
        self.tracked, self.document = source.tracked, source.document
        self._clone, self._pair = source.clone, (source.language, language)
        self._strings: dict[str, Strings] = {"": {}}

    @cached_property
    def segments(self) -> list[formats.Segment]:
        return whole_segments(self.document, self.language, self.keys)

    @property
    def has_keys(self) -> bool:
        return self.source.has_keys

    def blob_in(self, tree: Tree) -> str:
        entry = tree.get(self.path)
        return entry.id if entry and entry.is_file else ""

    def narrowed(self, *keys: Keys) -> "LanguageFile":
        """The part of it that has any of these keys."""
        wanted: set[str] | None = {key for each in keys for key in each or ()}
        if None in keys or (
            wanted and (len(wanted) > MOST_NARROWED or not self.source.format.can_skip)
        ):
            wanted = None
        return LanguageFile(self.source, self.language, self.path, wanted)

    def changed_keys(self, old: str, new: str) -> Keys:
        """The keys whose strings may differ between two blobs."""
        if old == new:
            return ()
        if not (old and new and self.source.format.can_skip):
            return None
        now = _skimmed(self._clone, new, self.path, self.language)
        with _unless_unreadable():
            return _differing(_skimmed(self._clone, old, self.path, self.language), now)
        return None

    def strings(self, blob: str) -> Strings:
        """Those of a blob on one of the branches. An empty id stands for no file."""
        if blob not in self._strings:
            self._strings[blob] = self._paired(self._clone.read_file(blob, self.path))
        return self._strings[blob]

    def former_strings(self, blob: str) -> Strings:
        """There are none in a blob that is damaged, or has left the repository's history."""
        if blob not in self._strings:
            with _unless_unreadable():
                if data := self._clone.read(blob, self.path):
                    self._strings[blob] = self._paired(data)
        return self._strings.get(blob, {})

    def with_strings(self, blob: str, strings: Strings) -> str:
        """Stores the file with these strings changed or added, and all else as it is."""
        data = self._clone.read_file(blob, self.path) if blob else b""
        segments = [each for each in self.segments if each.id in strings]
        if not self.source.mask.is_one_file and strings.keys() - self.strings(blob).keys():
            files, names = (read_original(self.document), data), (self.document.name, self.path)
            data = parsing.run(
                self.path, with_keys_of, strings, segments, *files, names, self._pair
            )
        data = parsing.run(
            self.path, with_translations, data, self.path, segments, strings, *self._pair
        )
        return self._clone.store(data)

    def _paired(self, data: bytes) -> Strings:
        if not data.strip():
            return {}
        return parsing.run(
            self.path,
            read_translations,
            *(data, self.path, self.segments, *self._pair),
            only=self.keys,
            with_copies=True,
        ).targets


@contextmanager
def _unless_unreadable() -> Iterator[None]:
    try:
        yield
    except GitError:
        raise
    except InputError:
        return


def _skimmed(clone: Clone, blob: str, path: str, language: str) -> dict[str, str]:
    data = clone.read(blob, path)
    return parsing.run(path, raw_strings, data, path, language) if data and data.strip() else {}


def _differing(old: Mapping[str, str], new: Mapping[str, str]) -> Keys:
    return {key for key, _ in old.items() ^ new.items()} if old else None
