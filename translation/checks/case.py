"""What a check is given, and what it finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from engine.lexicon.termbase import Termbase
from engine.text.codes import CODE, unescape
from translation.checks.conventions import Conventions, conventions_of

# Stands for a lone code, which may hold anything, in the text that checks read.
OBJECT = "\ufffc"


@dataclass(frozen=True)
class Case:
    """One translation. `source` and `target` are coded text."""

    source: str
    target: str
    source_language: str
    language: str
    codes: Mapping[str, str] = field(default_factory=dict)
    max_length: int | None = None
    is_plural: bool = False
    termbase: Termbase | None = None
    # How the same source is translated elsewhere, and the name of each place.
    elsewhere: Sequence[tuple[str, str]] = ()
    contradictions: Sequence[str] = ()

    @cached_property
    def source_text(self) -> str:
        return _readable(self.source)

    @cached_property
    def text(self) -> str:
        return _readable(self.target)

    @property
    def conventions(self) -> Conventions:
        return conventions_of(self.language)


@dataclass(frozen=True)
class Finding:
    """An error blocks confirmation. Anything else is a warning, which can be dismissed."""

    message: str
    is_error: bool = False


def _readable(coded: str) -> str:
    return unescape(CODE.sub(lambda code: OBJECT if code[0][1] == "x" else "", coded))
