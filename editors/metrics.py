"""Timing requests, and answering `/metrics`. The settings load this only if there is a token."""

import time

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from editors.middleware import Handler
from translation.deployment.prometheus import InstallationCollector
from translation.services.system import metrics


def measure_requests(get_response: Handler) -> Handler:
    """Comes first of all: a scraper has no login, host name or TLS."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path == "/metrics":
            return _scrape(request)
        started = time.perf_counter()
        response = get_response(request)
        route = request.resolver_match.view_name if request.resolver_match else "other"
        seconds = time.perf_counter() - started
        metrics.count_request(route, str(request.method), response.status_code, seconds)
        return response

    return middleware


def _scrape(request: HttpRequest) -> HttpResponse:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not constant_time_compare(token, settings.METRICS_TOKEN):
        refusal = "Send MANYWAYS_METRICS_TOKEN, as `Authorization: Bearer TOKEN`."
        return HttpResponse(refusal, "text/plain", 401, headers={"WWW-Authenticate": "Bearer"})
    text = generate_latest(InstallationCollector())
    return HttpResponse(text, CONTENT_TYPE_PLAIN_0_0_4, headers={"Cache-Control": "no-store"})
