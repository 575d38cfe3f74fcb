"""What can be open about a source, and what a person has settled."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["sense", "structure", "fact", "wording"]


@dataclass(frozen=True)
class Variable:
    """A question about the source text between `start` and `end`, and its possible answers.

    Decisions outlive models, so the name and the values never depend on one.
    """

    name: str
    kind: Kind
    values: tuple[str, ...]
    start: int = 0
    end: int = 0

    @classmethod
    def at(cls, kind: Kind, start: int, end: int, values: tuple[str, ...]) -> "Variable":
        return cls(f"{kind}@{start}-{end}", kind, values, start, end)

    @property
    def shared(self) -> bool:
        """Whether the answer holds for every target language."""
        return self.kind != "wording"


@dataclass(frozen=True)
class Decision:
    """A stated decision restricts the chart; an inferred one only re-weights it."""

    variable: str
    value: str
    stated: bool = True
    confidence: float = 1.0
