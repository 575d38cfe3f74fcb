"""The workbench for all of a project's documents in one list."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from editors.http import Request, number
from editors.rows import Level, render_rows
from editors.views import workbench
from editors.views.updates import seen_in, shown_visitor
from translation import permissions
from translation.models import Project, Target
from translation.services.managing.activity import Activity
from translation.services.managing.progress import progress_by
from translation.services.resources.neural import neural_use
from translation.services.revising import comments, listing, presence, project_listing


def page(request: Request, pk: int, language: str) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, at = access.project, number(request.GET.get("at"))
    targets = _filtered(request, project, access.find_language(language))
    window = listing.window_from(targets, listing.lead_in(targets, at))
    is_filtered = any(request.GET.get(name) for name in ("show", "q"))
    context = workbench.tools_of(request, access, language, not project.archived_at) | {
        **_status(access, language),
        "window": window,
        "rows": _render(request, project, window.targets),
        "at": at,
        "filter_groups": project_listing.FILTER_GROUPS,
        "listed": targets.count() if is_filtered else None,
        "edition": project_listing.edition_of(project),
    }
    return render(request, "workbench/page.html", context)


def rows(request: Request, pk: int, language: str) -> JsonResponse:
    access = permissions.project_access(request.user, pk)
    targets = _filtered(request, access.project, access.find_language(language))
    listed, more = workbench.further_rows(request, targets)
    return JsonResponse({"rows": _render(request, access.project, listed), "more": more})


def updates(request: Request, pk: int, language: str) -> JsonResponse:
    """As for one document, but `open` is a place. Those in the open one's document are shown."""
    access = permissions.project_access(request.user, pk)
    project, place = access.project, number(request.GET.get("open"))
    changes = project_listing.changed_since(
        project, access.find_language(language), seen_in(request), place
    )
    answer: dict[str, Any] = {
        "rows": _render(request, project, changes.targets, is_listed=False),
        "gone": changes.gone,
        "edition": changes.edition,
        "stamp": changes.stamp,
        "people": [],
    }
    document, position = project_listing.locate(project, place)
    if document:
        if "here" in request.GET:
            presence.report(document, language, request.user, position)
        answer["people"] = [
            shown_visitor(other, language)
            | {"place": project_listing.place_of(document.pk, other.position)}
            for other in presence.others_near(document, request.user.pk, position)
        ]
    if "status" in request.GET or "progress" in request.GET:
        status = _status(access, language)
        answer["progress"] = render_to_string("workbench/_progress.html", status)
        answer["notices"] = render_to_string("workbench/_notices.html", status, request)
        answer["hasModel"] = status["has_neural_model"]
        answer["unread"] = comments.unread_count(request.user)
    return JsonResponse(answer)


def _filtered(request: Request, project: Project, language: str) -> listing.Ranked:
    show, text = request.GET.get("show", ""), request.GET.get("q", "")
    return project_listing.targets_of(project, language, show, text)


def _render(
    request: Request, project: Project, targets: Sequence[Target], is_listed: bool = True
) -> list[str]:
    """A listed row says which document it is in, and the first of each has the path above it."""
    rendered = []
    for _, group in groupby(targets, lambda target: target.document_id):
        own = list(group)
        for target in own if is_listed else ():
            vars(target).update(is_across=True, is_first=target is own[0])
        rendered += render_rows(own, project, Level.of(request))
    return rendered


def _status(access: permissions.Access, language: str) -> dict[str, Any]:
    targets = project_listing.all_targets(access.project, language)
    return {
        "access": access,
        "project": access.project,
        "language": language,
        "has_neural_model": neural_use(access.project, language) is not None,
        "progress": progress_by(targets, "language")[language],
        "activity": Activity(access.project),
    }
