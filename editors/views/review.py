"""Marking errors beside the open segment, and a document's score with its corrections."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from editors.forms.editing import read_json
from editors.forms.review import MarkForm, WithdrawalForm
from editors.highlights import compared
from editors.http import Request, errors_as_messages, go_back, number
from editors.views.segments import action
from engine.text.counted import counted
from translation import permissions
from translation.models import State, Target
from translation.models.review import PENALTIES, Category, Severity
from translation.permissions import Access
from translation.services.managing import quality
from translation.services.people import notifications
from translation.services.revising import comments, error_marks

CORRECTIONS_A_PAGE = 50


def panel(request: Request, pk: int) -> JsonResponse:
    return JsonResponse(_panel(*permissions.target_access(request.user, pk)))


@action
def mark(request: Request, access: Access, target: Target) -> dict[str, Any]:
    access.require_review(target.language)
    error_marks.mark_error(target, access.user, **read_json(request, MarkForm))
    return _panel(access, target)


@action
def withdraw(request: Request, access: Access, target: Target) -> dict[str, Any]:
    access.require_review(target.language)
    if found := target.marks.filter(pk=read_json(request, WithdrawalForm)["number"]).first():
        error_marks.withdraw_mark(found, access.user)
    return _panel(access, target)


def page(request: Request, pk: int, language: str) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_revise(access.find_language(language))
    notifications.mark_seen(access.user, request.path)
    score = quality.score_of(document, language)
    corrections = quality.corrections_in(document, language)
    if not access.can_review(language):
        corrections = [each for each in corrections if each.revised.revisor == access.user]
    shown = Paginator(corrections, CORRECTIONS_A_PAGE).get_page(request.GET.get("page"))
    counts = [
        (category.label, [score.errors[category, severity] for severity in Severity])
        for category in Category
    ]
    context = {
        "access": access,
        "project": access.project,
        "document": document,
        "language": language,
        "can_review": access.can_review(language),
        "score": score,
        "has_unapproved": document.targets.filter(language=language)
        .exclude(state=State.APPROVED)
        .exists(),
        "severities": PENALTIES,
        "counts": [(label, figures) for label, figures in counts if any(figures)],
        "page": shown,
        "rows": [
            (
                target,
                revised,
                compared(revised.text, target.text, target.codes, target.codes),
                comments.thread_of(target),
            )
            for target, revised in shown
        ],
    }
    return render(request, "reports/review.html", context)


def report(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    context = {
        "access": access,
        "project": access.project,
        "severities": Severity.labels,
        "documents": quality.scores_in(access.project),
        "revisors": quality.scores_by_revisor(access.project),
    }
    return render(request, "reports/quality.html", context)


@require_POST
def sample(request: Request, pk: int, language: str) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_review(access.find_language(language))
    with errors_as_messages(request):
        if "approve" in request.POST:
            approved = quality.approve_rest(document, language, access.user)
            messages.success(
                request, f"Approved on the strength of the sample: {counted(approved, 'segment')}."
            )
        else:
            quality.draw_sample(document, language, min(100, number(request.POST.get("percent"))))
    return redirect("review", pk, language)


@require_POST
def answer(request: Request, pk: int) -> HttpResponse:
    access, target = permissions.target_access(request.user, pk)
    access.require_revise(target.language)
    with errors_as_messages(request):
        error_marks.answer_review(target, access.user, request.POST.get("text", ""))
    return go_back(request, "review", target.document_id, target.language)


def _panel(access: Access, target: Target) -> dict[str, Any]:
    revised = error_marks.revised_texts(Target.objects.filter(pk=target.pk)).get(target.pk)
    can_review, marks = access.can_review(target.language), list(target.marks.all())
    if revised is None:
        return {"html": ""}
    is_own, is_changed = revised.revisor == access.user, revised.text != target.text
    is_corrected = marks or (is_changed and target.author != access.user)
    if not (is_corrected if is_own else can_review):
        return {"html": ""}
    codes = (target.codes, target.codes)
    context = {
        "target": target,
        "revised": revised,
        "by_revisor": revised.draft != revised.text
        and compared(revised.draft, revised.text, *codes),
        "in_review": is_changed and compared(revised.text, target.text, *codes),
        "marks": marks,
        "can_review": can_review and not is_own,
        "categories": Category.choices,
        "severities": Severity.choices,
    }
    return {"html": render_to_string("workbench/panel/_review.html", context)}
