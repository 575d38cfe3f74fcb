"""A draft with its choice points, as a revisor sees it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from engine.chart.variables import Decision

Span = tuple[int, int]
WORTH_A_MARK = 0.31  # the likelihood of a pick, from which a choice point is underlined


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
    likelihood: float = 1.0  # that a revisor wants one of the options
    is_question: bool = False  # whether it is where an open, shared variable is put to the revisor

    @property
    def shared(self) -> bool:
        return any(set(option.decisions) - set(self.decisions) for option in self.options)

    @property
    def marked(self) -> bool:
        """Whether it is underlined. The others are there for a revisor who asks."""
        return self.is_question or self.likelihood >= WORTH_A_MARK


@dataclass(frozen=True)
class Draft:
    text: str
    count: int
    choices: tuple[ChoicePoint, ...] = ()
    doubt: float = 0.0  # the share of its words that a revisor is expected to edit
    pins: tuple[Span, ...] = ()  # picked wordings, which later picks leave alone
    word_doubts: tuple[float, ...] = ()  # that each of `words_of(text)` will be changed

    def to_json(self) -> dict[str, Any]:
        choices = [
            _fields(choice)
            | {"options": list(map(_fields, choice.options))}
            | {"shared": choice.shared, "marked": choice.marked}
            for choice in self.choices
        ]
        return vars(self) | {"choices": choices}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Draft":
        choices, doubts = map(_choice_point, stored["choices"]), stored.get("word_doubts", ())
        pins = tuple((start, end) for start, end in stored["pins"])
        return cls(
            stored["text"], stored["count"], tuple(choices), stored["doubt"], pins, tuple(doubts)
        )


def _fields(part: ChoicePoint | Option) -> dict[str, Any]:
    return vars(part) | {"decisions": [dict(vars(decision)) for decision in part.decisions]}


def _choice_point(stored: dict[str, Any]) -> ChoicePoint:
    """One that release 0.1.0 stored has no likelihood, and stays marked."""
    options, start, end = tuple(map(_option, stored["options"])), stored["start"], stored["end"]
    likelihood, is_question = stored.get("likelihood", 1.0), stored.get("is_question", False)
    return ChoicePoint(start, end, options, _decisions(stored), likelihood, is_question)


def _option(stored: dict[str, Any]) -> Option:
    return Option(stored["text"], _decisions(stored), tuple(stored["origins"]), stored["ruled_out"])


def _decisions(stored: dict[str, Any]) -> tuple[Decision, ...]:
    return tuple(Decision(**decision) for decision in stored["decisions"])
