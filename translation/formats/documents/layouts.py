"""Where each language's file goes in a product's tree, and how its platform spells the language."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePosixPath

from engine.errors import InputError
from engine.languages import base_language
from translation.formats.language_labels import language_of

# These platforms write pt_BR. Android has a spelling of its own, and all others write pt-BR.
_WITH_UNDERSCORE = re.compile(r"\.(po|properties|ts|arb)$|(^|/)_locales/")
_ALL_LANGUAGES = ".xcstrings"
_ANDROID = re.compile(r"(^|/)values-\*/")
_ANDROID_REGION = re.compile(r"([a-z]{2,3})-r([A-Z]{2})")
_CODE = r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,4}){0,2}"
# A code as a whole folder or stem, or as the end of one: en/, en.json, en.lproj/, app_en.ts.
_CODE_IN_PATH = re.compile(rf"(?:^|(?<=[/._-]))(?=({_CODE})[/.])")


@dataclass(frozen=True)
class Mask:
    """The path of a file in every language, with `*` for the language: `locales/*.json`.

    A string catalogue of Xcode's holds every language itself, so its mask is its own path.
    """

    pattern: str

    def __post_init__(self) -> None:
        parts = self.pattern.split("/")
        if self.pattern.count("*") != 1 and not self.is_one_file:
            raise InputError(
                f"The mask {self.pattern} needs one * for the language, as in locales/*.json."
            )
        if (
            "\\" in self.pattern
            or not self.pattern.isprintable()
            or {"", ".", "..", ".git"} & {p.lower() for p in parts}
        ):
            raise InputError(
                f"The mask {self.pattern} must be a path inside the tree, such as locales/*.json."
            )

    @property
    def is_one_file(self) -> bool:
        return "*" not in self.pattern and self.pattern.lower().endswith(_ALL_LANGUAGES)

    def path_for(self, language: str, existing: Iterable[str] = ()) -> str:
        """The language's file: one of `existing` in whatever spelling, or else the platform's."""
        usual = self.pattern.replace("*", self._spelt(language))
        own = [path for path in existing if self.language_of(path) == language]
        return usual if usual in own or not own else min(own)

    def language_of(self, path: str) -> str | None:
        """The language of a path that fits the mask."""
        before, _, after = self.pattern.partition("*")
        if self.is_one_file or not (path.startswith(before) and path.endswith(after)):
            return None
        return _language(path[len(before) : len(path) - len(after)])

    def _spelt(self, language: str) -> str:
        if _ANDROID.search(self.pattern) and "-" in language:
            base, _, rest = language.partition("-")
            is_region = len(rest) == 2
            return f"{base}-r{rest}" if is_region else "b+" + language.replace("-", "+")
        return language.replace("-", "_") if _WITH_UNDERSCORE.search(self.pattern) else language


def mask_for(path: str, source_language: str) -> Mask:
    """Where the translations of a source file are likeliest to be expected."""
    path = path.replace("*", "_")
    file = PurePosixPath(path)
    suffix = ".po" if file.suffix.lower() == ".pot" else file.suffix
    stem, folder = path.removesuffix(file.suffix), path.removesuffix(file.name)
    if suffix.lower() == _ALL_LANGUAGES:
        return Mask(path)
    if file.parent.name == "values" and suffix == ".xml":
        return Mask(f"{folder[:-1]}-*/{file.name}")
    if file.parent.name == "Base.lproj":
        return Mask(f"{folder.removesuffix('Base.lproj/')}*.lproj/{file.name}")
    for code in reversed(list(_CODE_IN_PATH.finditer(path))):
        if base_language(_language(code[1]) or "") == base_language(source_language):
            return Mask(f"{path[: code.start(1)]}*{(stem + suffix)[code.end(1) :]}")
    if suffix != file.suffix and file.parent.name in ("po", "locale", "locales"):
        is_tree = file.parent.name != "po"
        return Mask(f"{folder}*/LC_MESSAGES/{file.stem}.po" if is_tree else f"{folder}*.po")
    return Mask(f"{stem}_*{suffix}" if suffix == ".properties" else f"{stem}.*{suffix}")


def _language(label: str) -> str | None:
    """Only a code counts: `values-night` and `docs/french` name no language."""
    label = _ANDROID_REGION.sub(r"\1-\2", label).removeprefix("b+").replace("+", "-")
    return language_of(label) if re.fullmatch(_CODE, label) else None
