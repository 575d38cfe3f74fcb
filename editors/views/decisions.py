"""Looking through decisions and conflicts, and undoing, widening and settling them."""

from collections.abc import Callable
from functools import wraps

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from editors.http import Request, errors_as_messages, go_back
from translation import permissions
from translation.models import Decision, Document
from translation.permissions import Access
from translation.services.decisions import conflicts, deciding, decision_lists
from translation.services.decisions.decision_wording import statement
from translation.services.drafts import propagation

PAGE = 50


def of_project(request: Request, pk: int) -> HttpResponse:
    return _list(request, permissions.project_access(request.user, pk), None)


def of_document(request: Request, pk: int) -> HttpResponse:
    return _list(request, *permissions.document_access(request.user, pk))


def panel(request: Request, pk: int) -> HttpResponse:
    access, target = permissions.target_access(request.user, pk)
    propagation.request_choice_points(access.project, target)
    context = {"access": access, "target": target, "panel": decision_lists.panel(target)}
    return render(request, "decisions/panel.html", context)


def _action(act: Callable[[Request, Access, Decision], str]) -> Callable[..., HttpResponse]:
    """Does something to a decision, says so, and goes back to where the button was."""

    @wraps(act)
    def view(request: Request, pk: int, decision: int) -> HttpResponse:
        access = permissions.project_access(request.user, pk)
        with errors_as_messages(request):
            messages.success(request, act(request, access, access.find(Decision, decision)))
        return go_back(request, "decisions", pk)

    return require_POST(view)


@_action
def undo(request: Request, access: Access, decision: Decision) -> str:
    deciding.undo(access, decision)
    return f"Undone: {statement(decision)}."


@_action
def rescope(request: Request, access: Access, decision: Decision) -> str:
    changed = deciding.rescope(access, decision, request.POST.get("scope", ""))
    return f"{statement(changed)} now holds for {changed.get_scope_display().lower()}."


@_action
def settle(request: Request, access: Access, decision: Decision) -> str:
    return f"Settled: {statement(deciding.settle(access, decision))}."


def _list(request: Request, access: Access, document: Document | None) -> HttpResponse:
    project, view = access.project, request.GET.get("show", "")
    view = view if view in decision_lists.VIEWS else "stated"
    found = decision_lists.listed(project, document, view, request.GET.get("q", ""))
    context = {
        "access": access,
        "project": project,
        "document": document,
        "conflicts": conflicts.of_document(document) if document else conflicts.of_project(project),
        "views": decision_lists.VIEWS,
        "view": view,
        "decisions": Paginator(found, PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "decisions/list.html", context)
