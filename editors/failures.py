"""What a browser, a script and the API are told when the server cannot serve them."""

import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.log import log_response
from django.views import defaults

from editors.http import is_from_script
from translation.api.errors import failure
from translation.outages import Outage, outage_of

SECONDS_UNTIL_RETRY = 3


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the error, whether a view or a middleware raised it."""
    outage = outage_of(sys.exception())
    return answer_outage(request, outage) if outage else defaults.server_error(request)


def answer_outage(request: HttpRequest, outage: Outage) -> HttpResponse:
    response: HttpResponse
    if request.resolver_match and request.resolver_match.namespace == "api":
        response = failure(outage.status, outage.message)
    elif is_from_script(request):
        response = JsonResponse({"error": outage.message}, status=outage.status)
    else:
        # Without the request, since its user would have to come from the database.
        page = render_to_string("outage.html", {"outage": outage})
        response = HttpResponse(page, status=outage.status)
    response["Retry-After"] = SECONDS_UNTIL_RETRY
    # One line, in place of the traceback that Django would log for each request.
    log_response("%s: %s", response.reason_phrase, request.path, response=response)
    return response
