"""Adding dictionaries to a project, and looking words up in them."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from editors import uploading
from editors.forms.uploads import DictionaryForm
from editors.http import Request, errors_as_messages, report_deletion
from translation import permissions
from translation.models import Job, Project
from translation.models.dictionary import Dictionary
from translation.models.upload import UploadKind
from translation.services.resources import dictionaries, free_dictionaries


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, form = access.project, DictionaryForm(request, access.project)
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        with form.reporting_errors():
            _upload(request, project, form)
            return redirect("dictionaries", pk)
    stored, query = dictionaries.usable_dictionaries(project), request.GET.get("q", "").strip()
    pairs = dict.fromkeys((each.source_language, each.target_language) for each in stored)
    answers = [
        (source, target, answer)
        for source, target in pairs
        if (answer := dictionaries.look_up(project, target, query, source)).matches or answer.idioms
    ]
    context = {
        "access": access,
        "project": project,
        "form": form,
        "dictionaries": stored,
        "query": query,
        "answers": answers,
    }
    return render(request, "dictionaries/page.html", context | _freedict(project))


def install(request: Request, pk: int) -> HttpResponse:
    """POST starts installing FreeDict's dictionaries, and GET follows the job."""
    project = permissions.managed_project(request.user, pk).project
    if request.method == "POST":
        with errors_as_messages(request):
            free_dictionaries.request_dictionaries(project)
        return redirect("dictionaries", pk)
    if (context := _freedict(project))["is_installing"]:
        return render(request, "dictionaries/_freedict.html", context)
    return HttpResponseClientRefresh()


@require_POST
def delete(request: Request, pk: int, dictionary: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    found = access.find(Dictionary, dictionary)
    report_deletion(request, found.name, dictionaries.delete_dictionary(found, request.user))
    return redirect("dictionaries", pk)


def _freedict(project: Project) -> dict[str, Any]:
    job = free_dictionaries.last_job(project)
    return {
        "project": project,
        "job": job,
        "is_installing": job and job.state in Job.OPEN,
        "lacking": free_dictionaries.languages_without_dictionary(project),
    }


def _upload(request: Request, project: Project, form: DictionaryForm) -> None:
    pair = {side: form.cleaned_data[side] for side in ("source_language", "target_language")}
    dictionaries.check_pair(project, **pair)
    files, options = form.cleaned_data["uploads"], form.read_options()
    uploading.submit(request, project, UploadKind.DICTIONARY, files, options, **pair)
