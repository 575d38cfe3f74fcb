"""A draft with its choice points, as a revisor sees it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.chart.variables import Decision

Span = tuple[int, int]


@dataclass(frozen=True)
class Option:
    text: str
    decisions: tuple[Decision, ...] = ()  # what picking it settles
    origins: tuple[str, ...] = ()
    ruled_out: bool = False  # by a stated decision, which picking it would overrule


class Alternative(NamedTuple):
    """Another wording for a span that a revisor has asked about. Taking it settles nothing."""

    start: int
    end: int
    text: str
    origins: tuple[str, ...] = ()


@dataclass(frozen=True)
class ChoicePoint:
    start: int
    end: int
    options: tuple[Option, ...]
    decisions: tuple[Decision, ...] = ()  # what keeping the current wording would settle

    @property
    def shared(self) -> bool:
        return any(set(option.decisions) - set(self.decisions) for option in self.options)


@dataclass(frozen=True)
class Draft:
    text: str
    count: int
    choices: tuple[ChoicePoint, ...] = ()
    doubt: float = 0.0  # the share of its words that a revisor is expected to edit
    pins: tuple[Span, ...] = ()  # picked wordings, which later picks leave alone

    def to_json(self) -> dict[str, Any]:
        choices = [
            _fields(choice)
            | {"options": list(map(_fields, choice.options)), "shared": choice.shared}
            for choice in self.choices
        ]
        return vars(self) | {"choices": choices}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Draft":
        choices = tuple(
            ChoicePoint(c["start"], c["end"], tuple(map(_option, c["options"])), _decisions(c))
            for c in stored["choices"]
        )
        pins = tuple((start, end) for start, end in stored["pins"])
        return cls(stored["text"], stored["count"], choices, stored["doubt"], pins)


def _fields(part: ChoicePoint | Option) -> dict[str, Any]:
    return vars(part) | {"decisions": [dict(vars(decision)) for decision in part.decisions]}


def _option(stored: dict[str, Any]) -> Option:
    return Option(stored["text"], _decisions(stored), tuple(stored["origins"]), stored["ruled_out"])


def _decisions(stored: dict[str, Any]) -> tuple[Decision, ...]:
    return tuple(Decision(**decision) for decision in stored["decisions"])
