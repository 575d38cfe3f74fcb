"""Asking before a change that undoes or removes people's work."""

from engine.errors import InputError


class ConsentNeeded(InputError):
    """Nothing was changed. The message says what would be, and is to be put to the user."""


def require_consent(consequence: str, agreed_to: str | None) -> None:
    """Raises `ConsentNeeded` unless the user has agreed to this very consequence.

    A page first sends "", and then the message that it showed. So if the consequence has grown
    meanwhile, the user is asked again. None stands for a script, which cannot be asked.
    """
    # A browser rewrites the line ends in a form, so only the words are compared.
    if consequence and agreed_to is not None and agreed_to.split() != consequence.split():
        raise ConsentNeeded(consequence)
