"""A project's termbase."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from editors.forms.uploads import TermbaseForm
from editors.http import Request
from translation import permissions
from translation.services import termbase

CONCEPTS_A_PAGE = 100


def page(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, form = access.project, TermbaseForm(request)
    if form.is_bound:
        access.require_manage()
    if form.is_valid():
        with form.reporting_errors():
            count = termbase.upload_termbase(
                project, form.cleaned_data["file"], form.read_options()
            )
            messages.success(request, f"Concepts read: {count:,}.")
            return redirect("termbase", pk)
    languages = [project.source_language, *project.target_languages]
    concepts = project.concepts.prefetch_related("terms")
    shown = Paginator(concepts, CONCEPTS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "access": access,
        "project": project,
        "form": form,
        "languages": languages,
        "page": shown,
        "rows": [
            (concept.definition, [concept.terms_in(language) for language in languages])
            for concept in map(termbase.as_concept, shown)
        ],
    }
    return render(request, "projects/termbase.html", context)
