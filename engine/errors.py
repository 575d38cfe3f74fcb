"""The one exception that is meant for users."""


class InputError(ValueError):
    """Bad input. The message is one plain sentence that names the cause."""

    def __str__(self) -> str:
        """Without the middle of any very long stretch of input that it quotes."""
        message = super().__str__()
        return message if len(message) < 1000 else f"{message[:600]}…{message[-300:]}"
