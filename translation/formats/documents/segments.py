"""What every document format reads and writes."""

import re
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Collection, Container, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple, Protocol

from engine.languages import base_language
from translation.formats.decoding import Decoded, decode
from translation.formats.documents.omissions import Omissions
from translation.formats.language_labels import language_of
from translation.formats.options import ReadOptions
from translation.language_names import language_name

UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_LONGEST_NAME = 120


class State(StrEnum):
    NEW = "new"
    DRAFT = "draft"
    TRANSLATED = "translated"
    APPROVED = "approved"


def least_finished(states: Collection[State | None]) -> State:
    return next(state for state in State if state in states)


class Candidate(NamedTuple):
    """A translation that the file suggests, scored from 0 to 100 if the file says how good."""

    text: str
    origin: str = ""
    score: float | None = None


class Target(NamedTuple):
    """Without a state, new text counts as translated and unchanged text keeps its state."""

    text: str
    state: State | None = None


@dataclass(frozen=True, slots=True)
class Segment:
    """One piece of coded text to translate. An id has the same source in every target language."""

    id: str
    source: str
    target: str = ""
    state: State = State.NEW
    codes: Mapping[str, str] = field(default_factory=dict)  # tag -> the markup it stands for
    context: str = ""
    notes: tuple[str, ...] = ()
    max_length: int | None = None
    candidates: tuple[Candidate, ...] = ()
    paragraph: str = ""  # shared by the sentences that were split from one paragraph
    plural: str = ""  # such as "few: 2, 3, 4"


Targets = Mapping[str, Target]
Warn = Callable[[str], object]


def ignore(warning: str) -> None:
    """For callers with nobody to tell."""


@dataclass(frozen=True)
class AllBut:
    """Every key except these."""

    keys: Container[str]

    def __contains__(self, key: object) -> bool:
        return key not in self.keys


@dataclass(frozen=True)
class ReadSpec:
    """A file's name, and how to read it."""

    name: str
    source_language: str
    target_language: str
    options: ReadOptions = field(default_factory=ReadOptions)
    existing_language: str | None = None
    joined: Collection[str] = ()
    warn: Warn = ignore
    other_languages: Collection[str] = ()
    version: int = sys.maxsize  # of the reader: the latest, or that of a stored document
    # A stored document's sentences, by paragraph. It is cut where they are, not by the splitter.
    sentences: Mapping[str, Sequence[Segment]] | None = None
    omissions: Omissions = field(default_factory=Omissions)
    # The keys of the strings that are wanted. A reader may give others too.
    only: Container[str] | None = None
    skipped: dict[str, str] = field(default_factory=dict)  # by key, as the file has them

    def skips(self, key: str, raw: str) -> bool:
        """Whether a reader may leave this string as it stands, which saves most of its cost."""
        if self.only is None or key in self.only or not key.isprintable():
            return False
        self.skipped[key] = self.skipped.get(key, "") + raw
        return True

    def owns_targets(self, declared: str | None) -> bool:
        """Whether translations that a file labels with this language, or none, are this spec's."""
        label = declared if is_label(declared) else self.existing_language
        return self.names_target(label or self.target_language)

    def names_target(self, label: str) -> bool:
        return _language(label) == _language(self.target_language)

    def holds_sources(self, declared: str | None) -> bool:
        """Whether targets with this label are the texts to translate, and their sources keys."""
        is_source = _language(declared or "") == _language(self.source_language)
        return is_source and not self.names_target(self.source_language)

    def warn_of_other_language(self, declared: str | None) -> None:
        """There is nothing to say if the file is being read for that language too."""
        label = declared if is_label(declared) else self.existing_language
        if label and _language(label) not in map(_language, self.other_languages):
            self.warn(
                f"The translations in {self.name} are in {language_name(_language(label))} "
                f"({label}), which was not asked for, so they are left out."
            )

    def decode(self, data: bytes, declared: str | None = None) -> Decoded:
        languages = (self.source_language, self.target_language)
        return decode(
            data, self.name, self.options.encoding, languages=languages, declared=declared
        )


def is_label(declared: str | None) -> bool:
    """Whether it names a language."""
    return _language(declared or "") not in ("", "und", "ll")  # "LL" is a template's


@lru_cache(maxsize=256)
def _language(label: str) -> str:
    return base_language(language_of(label) or label)


class UniqueIds:
    """Ids made from a file's own names, which may repeat or be very long."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def make(self, name: str) -> str:
        name = printable(name)
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME - 9]}~{zlib.crc32(name.encode()):08x}"
        self._uses[name] += 1
        return name if self._uses[name] == 1 else self.make(f"{name}~{self._uses[name]}")


def printable(text: str) -> str:
    """The text without the characters that a database or UTF-8 cannot hold."""
    return UNSTORABLE.sub("\ufffd", text)


class Document(Protocol):
    """A file that has been read. Each format's `read(data, spec)` returns one."""

    segments: list[Segment]

    def write(self, targets: Targets) -> bytes:
        """The file with these targets, which all have a state and differ from what it holds."""


def heading_context(level: int) -> str:
    return f"h{min(level, 6)}"
