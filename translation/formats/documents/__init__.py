"""Documents of every format behind one interface: segments out, and targets back in."""

from translation.formats.documents.interface import (
    SUFFIXES,
    export_name,
    extract,
    extract_languages,
    merge,
)
from translation.formats.documents.segments import Candidate, Segment, State, Target

__all__ = [
    "SUFFIXES",
    "Candidate",
    "Segment",
    "State",
    "Target",
    "export_name",
    "extract",
    "extract_languages",
    "merge",
]
