"""Browsing, editing, importing and exporting a project's termbase."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors import uploading
from editors.forms.concepts import STATUSES, ConceptForm
from editors.forms.uploads import TermbaseForm
from editors.http import Request, errors_as_messages, report_deletion
from engine.lexicon.termbase import Term
from translation import permissions
from translation.downloads import attachment
from translation.formats.termbases import KINDS, write_termbase
from translation.models import Concept
from translation.models.upload import UploadKind
from translation.services.resources import termbase
from translation.services.revising import term_proposals

CONCEPTS_A_PAGE = 50
PROPOSALS_SHOWN = 10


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
    concepts = termbase.search_concepts(project, query, status, attached=True)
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
        "proposals": [] if query or status else term_proposals.recurring(project)[:PROPOSALS_SHOWN],
        "rows": [_row(row, languages) for row in shown],
    }
    return render(request, "termbase/page.html", context)


def _row(row: Concept, languages: list[str]) -> tuple[Concept, list[list[Term]], list[Term]]:
    """Terms in other languages are shown where the concept has none in the project's source."""
    concept = termbase.as_concept(row)
    columns = list(map(concept.terms_in, languages))
    others = [term for term in concept.terms if all(term not in own for own in columns)]
    return row, columns, [] if columns[0] else others


def edit(request: Request, pk: int, concept: int | None = None) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    project, row = access.project, None if concept is None else access.find(Concept, concept)
    form = ConceptForm(request, project, termbase.as_concept(row) if row else None)
    if form.is_valid():
        with form.reporting_errors():
            definition = form.cleaned_data["definition"].replace("\r\n", "\n")
            notes = form.entered_notes()
            termbase.save_concept(
                project, definition, form.terms(), row, notes=notes, seen=form.seen
            )
            messages.success(request, "The concept was saved. Untouched drafts will follow.")
            return redirect("termbase", pk)
        if row:  # its editor has now been told of any other definition
            form.seen = replace(form.seen, definition=row.definition)
    context = {"access": access, "project": project, "form": form, "concept": row}
    return render(request, "termbase/concept.html", context)


@require_POST
def delete(request: Request, pk: int, concept: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    deletion = termbase.delete_concept(access.find(Concept, concept), request.user)
    report_deletion(request, "The concept", deletion)
    return redirect("termbase", pk)


@require_POST
def answer_proposal(request: Request, pk: int) -> HttpResponse:
    project = permissions.managed_project(request.user, pk).project
    with errors_as_messages(request):
        proposal = term_proposals.recurring_proposal(project, request.POST.get("proposal", ""))
        if "keep" in request.POST:
            term_proposals.keep(project, proposal)
            kept = proposal.correction.source
            messages.success(request, f"“{kept}” is in the termbase. Untouched drafts will follow.")
        else:
            term_proposals.close(proposal)
    return redirect("termbase", pk)


def download(request: Request, pk: int) -> HttpResponseBase:
    project = permissions.project_access(request.user, pk).project
    kind = request.GET.get("kind", "tbx")
    with errors_as_messages(request):
        data = write_termbase(
            termbase.load_termbase(project).concepts, kind, project.source_language
        )
        return attachment(f"{project.name} terms{KINDS[kind]}", [data])
    return redirect("termbase", pk)
