"""What can go wrong with an engine. Messages are plain sentences, and never hold a key."""

from engine.errors import InputError


class EngineError(InputError):
    """The engine cannot be used just now."""


class PassingFault(EngineError):
    """The same request may well succeed later."""


class Busy(PassingFault):
    """The service asks for fewer requests, and may say for how many seconds."""

    def __init__(self, message: str, seconds: float | None = None) -> None:
        super().__init__(message)
        self.seconds = seconds


class BatchRefused(EngineError):
    """The fault lies with these texts, so that fewer or others may succeed."""
