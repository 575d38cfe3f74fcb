"""The list of projects, and a project's own page."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.projects import ProjectForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.language_names import language_name
from translation.models import Job, Target
from translation.services import jobs, projects
from translation.services.activity import activity_of
from translation.services.progress import progress_by


def index(request: Request) -> HttpResponse:
    visible = list(permissions.visible_projects(request.user))
    progress = progress_by(
        Target.objects.filter(document__project__in=visible), "document__project"
    )
    rows = [(project, progress[project.pk]) for project in visible]
    return render(request, "projects/index.html", {"rows": rows})


def create(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    form = ProjectForm(request)
    if form.is_valid():
        with form.reporting_errors():
            return redirect(projects.create_project(**form.cleaned_data))
    return render(request, "projects/create.html", {"form": form})


def overview(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    project, languages = access.project, access.project.target_languages
    activity = activity_of(project)
    targets = Target.objects.filter(document__project=project)
    totals, cells = progress_by(targets, "language"), progress_by(targets, "document", "language")
    context = {
        "access": access,
        "project": project,
        "activity": activity,
        "totals": [(language, totals[language]) for language in languages],
        "documents": [
            (document, [(language, cells[document.pk, language]) for language in languages])
            for document in project.documents.all()
        ],
    }
    live = "HX-Request" in request.headers
    return render(request, f"projects/{'_progress' if live else 'overview'}.html", context)


@require_POST
def add_language(request: Request, pk: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_manage()
    with errors_as_messages(request):
        language = projects.add_language(access.project, request.POST.get("language", ""))
        messages.success(request, f"{language_name(language)} was added.")
    return redirect(access.project)


@require_POST
def retry_job(request: Request, pk: int, job: int) -> HttpResponse:
    access = permissions.project_access(request.user, pk)
    access.require_train()
    jobs.retry(access.find(Job, job))
    return redirect(access.project)
