"""A pair of segments from a memory or corpus, with what its file says about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from engine.errors import InputError
from engine.text.codes import as_coded
from translation.formats.safe_xml import xml_text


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

    @classmethod
    def of_text(cls, source: str, target: str) -> "Unit":
        """From lines or cells. Control characters become spaces, as no export could hold them."""
        return cls(as_coded(xml_text(source).strip()), as_coded(xml_text(target).strip()))


class NoPairs(InputError):
    """The file is sound, but has nothing for this pair of languages."""
