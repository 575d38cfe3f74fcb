"""One language's file of a tracked source: its strings as the repository has them, and new ones."""

from collections.abc import Mapping
from functools import cached_property

from translation.formats import documents as formats
from translation.formats.documents.layouts import Mask
from translation.formats.documents.pairing import has_keys, read_translations, with_translations
from translation.formats.documents.registry import format_by_id
from translation.formats.documents.updating import updated
from translation.git.clone import Clone, Tree
from translation.models import Document
from translation.models.repository import TrackedFile
from translation.services.files.documents import read_original
from translation.services.files.translations import whole_segments

Strings = Mapping[str, formats.Target]  # by the id of the source's whole segment


class LanguageFile:
    """Reads nothing until it is asked, since most files have not changed."""

    def __init__(
        self,
        clone: Clone,
        tracked: TrackedFile,
        document: Document,
        language: str,
        paths: list[str],
    ) -> None:
        self.tracked, self.document, self.language = tracked, document, language
        self.path = Mask(tracked.mask).path_for(language, paths)
        self._clone, self._pair = clone, (document.project.source_language, language)
        self._strings: dict[str, Strings] = {"": {}}

    @cached_property
    def segments(self) -> list[formats.Segment]:
        return whole_segments(self.document, self.language)

    @property
    def has_keys(self) -> bool:
        """If not, it is prose: it can be written whole, but never read or merged."""
        return format_by_id(self.document.format).is_bilingual or has_keys(self.segments)

    def blob_in(self, tree: Tree) -> str:
        entry = tree.get(self.path)
        return entry.id if entry and entry.is_file else ""

    def strings(self, blob: str) -> Strings:
        """None for an empty blob, or for one that has gone from the repository's history."""
        if blob not in self._strings:
            data = self._clone.read(blob, self.path) if self._clone.has(blob) else b""
            paired = data.strip() and read_translations(data, self.path, self.segments, *self._pair)
            self._strings[blob] = paired.targets if paired else {}
        return self._strings[blob]

    def with_strings(self, blob: str, strings: Strings) -> str:
        """Stores the file with these strings changed or added, and all else as it is."""
        data = self._clone.read(blob, self.path) if blob else None
        data = updated(
            *(read_original(self.document), data, self.document.name, *self._pair),
            lambda lacking: {each.id: strings[each.id] for each in lacking if each.id in strings},
            existing_name=self.path,
        )
        return self._clone.store(
            with_translations(data, self.path, self.segments, strings, *self._pair)
        )
