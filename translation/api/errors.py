"""Every failure has one shape: {"error": {"code": ..., "message": ...}}."""

import logging

from django.core.exceptions import BadRequest, PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, JsonResponse
from django.http.multipartparser import MultiPartParserError
from ninja import Field, Schema
from ninja.errors import AuthenticationError, HttpError, ValidationError

from engine.errors import InputError
from translation.formats.options import AmbiguousFile
from translation.outages import outage_of
from translation.services.revising.choices import Outdated
from translation.services.revising.editing import SavedMeanwhile, SentBackMeanwhile, SourceChanged
from translation.services.revising.review import CorrectedMeanwhile

log = logging.getLogger(__name__)

CODES = {
    400: "unreadable",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "wrong_method",
    409: "conflict",
    422: "invalid",
    500: "server_error",
    503: "unavailable",
    507: "disk_full",
}
HANDLED = (Exception, Http404, HttpError, ValidationError)  # the last three have default handlers


class Problem(Schema):
    code: str = Field(description=", ".join(f"{name} ({n})" for n, name in CODES.items()))
    message: str = Field(description="One sentence that names the cause")


class Failure(Schema):
    error: Problem


def failure(status: int, message: str) -> JsonResponse:
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    body = {"error": {"code": CODES[status], "message": message}}
    return JsonResponse(body, status=status, headers=headers)


def explain(request: HttpRequest, error: object) -> JsonResponse:
    match error:
        case AuthenticationError():
            return failure(401, "Send a valid token, as `Authorization: Bearer TOKEN`.")
        case PermissionDenied():
            return failure(403, str(error))
        case Http404():
            return failure(404, "There is no such thing.")
        case Outdated():
            return failure(409, "This segment has a newer text. Fetch it, and try again.")
        case SavedMeanwhile() | SourceChanged() | CorrectedMeanwhile() | SentBackMeanwhile():
            return failure(409, str(error))
        case AmbiguousFile():
            return failure(422, f"{error} Set `{error.option}`.")
        case InputError():
            return failure(422, str(error))
        case ValidationError():
            return failure(422, " ".join(f"{_place(e['loc'])}: {e['msg']}." for e in error.errors))
        case HttpError():
            return failure(400, "The body is not valid JSON.")
        case BadRequest() | SuspiciousOperation() | MultiPartParserError():
            return failure(400, "The request is malformed or too large.")
    if outage := outage_of(error):
        return failure(outage.status, outage.message)
    log.exception("%s %s failed", request.method, request.path)
    return failure(500, "Something went wrong; see the server's log.")


def _place(location: tuple[str | int, ...]) -> str:
    """A body's fields stand under the name of the view's parameter, which means nothing outside."""
    own = location[2:] if location[0] == "body" else location[1:]
    return ".".join(map(str, own)) or str(location[0])
