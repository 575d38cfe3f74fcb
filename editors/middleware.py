"""What applies to every request."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import Error as DatabaseError
from django.db import close_old_connections
from django.http import HttpRequest, HttpResponse

from translation.services.workers import unserved_queues

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def health_check(get_response: Handler) -> Handler:
    """Answers `/healthz` first of all: a load balancer has no login, host name or TLS."""
    return lambda request: _health() if request.path == "/healthz" else get_response(request)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response

    return middleware


class LoginRequired(LoginRequiredMiddleware):
    """A script is told that the login has expired; it cannot use the login page."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if "HX-Request" in request.headers or request.headers.get("Accept") == "application/json":
            return HttpResponse("Your login has expired.", "text/plain", status=401)
        return super().handle_no_permission(request, view_func)


def _health() -> HttpResponse:
    try:
        missing = [f"no worker for {queue}" for queue in unserved_queues()]
    except DatabaseError:
        close_old_connections()
        missing = ["no database"]
    return HttpResponse(", ".join(missing) or "ok", "text/plain", status=503 if missing else 200)
