"""The plan for a document, and one's own work."""

from collections import defaultdict

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.planning import AssignmentForm, InstructionsForm, RangeForm, steps_of
from editors.http import Request, number
from translation import permissions
from translation.models import Document
from translation.models.project import Assignment
from translation.services.decisions import questions
from translation.services.managing import planning
from translation.services.managing.expected_effort import expected_effort
from translation.services.people import notifications


def my_work(request: Request) -> HttpResponse:
    notifications.mark_seen(request.user, request.path)
    work = list(planning.open_work(planning.own_assignments(request.user)))
    return render(request, "projects/my_work.html", {"work": work})


def team_work(request: Request) -> HttpResponse:
    by_person = defaultdict(list)
    for work in planning.team_work(request.user):
        by_person[work.assignment.assignee].append(work)
    people = [
        (person, work, sum(each.words_left for each in work)) for person, work in by_person.items()
    ]
    people.sort(key=lambda row: (row[0] is None, str(row[0]).casefold()))
    return render(request, "projects/team_work.html", {"people": people})


def plan(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_manage()
    project, forms = access.project, _forms(request, document)
    sent = [form for own in forms.values() for form in own if form.is_bound]
    brief = InstructionsForm(request, initial={"instructions": document.instructions})
    if sent and not brief.errors and all(form.is_valid() for form in sent):
        with transaction.atomic():
            if brief.is_bound:
                planning.set_instructions(document, brief.cleaned_data["instructions"], access.user)
            for form in filter(AssignmentForm.has_changed, sent):
                language, step = form.present.language, form.present.step
                planning.assign(
                    project, [document], [language], step=step, by=access.user, **form.cleaned_data
                )
        messages.success(request, "The plan was saved, and those whom it concerns were told.")
        return redirect(project)
    range_form = RangeForm(request, document)
    if range_form.is_valid():
        with range_form.reporting_errors():
            given = dict(range_form.cleaned_data)
            language, part = given.pop("language"), (given.pop("first"), given.pop("last"))
            planning.assign(project, [document], [language], part=part, by=access.user, **given)
            return redirect("plan", pk)
    order = dict(questions.language_order(project, document))
    expected = expected_effort(document)
    ranges = document.assignments.exclude(first=0).order_by("language", "-step", "first")
    context = {
        "project": project,
        "document": document,
        "steps": steps_of(project),
        "rows": [(code, own, expected[code], order.get(code, 0)) for code, own in forms.items()],
        "ranges": ranges.select_related("assignee"),
        "brief": brief,
        "range_form": range_form,
    }
    return render(request, "projects/plan.html", context)


@require_POST
def remove_range(request: Request, pk: int) -> HttpResponse:
    access, document = permissions.document_access(request.user, pk)
    access.require_manage()
    if found := document.assignments.filter(pk=number(request.POST.get("range"))).first():
        planning.unassign(found, request.user)
    return redirect("plan", pk)


def _forms(request: Request, document: Document) -> dict[str, list[AssignmentForm]]:
    present = {(each.language, each.step): each for each in document.assignments.filter(first=0)}

    def form(language: str, step: str) -> AssignmentForm:
        blank = Assignment(document=document, language=language, step=step)
        return AssignmentForm(request, present.get((language, step), blank))

    steps, languages = steps_of(document.project), document.project.target_languages
    return {language: [form(language, step) for step, _ in steps] for language in languages}
