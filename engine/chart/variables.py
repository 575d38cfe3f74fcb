"""What can be open about a source, and what a person has settled."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["sense", "structure", "fact", "wording"]
# Ends the name of a learnt sense, whose values list their evidence: `de:schalter fr:guichet`.
LEARNT = ":learnt"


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

    def value_like(self, value: str) -> str | None:
        """The value that a decision means, though a later model may name a learnt sense anew."""
        if value in self.values or not self.name.endswith(LEARNT):
            return value if value in self.values else None
        shared = [len(set(each.split()) & set(value.split())) for each in self.values]
        is_clear = max(shared) > 0 and shared.count(max(shared)) == 1
        return self.values[shared.index(max(shared))] if is_clear else None


@dataclass(frozen=True)
class Decision:
    """A stated decision restricts the chart; an inferred one only re-weights it."""

    variable: str
    value: str
    stated: bool = True
    confidence: float = 1.0
