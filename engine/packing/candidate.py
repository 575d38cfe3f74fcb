"""A whole translation of a segment, from any engine."""

from typing import NamedTuple


class Candidate(NamedTuple):
    """Candidates of one origin are that engine's variants, best first, and share its trust."""

    text: str  # coded
    origin: str
    trust: float = 1.0  # only the ratios between engines count
