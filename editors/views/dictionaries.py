"""Adding dictionaries to a project, and looking words up in them."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.uploads import DictionaryForm
from editors.http import Request
from translation import permissions
from translation.models import Project
from translation.models.dictionary import Dictionary
from translation.models.upload import UploadKind
from translation.services.resources import dictionaries


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, form = access.project, DictionaryForm(request, access.project)
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        with form.reporting_errors():
            _upload(request, project, form)
            return redirect("dictionaries", pk)
    stored, query = list(project.dictionaries.all()), request.GET.get("q", "").strip()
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
    return render(request, "dictionaries/page.html", context)


@require_POST
def delete(request: Request, pk: int, dictionary: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    found = access.find(Dictionary, dictionary)
    dictionaries.delete_dictionary(found)
    messages.success(request, f"{found.name} was deleted.")
    return redirect("dictionaries", pk)


def _upload(request: Request, project: Project, form: DictionaryForm) -> None:
    pair = {side: form.cleaned_data[side] for side in ("source_language", "target_language")}
    dictionaries.check_pair(project, **pair)
    files, options = form.cleaned_data["uploads"], form.read_options()
    uploading.submit(request, project, UploadKind.DICTIONARY, files, options, **pair)
