"""The one exception that is meant for users."""


class InputError(ValueError):
    """Bad input. The message is one plain sentence that names the cause."""
