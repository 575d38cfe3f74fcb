"""The source file and each language's file that a mask names in a checked-out repository."""

import glob
import re
from pathlib import Path

from engine.errors import InputError
from translation.formats.documents.layouts import Mask
from translation.formats.language_labels import closest


class Files:
    """With no `*`, the pattern names one file that holds every language, as `.xcstrings` does."""

    def __init__(self, root: Path, pattern: str) -> None:
        if not root.is_dir():
            raise InputError(f"{root} is not a folder.")
        self._root, self.pattern = root.resolve(), pattern.removeprefix("./")
        self._mask = Mask(self.pattern) if "*" in pattern else None
        wildcard = "*".join(map(glob.escape, self.pattern.split("*")))
        self._existing = sorted(glob.glob(wildcard, root_dir=self._root))  # noqa: PTH207

    @property
    def is_one_file(self) -> bool:
        return self._mask is None

    def target(self, language: str) -> str:
        return self._mask.path_for(language, self._existing) if self._mask else self.pattern

    def source(self, language: str) -> str:
        """The language's own file, or else the one that its platform keeps with no language."""
        by_language = {self._mask.language_of(each): each for each in self._existing if self._mask}
        own = closest(language, filter(None, by_language))
        usual = [
            self.target(language),
            re.sub(r"[-_.]\*|\*/", "", self.pattern),  # values/strings.xml, texts.properties
            self.pattern.replace("*", "Base"),
            *([by_language[own]] if own else []),
            *self._templates(),
        ]
        for path in usual:
            if self.resolve(path).is_file():
                return path
        raise InputError(f"{self._root} has no source file for {self.pattern}, such as {usual[0]}.")

    def resolve(self, path: str) -> Path:
        """A repository's links are not trusted to stay inside it."""
        found = (self._root / path).resolve()
        if not found.is_relative_to(self._root) or ".git" in found.relative_to(self._root).parts:
            raise InputError(f"{path} leads out of the working tree.")
        return found

    def _templates(self) -> list[str]:
        """Gettext's template lies beside the languages, and is named after its domain."""
        folder = Path(self.pattern.partition("*")[0] + "x").parent
        names = [each.name for each in (self._root / folder).glob("*.pot")]
        own = [name for name in names if name == Path(self.pattern).name + "t"] or names
        return [str(folder / own[0])] if self.pattern.endswith(".po") and len(own) == 1 else []
