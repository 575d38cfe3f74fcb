"""What the views share."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from engine.errors import InputError
from translation.models import Project, User
from translation.models.deletion import Deletion
from translation.permissions import Access
from translation.services.system.consent import ConsentNeeded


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


def back(request: HttpRequest, otherwise: Project) -> HttpResponse:
    """For a button that several pages have: returns to the one that it was pressed on."""
    page = request.headers.get("Referer", "")
    return redirect(
        page if url_has_allowed_host_and_scheme(page, {request.get_host()}) else otherwise
    )


def ask_consent(
    request: Request, access: Access, needed: ConsentNeeded, question: str, submit: str, cancel: str
) -> HttpResponse:
    """A page that shows the consequence, and posts it to the same address as `agreed_to`."""
    texts = {"question": question, "consequence": str(needed), "submit": submit, "cancel": cancel}
    context = {"access": access, "project": access.project, **texts}
    return render(request, "parts/consent.html", context)


def report_deletion(request: Request, name: str, deletion: Deletion | None) -> None:
    """Says what was deleted, with a button that undoes it."""
    if deletion is None:
        messages.warning(request, f"{name} was deleted for good, since the disk is full.")
    else:
        undo = reverse("restore-deleted", args=[deletion.pk])
        messages.success(request, f"{name} was deleted.", extra_tags=undo)


def go_back(request: HttpRequest, route: str, *arguments: object) -> HttpResponse:
    """Redirects to the page that a form names in `next`, or else to the route."""
    back = request.POST.get("next", "")
    if back.startswith("/") and url_has_allowed_host_and_scheme(back, None):
        return redirect(back)
    return redirect(route, *arguments)


def is_from_script(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers or request.headers.get("Accept") == "application/json"


def number(text: str | None, default: int = 0) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 19 else default
