"""What the views share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest

from engine.errors import InputError
from translation.models import User


class Request(HttpRequest):
    """A request that has passed the login middleware."""

    user: User


@contextmanager
def errors_as_messages(request: Request) -> Iterator[None]:
    """For a button that has no form in which to show what went wrong."""
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))


def is_from_script(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers or request.headers.get("Accept") == "application/json"


def number(text: str | None, default: int = 0) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 19 else default
