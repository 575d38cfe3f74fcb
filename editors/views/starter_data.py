"""The training page's section for public corpora. Each view answers with the whole section."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from editors.forms.starter_data import FetchForm
from editors.http import Request
from editors.views.drafting import admin_access
from engine.errors import InputError
from translation.models import JobState, Project
from translation.services.learning import starter_data
from translation.services.system import jobs

TEMPLATE = "drafting/_starter_data.html"


def section(project: Project, form: FetchForm | None = None) -> dict[str, Any]:
    job = starter_data.last_fetch(project)
    return {"project": project, "form": form or FetchForm(project), "job": job}


def fetch(request: Request, pk: int) -> HttpResponse:
    project = admin_access(request, pk).project
    if request.method != "POST":
        context = section(project)
        if context["job"] and context["job"].state == JobState.DONE:
            return HttpResponseClientRefresh()
        return render(request, TEMPLATE, context)
    form, offered = FetchForm(project, request.POST), None
    if form.is_valid():
        given = form.cleaned_data
        name = request.POST.get("chosen") or given["corpus"]
        try:
            if "list" in request.POST or not name:
                offered = starter_data.on_offer(project, given["language"])
            else:
                starter_data.start_fetch(project, name, given["language"], given["megabytes"])
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, TEMPLATE, section(project, form) | {"offered": offered})


@require_POST
def cancel(request: Request, pk: int) -> HttpResponse:
    project = admin_access(request, pk).project
    if job := starter_data.last_fetch(project):
        jobs.cancel(job)
    return render(request, TEMPLATE, section(project))
