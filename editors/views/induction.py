"""The training page's section for learning a grammar. Each view answers with the whole section."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from editors.forms.grammars import InductionForm
from editors.http import Request
from editors.views.drafting import admin_access
from engine.errors import InputError
from translation.models import Job, Project
from translation.services.learning import induction
from translation.services.system import jobs

TEMPLATE = "drafting/_induction.html"


def section(project: Project, form: InductionForm | None = None) -> dict[str, Any]:
    grammar = induction.last_learnt(project)
    job = grammar.job if grammar else None
    return {
        "project": project,
        "form": form or InductionForm(project),
        "grammar": grammar,
        "job": job,
        "is_running": job is not None and job.state in Job.OPEN,
    }


def learn(request: Request, pk: int) -> HttpResponse:
    project = admin_access(request, pk).project
    form = InductionForm(project, request.POST if request.method == "POST" else None)
    if form.is_valid():
        given = form.cleaned_data
        try:
            induction.start_induction(
                project, given["language"], given["method"], given["pairs"], given["start"]
            )
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, TEMPLATE, section(project, form))


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    project = admin_access(request, pk).project
    if job := section(project)["job"]:
        jobs.cancel(job)
    return render(request, TEMPLATE, section(project))
