"""Files that a page or the API hands out, which a browser saves and never shows."""

from collections.abc import Iterable, Iterator

from django.core.files.storage import default_storage
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header


def attachment(name: str, pieces: Iterable[bytes]) -> StreamingHttpResponse:
    name = "".join(sign if sign.isprintable() and sign not in "/\\" else "-" for sign in name)
    response = StreamingHttpResponse(pieces, content_type="application/octet-stream")
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response


def stored_attachment(name: str, stored: str) -> StreamingHttpResponse:
    file = default_storage.open(stored)  # now, so that an outage is answered as one

    def pieces() -> Iterator[bytes]:
        with file:
            yield from file.chunks()

    return attachment(name, pieces())
