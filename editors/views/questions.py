"""A document's questions, for someone who need know only its source language."""

from operator import attrgetter

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.http import Request, errors_as_messages, number
from translation import permissions
from translation.models.question import Objection
from translation.services.decisions import conflicts, decision_lists, questions
from translation.services.decisions.decision_wording import describe, statement
from translation.services.drafts.drafting import wanted

ANSWERS_SHOWN = 8


def page(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    project, user = access.project, request.user
    shown = questions.of_document(document, user)
    is_cut_short = len(shown) == questions.SHORT_LIST
    given = [
        *decision_lists.answers_by(user, document)[:ANSWERS_SHOWN],
        *document.dont_knows.filter(user=user).order_by("-pk")[:ANSWERS_SHOWN],
        *document.objections.filter(user=user).order_by("-pk")[:ANSWERS_SHOWN],
    ]
    context = {
        "access": access,
        "project": project,
        "document": document,
        "questions": shown,
        "conflicts": conflicts.of_document(document),
        "rulings": decision_lists.overruled_in(document)[:ANSWERS_SHOWN],
        "further": questions.count_open(document, user) - len(shown) if is_cut_short else 0,
        "given": sorted(given, key=attrgetter("created_at"), reverse=True)[:ANSWERS_SHOWN],
        "is_drafting": wanted(project).filter(document=document).exists(),
    }
    return render(request, "decisions/questions.html", context)


@require_POST
def answer(request: Request, pk: int) -> HttpResponse:
    _, document = permissions.document_access(request.user, pk)
    question, value, scope = (request.POST.get(name, "") for name in ("question", "value", "scope"))
    with errors_as_messages(request):
        if decision := questions.answer(document, request.user, question, value or None, scope):
            reach = decision.get_scope_display().lower()
            answered = f"{statement(decision)}, for {reach}."
            if others := decision_lists.opposed(decision):
                outcome = "That ruling stands." if others[0].ruling else "A manager must settle it."
                messages.warning(
                    request, f"{answered} But: {'; '.join(describe(others))}. {outcome}"
                )
            else:
                messages.success(request, f"{answered} The drafts follow.")
        else:
            messages.info(request, "That question is left for the revisors.")
    return redirect("questions", pk)


@require_POST
def ask_again(request: Request, pk: int) -> HttpResponse:
    _, document = permissions.document_access(request.user, pk)
    questions.ask_again(document, request.user, number(request.POST.get("answer")))
    return redirect("questions", pk)


@require_POST
def object_to(request: Request, pk: int) -> HttpResponse:
    _, document = permissions.document_access(request.user, pk)
    question, kind, scope = (request.POST.get(name, "") for name in ("question", "kind", "scope"))
    with errors_as_messages(request):
        objection = questions.object_to(document, request.user, question, kind, scope)
        if objection.kind == Objection.Kind.VARIES:
            messages.info(request, "That question is now asked sentence by sentence.")
        else:
            reach = "this sentence" if objection.segment_id else "this document"
            messages.info(request, f"Nobody is asked that about {reach}. The revisors word it.")
    return redirect("questions", pk)


@require_POST
def withdraw_objection(request: Request, pk: int) -> HttpResponse:
    _, document = permissions.document_access(request.user, pk)
    for own in document.objections.filter(user=request.user, pk=number(request.POST.get("answer"))):
        questions.withdraw_objection(document, own)
    return redirect("questions", pk)
