"""A project's own page: the matrix, and the segments behind its figures."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from editors.forms.planning import BulkForm, CriteriaForm
from editors.http import Request, errors_as_messages
from editors.matrix import render_bar, render_cells
from engine.errors import InputError
from translation import permissions
from translation.downloads import attachment
from translation.models import Project, User
from translation.models.project import Step
from translation.services.decisions import questions
from translation.services.drafts import engine_backlog
from translation.services.files import trees
from translation.services.managing import analysis, dashboard, drill_down, operations, planning
from translation.services.managing.activity import Activity
from translation.services.managing.progress import FURTHEST_FIRST

DOCUMENTS_A_PAGE = 50
SEGMENTS_A_PAGE = 50


def overview(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, view = access.project, request.GET.get("view", "")
    if project.is_library:
        return redirect("termbase", pk)
    languages = (
        project.target_languages
        if "all" in request.GET
        else access.languages or project.target_languages
    )
    rows = dashboard.rows_of(project, archived=view == "archived", languages=languages)
    shown = dashboard.narrowed(rows, view, request.GET.get("q", "").strip(), request.user)
    page = Paginator(shown, DOCUMENTS_A_PAGE).get_page(request.GET.get("page"))
    totals = [] if view == "archived" else dashboard.totals(rows)
    activity = Activity(project)
    segments, own = reverse("segments", args=[pk]), access.languages
    context = {
        "access": access,
        "project": project,
        "activity": activity,
        "languages": languages,
        "is_busy": activity.is_busy or engine_backlog.outstanding(project).waiting,
        "has_documents": rows or project.documents.exists(),
        "has_several": len(rows) > 1,
        "totals": [
            (cell, render_bar(cell.progress, f"{segments}?language={cell.language}&show="))
            for cell in totals
        ],
        "sum": dashboard.summed("", totals),
        "views": [(name, label) for name, (label, _) in dashboard.VIEWS.items()],
        "page": page,
        "rows": [
            (row.document, any(cell.blocked for cell in row.cells), render_cells(row, own))
            for row in page
        ],
        "states": FURTHEST_FIRST,
    }
    if "HX-Request" in request.headers:
        return render(request, "projects/_progress.html", context)
    refused = QueryDict(request.session.pop("refused", ""))
    context |= {
        "bulk": BulkForm(request, project, refused.dict()),
        "ticked": refused.getlist("documents"),
    }
    return render(request, "projects/overview.html", context)


def advice(request: Request, pk: int) -> HttpResponse:
    """Fetched after the page, since it weighs every open question of the project."""
    project = permissions.project_access(request.user, pk).project
    order = [(code, edits) for code, edits in questions.language_order(project) if round(edits)]
    return render(request, "projects/_advice.html", {"project": project, "order": order})


@require_POST
def act_on_documents(request: Request, pk: int) -> HttpResponseBase:
    project = permissions.managed_project(request.user, pk).project
    form = BulkForm(request, project)
    if form.is_valid() and request.POST.get("action", "assign") == "assign":
        _assign(project, request.user, form)
    if form.errors:  # the page comes back as it was filled in
        messages.error(request, " ".join(str(errors[0]) for errors in form.errors.values()))
        request.session["refused"] = request.POST.urlencode()
    elif request.POST.get("action") == "analyse":
        analysis.request_analysis(project, form.cleaned_data["documents"])
        return redirect("analysis", pk)
    elif request.POST.get("action") == "export":
        with errors_as_messages(request):
            languages = (
                [code] if (code := form.cleaned_data["language"]) else project.target_languages
            )
            chosen = list(form.cleaned_data["documents"])
            if not operations.is_long(chosen, len(languages)):
                name, data = trees.export_tree(project, chosen, languages)
                return attachment(name, [data])
            operations.start_tree_export(request.user, project, chosen, languages)
    elif (action := request.POST.get("action")) in ("archive", "restore"):
        planning.archive_documents(form.cleaned_data["documents"], action == "archive")
        done = "Archived. Choose “Archived” to see them." if action == "archive" else "Restored."
        messages.success(request, done)
    return redirect(f"{project.get_absolute_url()}?{request.GET.urlencode()}".rstrip("?"))


def segments(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    form = CriteriaForm(request.GET, access.project)
    criteria = form.criteria()
    targets = drill_down.targets_behind(access.project, criteria).select_related(
        "segment", "document"
    )
    ordered = targets.defer("reading").order_by("-document_id", "position", "language")
    context = {
        "access": access,
        "project": access.project,
        "form": form,
        "criteria": criteria,
        "band": dict(analysis.Band.choices).get(criteria.band),
        "page": Paginator(ordered, SEGMENTS_A_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "projects/segments.html", context)


def _assign(project: Project, user: User, form: BulkForm) -> None:
    language, documents = form.cleaned_data["language"], form.cleaned_data["documents"]
    with form.reporting_errors():
        if not form.changes():
            raise InputError("Choose an assignee or a due date.")
        languages = [language] if language else project.target_languages
        step = form.cleaned_data["step"] or Step.REVISION
        planning.assign(project, documents, languages, step=step, by=user, **form.changes())
