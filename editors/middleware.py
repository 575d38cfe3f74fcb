"""What applies to every request."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import Error as DatabaseError
from django.db import close_old_connections
from django.http import HttpRequest, HttpResponse, UnreadablePostError
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from editors.failures import answer_outage
from editors.http import is_from_script, number
from translation.deployment.preflight import broker_problem
from translation.models import User
from translation.outages import DISK_FULL
from translation.services.people import sign_on
from translation.services.system import audit, space
from translation.services.system.workers import unserved_queues

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
# Routes that are posted to, but store next to nothing or make room.
OPEN_ON_A_FULL_DISK = {
    *("mfa_authenticate", "login", "logout", "set-active", "revoke-token"),
    *("options", "complete", "workbench-preview", "try-grammar"),
    *("delete-document", "delete-corpus", "delete-dictionary", "delete-memory-import"),
    *("purge-deleted", "delete-project", "make-room", "remove-neural-model", "dismiss-operation"),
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


class SecondFactorRequired(MiddlewareMixin):
    """While admins require a second factor, someone who lacks one can only set it up."""

    def process_view(self, request: Any, view: Any, *arguments: Any) -> HttpResponse | None:
        is_open = not getattr(view, "login_required", True)
        if is_open or request.resolver_match.url_name in ("mfa_activate_totp", "logout"):
            return None
        if not sign_on.is_second_factor_required() or sign_on.has_second_factor(request.user):
            return None
        if is_from_script(request):
            return HttpResponse("You need to set up a second factor.", "text/plain", status=401)
        messages.warning(request, "An admin requires everyone here to have a second factor.")
        return redirect("mfa_activate_totp")


def audit_actor(get_response: Handler) -> Handler:
    """Puts a request's changes down to its token's user, or else its session's."""

    def middleware(request: HttpRequest) -> HttpResponse:
        def find_user() -> User | None:
            user = getattr(request, "auth", None) or request.user
            return user if isinstance(user, User) else None

        with audit.acting(find_user):
            return get_response(request)

    return middleware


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
