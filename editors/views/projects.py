"""The list of projects, and a project's settings."""

from itertools import islice

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.neural import typed_offers
from editors.forms.projects import ProjectForm, SettingsForm
from editors.http import Request, errors_as_messages
from translation import permissions
from translation.language_names import doubt_about, language_name
from translation.models import Target
from translation.models.deletion import Deletion
from translation.services.managing import libraries, operations, planning, projects
from translation.services.managing.progress import progress_by

ASSIGNMENTS_SHOWN = 12


def index(request: Request) -> HttpResponse:
    visible = list(permissions.visible_projects(request.user))
    active = [project for project in visible if not (project.archived_at or project.is_library)]
    targets = Target.objects.filter(document__project__in=active, document__archived_at=None)
    progress = progress_by(targets, "document__project")
    own = planning.open_work(planning.own_assignments(request.user))
    work = list(islice(own, ASSIGNMENTS_SHOWN + 1))
    context = {
        "rows": [(project, progress[project.pk]) for project in active],
        "libraries": [each for each in visible if each.is_library and not each.archived_at],
        "archived": [project for project in visible if project.archived_at],
        "work": work[:ASSIGNMENTS_SHOWN],
        "has_more_work": len(work) > ASSIGNMENTS_SHOWN,
        "deletions": Deletion.objects.filter(project=None) if request.user.is_admin else [],
    }
    return render(request, "projects/index.html", context)


def create(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    form = ProjectForm(request)
    if form.is_valid():
        with form.reporting_errors():
            project = projects.create_project(**form.cleaned_data)
            given = form.cleaned_data
            _warn_of_doubts(request, [given["source_language"], *given["target_languages"]])
            return redirect(project)
    return render(
        request, "projects/create.html", {"form": form, "offers": typed_offers(request.POST)}
    )


def settings(request: Request, pk: int) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    project = access.project
    form = SettingsForm(request, initial=model_to_dict(project, SettingsForm.base_fields))
    if not request.user.is_admin:
        del form.fields["client"]  # it decides which libraries the project may use
    if form.is_valid():
        with form.reporting_errors():
            libraries.set_client(project, form.cleaned_data.pop("client", project.client))
            projects.change_settings(project, **form.cleaned_data)
            messages.success(request, "The settings were saved.")
            return redirect("project-settings", pk)
    deletions = permissions.visible_deletions(access)
    context = {"access": access, "project": project, "form": form, "deletions": deletions}
    return render(request, "projects/settings.html", context)


@require_POST
def add_language(request: Request, pk: int) -> HttpResponse:
    project = permissions.managed_project(request.user, pk).project
    with errors_as_messages(request):
        label = request.POST.get("language", "")
        if operations.is_long(list(project.documents.all()), 1):
            operations.start_adding_language(request.user, project, label)
        else:
            language = projects.add_language(project, label)
            messages.success(request, f"{language_name(language)} was added.")
        _warn_of_doubts(request, [label])
    return redirect(project)


@require_POST
def archive(request: Request, pk: int) -> HttpResponse:
    project = permissions.managed_project(request.user, pk).project
    planning.archive_project(project, "archived" in request.POST)
    return redirect("projects" if project.archived_at else project)


def _warn_of_doubts(request: Request, labels: list[str]) -> None:
    for doubt in filter(None, map(doubt_about, labels)):
        messages.warning(request, f"{doubt} A language can be removed under Settings.")
