"""The workbench's list of segments: its first screen, further pages, and live updates."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from editors.http import Request, number
from editors.rows import Level, render_rows
from translation import permissions
from translation.language_names import language_name
from translation.models import Document, State, Target
from translation.services import checking, comments, listing, presence
from translation.services.activity import Activity
from translation.services.progress import progress_in

MOST_WATCHED = 120


def page(request: Request, pk: int, language: str) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    targets = filtered(request, document, access.find_language(language))
    by_check = listing.needs_checks(request.GET.get("show", ""))
    unchecked = checking.catch_up(document, language) if by_check else 0
    at = min(number(request.GET.get("at")), document.segment_count)
    window, level = listing.window_from(targets, at - 3), Level.of(request)
    is_filtered = any(request.GET.get(name) for name in ("show", "q", "by"))
    context = _status(access, document, language) | {
        "window": window,
        "rows": render_rows(window.targets, access.project, level),
        "at": at,
        "level": level.value,
        "filter_groups": listing.FILTER_GROUPS,
        "listed": targets.count() if is_filtered else None,
        "unchecked": unchecked,
        "people": comments.people_of(access.project).exclude(pk=request.user.pk),
        "can_revise": access.can_revise(language),
        "can_review": access.can_review(language) and not access.project.skip_review,
    }
    return render(request, "workbench/page.html", context)


def rows(request: Request, pk: int, language: str) -> JsonResponse:
    access, document = permissions.document_access(request.user, pk)
    targets = filtered(request, document, access.find_language(language))
    if passed := [state for state in State if state in request.GET.get("passed", "").split(",")]:
        targets = targets.exclude(state__in=passed)
    if "before" in request.GET:
        window = listing.window_before(targets, number(request.GET["before"]))
        more = window.more_before
    else:
        window = listing.window_from(targets, number(request.GET.get("after")) + 1)
        more = window.more_after
    html = render_rows(window.targets, access.project, Level.of(request))
    return JsonResponse({"rows": html, "more": more})


def updates(request: Request, pk: int, language: str) -> JsonResponse:
    """`seen` lists the rows on screen as id:version; those that have changed come back.

    `open` is the position of the open segment, and `here` asks for it to be shown to the others.
    `progress` asks for the totals, and `status` for those and the notices.
    """
    access, document = permissions.document_access(request.user, pk)
    pairs = (item.partition(":") for item in request.GET.get("seen", "").split(",")[:MOST_WATCHED])
    seen = {number(target): number(version) for target, _, version in pairs if target}
    position = min(number(request.GET.get("open")), document.segment_count)
    changes = listing.changed_since(document, access.find_language(language), seen, position)
    if "here" in request.GET:
        presence.report(document, language, request.user, position)
    answer: dict[str, Any] = {
        "rows": render_rows(changes.targets, access.project, Level.of(request)),
        "gone": changes.some_are_gone,
        "edition": _edition(document),
        "stamp": changes.stamp,
        "people": _people(request, document, language, position),
    }
    if "status" in request.GET or "progress" in request.GET:
        status = _status(access, document, language)
        answer["progress"] = render_to_string("workbench/_progress.html", status)
        if "status" in request.GET:
            answer["notices"] = render_to_string("workbench/_notices.html", status, request)
            answer["unread"] = comments.unread_count(request.user)
    return JsonResponse(answer)


def filtered(request: Request, document: Document, language: str) -> QuerySet[Target]:
    show, text = request.GET.get("show", ""), request.GET.get("q", "")
    return listing.targets_of(document, language, show, text, number(request.GET.get("by")))


def _edition(document: Document) -> str:
    """Changes when rows must be drawn again although their targets have not changed."""
    return f"{document.segment_count}.{document.project.termbase_version}"


def _people(
    request: Request, document: Document, language: str, position: int
) -> list[dict[str, Any]]:
    return [
        {
            "name": str(other.user),
            "language": language_name(other.language),
            "position": other.position,
            "isHere": other.language == language,
        }
        for other in presence.others_near(document, request.user, position)
    ]


def _status(access: permissions.Access, document: Document, language: str) -> dict[str, Any]:
    return {
        "access": access,
        "project": access.project,
        "document": document,
        "language": language,
        "edition": _edition(document),
        "progress": progress_in(document, language),
        "activity": Activity(access.project),
    }
