"""What the workbench does with the open segment."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from editors.forms.editing import ChoiceForm, PrefixForm, SaveForm, read_json
from editors.http import Request
from editors.rows import render_row
from engine.errors import InputError
from translation import permissions
from translation.models import Target
from translation.services import choices, editing

REVISIONS_SHOWN = 12


def _action(act: Callable[[Request, Target], dict[str, Any]]) -> Callable[..., HttpResponse]:
    """A revisor's request about one target, answered in JSON."""

    @wraps(act)
    def view(request: Request, pk: int) -> HttpResponse:
        access, target = permissions.target_access(request.user, pk)
        access.require_revise(target.language)
        try:
            return JsonResponse(act(request, target))
        except editing.Conflict as conflict:
            row = render_row(conflict.target, access.project)
            return JsonResponse({"error": str(conflict), "row": row}, status=409)
        except InputError as error:
            return JsonResponse({"error": str(error)}, status=422)

    return require_POST(view)


@_action
def save(request: Request, target: Target) -> dict[str, Any]:
    sent = read_json(request, SaveForm)
    saved = editing.save_text(
        target, request.user, sent["text"], sent["version"], confirm=sent["confirm"]
    )
    return {"row": render_row(saved, target.document.project)}


@_action
def pick(request: Request, target: Target) -> dict[str, Any]:
    sent = read_json(request, ChoiceForm)
    span = (sent["start"], sent["end"])
    picked = editing.pick(target, request.user, sent["text"], span, sent["option"])
    return {"row": render_row(picked, target.document.project)}


@_action
def options(request: Request, target: Target) -> dict[str, Any]:
    sent = read_json(request, ChoiceForm)
    menu = choices.menu(target, sent["text"], (sent["start"], sent["end"]))
    return {"menu": render_to_string("workbench/_menu.html", {"menu": menu, "target": target})}


@_action
def complete(request: Request, target: Target) -> dict[str, Any]:
    return {"completion": choices.complete(target, read_json(request, PrefixForm)["text"])}


def details(request: Request, pk: int) -> HttpResponse:
    access, target = permissions.target_access(request.user, pk)
    order = access.project.target_languages
    others = target.segment.targets.exclude(pk=target.pk).defer("reading")
    context = {
        "target": target,
        "others": sorted(others, key=lambda other: order.index(other.language)),
        "revisions": target.revisions.select_related("author")[:REVISIONS_SHOWN],
    }
    return render(request, "workbench/_details.html", context)
