"""What an admin tells an engine, described well enough for a form to be built from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from engine.errors import InputError
from translation.engines.addresses import parse_address


@dataclass(frozen=True)
class Setting:
    name: str
    label: str
    kind: Literal["text", "address", "secret", "number", "choice"] = "text"
    default: str = ""
    required: bool = False
    help: str = ""
    choices: tuple[str, ...] = ()
    bounds: tuple[int, int] = (0, 0)  # of a number

    @property
    def secret(self) -> bool:
        return self.kind == "secret"

    def clean(self, given: object) -> str:
        """The value to use. No error repeats what was given: it may be a key in the wrong field."""
        value = ("" if given is None else str(given).strip()) or self.default
        if not value:
            if self.required:
                raise InputError(f"“{self.label}” must be filled in.")
        elif self.kind == "address":
            if parse_address(value).query:
                raise InputError(f"“{self.label}” must not have a part after a question mark.")
            return value.rstrip("/")
        elif problem := self._problem(value):
            raise InputError(f"“{self.label}” must {problem}.")
        return value

    def _problem(self, value: str) -> str | None:
        low, high = self.bounds
        is_number = value.isdecimal() and len(value) < 10
        if self.kind == "number" and not (is_number and low <= int(value) <= high):
            return f"be a whole number from {low} to {high}"
        if self.kind == "choice" and value not in self.choices:
            return f"be one of {', '.join(self.choices)}"
        if self.secret and not all("!" <= character <= "~" for character in value):
            return "hold only Latin letters, digits and punctuation"
        return None if value.isprintable() else "be one line of text"


def clean_settings(settings: Sequence[Setting], given: Mapping[str, object]) -> dict[str, str]:
    return {each.name: each.clean(given.get(each.name)) for each in settings}


def timeout(seconds: int) -> Setting:
    hint = "For a whole request, from connecting to the end of the answer."
    return Setting(
        "timeout", "Time limit in seconds", "number", str(seconds), help=hint, bounds=(1, 600)
    )


VARIANTS = Setting("variants", "Variants of each segment", "number", "3", bounds=(1, 8))
PACE = Setting(
    "requests_per_minute",
    "Requests a minute",
    "number",
    "0",
    help="With 0, requests slow down only when the service asks for it.",
    bounds=(0, 60_000),
)
