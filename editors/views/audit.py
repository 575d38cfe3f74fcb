"""Who changed rights, resources and settings."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from editors.http import Request
from translation import permissions
from translation.models import Project
from translation.services.system import audit

ENTRIES_A_PAGE = 100


def of_installation(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    return render(request, "system/log.html", _listed(request, None))


def of_project(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    return render(
        request, "projects/log.html", _listed(request, access.project) | {"access": access}
    )


def _listed(request: Request, project: Project | None) -> dict[str, Any]:
    entries = audit.entries(project, request.GET.get("q", ""))
    return {
        "project": project,
        "page": Paginator(entries, ENTRIES_A_PAGE).get_page(request.GET.get("page")),
    }
