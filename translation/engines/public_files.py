"""Getting a public file. Its server is sent no key or text, so it may redirect."""

from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPResponse
from urllib.parse import urljoin

from engine.errors import InputError
from translation.engines.transport import request

_MOST_REDIRECTS = 3


@contextmanager
def get(url: str, seconds: int, publisher: str) -> Iterator[HTTPResponse]:
    """Each address is checked. Errors name the publisher."""
    for _ in range(_MOST_REDIRECTS + 1):
        with request(url, seconds) as response:
            if response.status == 200:
                yield response
                return
            if not (300 <= response.status < 400 and (moved := response.getheader("Location"))):
                raise InputError(
                    f"{publisher} answered with error {response.status}; try again later."
                )
        try:
            url = urljoin(url, moved)
        except ValueError:
            raise InputError(f"{publisher} redirects to something that is no address.") from None
    raise InputError(f"{publisher} redirects too many times.")
