"""What applies to every request."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import Error as DatabaseError
from django.db import close_old_connections
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.utils.deprecation import MiddlewareMixin

from editors.failures import answer_outage
from editors.http import is_from_script, number
from translation.deployment.preflight import broker_problem
from translation.outages import DISK_FULL
from translation.services.system import space
from translation.services.system.workers import unserved_queues

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# Routes that are posted to, but store next to nothing or make room.
OPEN_ON_A_FULL_DISK = {
    *("login", "logout", "set-active", "revoke-token"),
    *("options", "complete", "workbench-preview", "try-grammar"),
    *("delete-document", "delete-corpus", "delete-dictionary", "delete-memory-import"),
    *("purge-deleted", "delete-project"),
    *("dismiss-upload", "cancel-training", "cancel-learning", "cancel-fetch", "cancel_job"),
}


def health_check(get_response: Handler) -> Handler:
    """Answers `/healthz` first of all: a load balancer has no login, host name or TLS."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path in ("/healthz", "/healthz/web"):
            return _health(with_workers=request.path == "/healthz")
        return get_response(request)

    return middleware


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response

    return middleware


class RoomRequired(MiddlewareMixin):
    """Comes before the CSRF check, which would write an upload to the disk."""

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        route = request.resolver_match and request.resolver_match.url_name
        if request.method not in ("POST", "PUT", "PATCH") or route in OPEN_ON_A_FULL_DISK:
            return None
        # An upload is on the disk twice: as it arrives, and as it is stored.
        if space.room() >= 2 * number(request.headers.get("Content-Length")):
            return None
        with suppress(UnreadablePostError):
            while request.read(space.MEGABYTE):
                pass  # a browser that is still sending would not show the answer
        return answer_outage(request, DISK_FULL)


class LoginRequired(LoginRequiredMiddleware):
    """A script is told that the login has expired; it cannot use the login page."""

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if is_from_script(request):
            return HttpResponse("Your login has expired.", "text/plain", status=401)
        return super().handle_no_permission(request, view_func)


def _health(*, with_workers: bool) -> HttpResponse:
    try:
        unserved = unserved_queues()
        missing = [f"no worker for {queue}" for queue in unserved if with_workers]
    except DatabaseError:
        close_old_connections()
        missing = ["no database"]
    if with_workers and broker_problem():
        missing.append("no broker")
    return HttpResponse(", ".join(missing) or "ok", "text/plain", status=503 if missing else 200)
