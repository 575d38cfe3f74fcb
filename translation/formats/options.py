"""What a user can say about a file that does not explain itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from engine.errors import InputError

OptionName = Literal["encoding", "delimiter", "columns", "sheet"]


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left out is detected. `dataclasses.asdict` gives a form fit for JSON."""

    encoding: str | None = None
    delimiter: str | None = None
    # Language code -> the column's heading, letter or number.
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    # What a document's readers do not see, or see apart from its content, is offered on request.
    hidden: bool = False
    masters: bool = False


class AmbiguousFile(InputError):
    """The file can be read once the user sets `option`; `choices` are the likely answers."""

    def __init__(
        self, message: str, option: OptionName = "encoding", choices: tuple[str, ...] = ()
    ) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices
