"""Documents of every format behind one interface: segments out, and targets back in."""

from translation.formats.documents.handoff import Returned, read_handoff, write_handoff
from translation.formats.documents.interface import (
    export_name,
    extract,
    extract_languages,
    merge,
)
from translation.formats.documents.registry import SUFFIXES, detect_format
from translation.formats.documents.segments import Candidate, Segment, State, Target
from translation.formats.documents.stored import StoredReading
from translation.formats.documents.versions import Changes, match_versions

__all__ = [
    "SUFFIXES",
    "Candidate",
    "Changes",
    "Returned",
    "Segment",
    "State",
    "StoredReading",
    "Target",
    "detect_format",
    "export_name",
    "extract",
    "extract_languages",
    "match_versions",
    "merge",
    "read_handoff",
    "write_handoff",
]
