"""A pair of segments from a memory or corpus, with what its file says about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from engine.errors import InputError


@dataclass(slots=True)
class Unit:
    """All segment text is coded text. Times carry a time zone."""

    source: str
    target: str
    # The markup that each code stands for: {"<g1>": "<b>"}.
    codes: Mapping[str, str] = field(default_factory=dict)
    created: datetime | None = None
    created_by: str = ""
    changed: datetime | None = None
    changed_by: str = ""
    # For in-context matches: the string's key, and the source segments around it.
    context: str = ""
    previous: str = ""
    following: str = ""
    notes: tuple[str, ...] = ()
    properties: tuple[tuple[str, str], ...] = ()


class NoPairs(InputError):
    """The file is sound, but has nothing for this pair of languages."""
