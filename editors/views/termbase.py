"""Browsing, editing, importing and exporting a project's termbase."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.concepts import STATUSES, ConceptForm
from editors.forms.uploads import TermbaseForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.downloads import attachment
from translation.formats.termbases import KINDS, write_termbase
from translation.models import Concept
from translation.models.upload import UploadKind
from translation.services.resources import termbase

CONCEPTS_A_PAGE = 50


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, form = access.project, TermbaseForm(request)
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        files, options = form.cleaned_data["file"], form.read_options()
        uploading.submit(request, project, UploadKind.TERMBASE, files, options)
        return redirect("termbase", pk)
    languages = [project.source_language, *project.target_languages]
    query, status = request.GET.get("q", ""), request.GET.get("status", "")
    concepts = termbase.search_concepts(project, query, status)
    shown = Paginator(concepts, CONCEPTS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "access": access,
        "project": project,
        "form": form,
        "languages": languages,
        "statuses": STATUSES,
        "query": query,
        "status": status,
        "page": shown,
        "rows": [(row, list(map(termbase.as_concept(row).terms_in, languages))) for row in shown],
    }
    return render(request, "termbase/page.html", context)


def edit(request: Request, pk: int, concept: int | None = None) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    project, row = access.project, None if concept is None else access.find(Concept, concept)
    form = ConceptForm(request, project, termbase.as_concept(row) if row else None)
    if form.is_valid():
        with form.reporting_errors():
            termbase.save_concept(project, form.cleaned_data["definition"], form.terms(), row)
            messages.success(request, "The concept was saved. Untouched drafts will follow.")
            return redirect("termbase", pk)
    context = {"access": access, "project": project, "form": form, "concept": row}
    return render(request, "termbase/concept.html", context)


@require_POST
def delete(request: Request, pk: int, concept: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    termbase.delete_concept(access.find(Concept, concept))
    messages.success(request, "The concept was deleted.")
    return redirect("termbase", pk)


def download(request: Request, pk: int) -> HttpResponseBase:
    project = permissions.project_access(request.user, pk).project
    kind = request.GET.get("kind", "tbx")
    with errors_as_messages(request):
        data = write_termbase(termbase.termbase_of(project).concepts, kind, project.source_language)
        return attachment(f"{project.name} terms{KINDS[kind]}", [data])
    return redirect("termbase", pk)
