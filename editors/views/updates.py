"""How an open workbench learns of changes: a WebSocket tells it when to ask what they are.

A page that has no socket asks every second.
"""

import time
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from editors import page_sockets
from editors.http import Request, number
from editors.rows import Level, render_rows
from editors.views.workbench import status_of
from translation import permissions
from translation.language_names import language_name
from translation.models import Document
from translation.services.revising import comments, listing, presence

MOST_WATCHED = 120
TRUSTED_FOR = 5.0  # seconds
MOST_PAGES = 5000


class _Page(NamedTuple):
    user: int
    document: Document
    language: str
    checked_at: float


# By session, document and language: the pages that this process has lately let in.
_pages: dict[tuple[str | None, int, str], _Page] = {}


def updates(request: Request, pk: int, language: str) -> JsonResponse:
    """`seen` lists the rows on screen as id:version; those that have changed come back.

    `open` is the position of the open segment, and `here` asks for it to be shown to the others.
    `progress` asks for the totals, and `status` for those and the notices.
    """
    access, document = permissions.document_access(request.user, pk)
    page = _Page(request.user.pk, document, access.find_language(language), time.monotonic())
    if len(_pages) > MOST_PAGES:
        _pages.clear()
    _pages[request.session.session_key, pk, language] = page
    changes = _changes(request, page)
    answer = _answer(request, page, changes)
    answer["rows"] = render_rows(changes.targets, access.project, Level.of(request))
    if "here" in request.GET:
        presence.report(document, language, request.user, _position(request, page))
    if "status" in request.GET or "progress" in request.GET:
        status = status_of(access, document, language)
        answer["progress"] = render_to_string("workbench/_progress.html", status)
        if "status" in request.GET:
            answer["notices"] = render_to_string("workbench/_notices.html", status, request)
            answer["hasModel"] = status["has_neural_model"]
            answer["unread"] = comments.unread_count(request.user)
    return JsonResponse(answer)


def socket(request: Request, pk: int, language: str) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.find_language(language)
    return page_sockets.accept(request, document.pk)


class NothingNew(MiddlewareMixin):
    """Says so without looking the login up again, which would be most of the request's cost.

    No text is sent this way: a page whose rows have changed goes on to the view.
    """

    def process_view(self, request: HttpRequest, view: Any, _: Any, place: Any) -> Any:
        if view is not updates or request.GET.keys() - {"seen", "open"}:
            return None
        page = _pages.get((request.session.session_key, place["pk"], place["language"]))
        if page is None or time.monotonic() > page.checked_at + TRUSTED_FOR:
            return None
        changes = _changes(request, page)
        if changes.ids or changes.gone:
            return None
        return JsonResponse(_answer(request, page, changes))


def seen_in(request: HttpRequest) -> dict[int, int]:
    pairs = (item.partition(":") for item in request.GET.get("seen", "").split(",")[:MOST_WATCHED])
    return {number(target): number(version) for target, _, version in pairs if target}


def shown_visitor(other: presence.Visitor, language: str) -> dict[str, Any]:
    return {
        "name": other.name,
        "language": language_name(other.language),
        "position": other.position,
        "isHere": other.language == language,
    }


def _changes(request: HttpRequest, page: _Page) -> listing.Changes:
    position = _position(request, page)
    return listing.changed_since(page.document, page.language, seen_in(request), position)


def _position(request: HttpRequest, page: _Page) -> int:
    return min(number(request.GET.get("open")), page.document.segment_count)


def _answer(request: HttpRequest, page: _Page, changes: listing.Changes) -> dict[str, Any]:
    others = presence.others_near(page.document, page.user, _position(request, page))
    return {
        "rows": [],
        "gone": changes.gone,
        "edition": changes.edition,
        "stamp": changes.stamp,
        "showsEveryone": len(others) < presence.MOST_SHOWN,
        "people": [shown_visitor(other, page.language) for other in others],
    }
