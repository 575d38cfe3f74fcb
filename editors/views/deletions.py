"""Removing a language or a project, and restoring whatever was deleted."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.http import Request, errors_as_messages, go_back, report_deletion
from translation import permissions
from translation.language_names import language_name
from translation.services.managing import operations, projects, restoring
from translation.services.system import trash


def remove_language(request: Request, pk: int, language: str) -> HttpResponse:
    access = permissions.managed_project(request.user, pk)
    project, name = access.project, language_name(access.find_language(language))
    if request.method != "POST":
        context = {
            "project": project,
            "name": name,
            "contents": projects.contents_of(project, language),
        }
        return render(request, "projects/delete.html", context)
    if operations.is_long(list(project.documents.all()), 1):
        operations.start_removing_language(request.user, project, language)
        return redirect(project)
    with errors_as_messages(request):
        report_deletion(request, name, projects.remove_language(project, language, request.user))
    return redirect("project-settings", pk)


def delete_project(request: Request, pk: int) -> HttpResponse:
    project = permissions.project_access(request.user, pk).project
    permissions.require_admin(request.user)
    if request.method == "POST":
        if operations.is_long(list(project.documents.all()), len(project.target_languages)):
            operations.start_deleting_project(request.user, project)
            return redirect(project)
        with errors_as_messages(request):
            report_deletion(request, project.name, projects.delete_project(project, request.user))
            return redirect("projects")
    context = {"project": project, "contents": projects.contents_of(project)}
    return render(request, "projects/delete.html", context)


@require_POST
def restore(request: Request, pk: int) -> HttpResponse:
    deletion = permissions.find_deletion(request.user, pk)
    if deletion.project and operations.is_long_to_restore(deletion):
        operations.start_restoring(request.user, deletion.project, deletion)
        return redirect(deletion.project)
    with errors_as_messages(request):
        restoring.restore(deletion)
        messages.success(request, f"Restored: {deletion}.")
    return go_back(request, "projects")


@require_POST
def purge(request: Request, pk: int) -> HttpResponse:
    trash.purge(permissions.find_deletion(request.user, pk))
    return go_back(request, "projects")
