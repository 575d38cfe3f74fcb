"""The workbench's list of segments: its first screen, and further pages."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render

from editors.http import Request, number
from editors.rows import Level, render_rows
from translation import permissions
from translation.models import Document, State, Target
from translation.models.review import Category, Severity
from translation.services.managing.activity import Activity
from translation.services.managing.progress import progress_in
from translation.services.resources.neural import neural_use
from translation.services.revising import checking, comments, listing
from translation.services.revising.text_rules import is_archived


def page(request: Request, pk: int, language: str) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    targets = filtered(request, document, access.find_language(language))
    by_check = listing.needs_checks(request.GET.get("show", ""))
    unchecked = checking.catch_up(document, language) if by_check else 0
    at = min(number(request.GET.get("at")), document.segment_count)
    window = listing.window_from(targets, listing.rank_at(targets, at) if at else 0)
    level = Level.of(request)
    is_filtered = any(request.GET.get(name) for name in ("show", "q", "by"))
    context = tools_of(request, access, language, not is_archived(document)) | {
        **status_of(access, document, language),
        "window": window,
        "rows": render_rows(window.targets, access.project, level),
        "at": at,
        "filter_groups": listing.FILTER_GROUPS,
        "listed": targets.count() if is_filtered else None,
        "unchecked": unchecked,
    }
    return render(request, "workbench/page.html", context)


def tools_of(
    request: Request, access: permissions.Access, language: str, is_open: bool
) -> dict[str, Any]:
    return {
        "level": Level.of(request).value,
        "error_categories": Category.values,
        "severities": Severity.values,
        "people": comments.people_of(access.project).exclude(pk=request.user.pk),
        "is_archived": not is_open,
        "can_revise": is_open and access.can_revise(language),
        "can_review": is_open and access.can_review(language) and not access.project.skip_review,
    }


def rows(request: Request, pk: int, language: str) -> JsonResponse:
    access, document = permissions.document_access(request.user, pk)
    targets = filtered(request, document, access.find_language(language))
    listed, more = further_rows(request, targets)
    html = render_rows(listed, access.project, Level.of(request))
    return JsonResponse({"rows": html, "more": more})


def further_rows(request: Request, targets: listing.Ranked) -> tuple[list[Target], bool]:
    """The page `before` or `after` a rank, and whether there is more on that side."""
    if passed := [state for state in State if state in request.GET.get("passed", "").split(",")]:
        targets = targets.exclude(state__in=passed)
    if "before" in request.GET:
        window = listing.window_before(targets, number(request.GET["before"]))
        return window.targets, window.more_before
    window = listing.window_from(targets, number(request.GET.get("after")) + 1)
    return window.targets, window.more_after


def filtered(request: Request, document: Document, language: str) -> QuerySet[Target]:
    show, text = request.GET.get("show", ""), request.GET.get("q", "")
    return listing.targets_of(document, language, show, text, number(request.GET.get("by")))


def status_of(access: permissions.Access, document: Document, language: str) -> dict[str, Any]:
    return {
        "access": access,
        "project": access.project,
        "document": document,
        "language": language,
        "has_neural_model": neural_use(access.project, language) is not None,
        "edition": listing.edition_of(document),
        "progress": progress_in(document, language),
        "activity": Activity(access.project),
    }
