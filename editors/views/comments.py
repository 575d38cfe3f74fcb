"""Comments on the open segment, and the inbox. Any member may comment."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from editors.forms.editing import CommentForm, ResolveForm, read_json
from editors.http import Request
from editors.views.segments import action
from translation.models import Target
from translation.permissions import Access
from translation.services.people.notifications import address_of
from translation.services.revising import comments

PAGE = 50


@action
def add(request: Request, access: Access, target: Target) -> dict[str, Any]:
    sent = read_json(request, CommentForm)
    comments.add_comment(target, request.user, sent["text"], all_languages=sent["all_languages"])
    return {}


@action
def resolve(request: Request, access: Access, target: Target) -> dict[str, Any]:
    sent = read_json(request, ResolveForm)
    comments.set_resolved(target, request.user, sent["number"], sent["resolved"])
    return {}


@action
def mark_read(request: Request, access: Access, target: Target) -> dict[str, Any]:
    comments.mark_read(request.user, target)
    return {}


def inbox(request: Request) -> HttpResponse:
    if request.method == "POST":
        comments.mark_read(request.user)
        return redirect("inbox")
    notifications = comments.inbox_of(request.user).select_related(
        "project", "comment__author", "comment__segment__document__project"
    )
    page = Paginator(notifications, PAGE).get_page(request.GET.get("page"))
    return render(request, "workbench/inbox.html", {"page": page})


def open_notification(request: Request, pk: int) -> HttpResponse:
    own = comments.inbox_of(request.user).filter(pk=pk)
    own.update(is_read=True)
    notification = own.first()
    return redirect(address_of(notification) if notification else "inbox")
