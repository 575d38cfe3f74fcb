"""The workbench's list of segments: its first screen, further pages, and live updates."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from editors.http import Request, number
from editors.rows import render_row
from translation import permissions
from translation.models import Document, Target
from translation.services import listing
from translation.services.activity import activity_of
from translation.services.progress import progress_by

MOST_WATCHED = 120


def page(request: Request, pk: int, language: str) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    targets = _filtered(request, document, access.find_language(language))
    at = min(number(request.GET.get("at")), document.segment_count)
    window = listing.window_from(targets, at - 3)
    context = _status(access, document, language) | {
        "window": window,
        "rows": [render_row(target, access.project) for target in window.targets],
        "at": at,
        "filters": [(name, label) for name, (label, _) in listing.FILTERS.items()],
        "can_revise": language in access.languages,
    }
    return render(request, "workbench/page.html", context)


def rows(request: Request, pk: int, language: str) -> JsonResponse:
    access, document = permissions.document_access(request.user, pk)
    targets = _filtered(request, document, access.find_language(language))
    if "before" in request.GET:
        window = listing.window_before(targets, number(request.GET["before"]))
        more = window.more_before
    else:
        window = listing.window_from(targets, number(request.GET.get("after")) + 1)
        more = window.more_after
    html = [render_row(target, access.project) for target in window.targets]
    return JsonResponse({"rows": html, "more": more})


def updates(request: Request, pk: int, language: str) -> JsonResponse:
    """`seen` lists the rows on screen as id:version; those that have changed come back."""
    access, document = permissions.document_access(request.user, pk)
    targets = listing.targets_of(document, access.find_language(language))
    pairs = (item.partition(":") for item in request.GET.get("seen", "").split(",")[:MOST_WATCHED])
    seen = {number(target): number(version) for target, _, version in pairs}
    changed = listing.changed_since(targets, seen)
    answer: dict[str, Any] = {"rows": [render_row(target, access.project) for target in changed]}
    if "status" in request.GET:
        status = _status(access, document, language)
        for part in ("progress", "notices"):
            answer[part] = render_to_string(f"workbench/_{part}.html", status)
    return JsonResponse(answer)


def _filtered(request: Request, document: Document, language: str) -> QuerySet[Target]:
    show, text = request.GET.get("show", ""), request.GET.get("q", "")
    return listing.targets_of(document, language, show, text)


def _status(access: permissions.Access, document: Document, language: str) -> dict[str, Any]:
    return {
        "access": access,
        "project": access.project,
        "document": document,
        "language": language,
        "progress": progress_by(document.targets.filter(language=language), "language")[language],
        "activity": activity_of(access.project),
    }
