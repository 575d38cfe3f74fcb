"""A project's repository and webhooks, and the address that its host calls after a push."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from editors.forms.repositories import RepositoryForm, WebhookForm
from editors.http import Request, errors_as_messages, number
from translation import permissions
from translation.git import hosts, signatures
from translation.models import Job, JobKind, Project
from translation.models.repository import Repository
from translation.services.repositories import connection, proposals, pulling, webhooks
from translation.services.system.secrets import unsealed

CLASHES_SHOWN, DELIVERIES_SHOWN = 50, 5


@never_cache
def page(request: Request, pk: int) -> HttpResponse:
    """Managers see it, and choose files. Only admins name addresses."""
    access = permissions.managed_project(request.user, pk)
    project, repository = access.project, connection.repository_of(access.project)
    if request.method == "POST":
        permissions.require_admin(request.user)
    form = RepositoryForm(request, initial=model_to_dict(repository) if repository else {})
    webhook_form, secrets = WebhookForm(request), {}
    if form.is_valid():
        with form.reporting_errors():
            connection.connect(project, request.user, **form.cleaned_data)
            return redirect("repository", pk)
    if webhook_form.is_valid():
        with webhook_form.reporting_errors():
            secrets["webhook"] = webhooks.add_webhook(project, **webhook_form.cleaned_data)[1]
    if repository and "renew" in request.POST:
        secrets["host"] = connection.renew_secret(repository)
    context = {
        "access": access,
        "project": project,
        "form": form,
        "webhook_form": webhook_form,
        "secrets": secrets,
        "hook": request.build_absolute_uri(reverse("repository-hook", args=[pk])),
        "webhooks": [
            (each, each.deliveries.all()[:DELIVERIES_SHOWN]) for each in project.webhooks.all()
        ],
    }
    return render(request, "repositories/page.html", context | _state(project, repository))


@require_POST
def act(request: Request, pk: int) -> HttpResponse:
    """Syncs, after following the ticked files or dropping one."""
    project = permissions.managed_project(request.user, pk).project
    if repository := connection.repository_of(project):
        given = request.POST
        with errors_as_messages(request):
            for file in repository.files.filter(pk=number(given.get("drop"))):
                connection.untrack(file)
            masks = {path: given.get(f"mask:{path}", "").strip() for path in given.getlist("paths")}
            if other := given.get("path", "").strip():
                masks[other] = given.get("mask", "").strip()
            connection.track(repository, masks)
    return redirect("repository", pk)


@require_POST
def remove(request: Request, pk: int) -> HttpResponse:
    """Removes the webhook that is named, or else the connection."""
    project = permissions.trained_project(request.user, pk).project
    if "webhook" in request.POST:
        webhooks.remove_webhook(
            get_object_or_404(project.webhooks, pk=number(request.POST["webhook"]))
        )
    elif repository := connection.repository_of(project):
        connection.disconnect(repository)
    return redirect("repository", pk)


@csrf_exempt
@login_not_required
@require_POST
def hook(request: HttpRequest, project: int) -> HttpResponse:
    """Answers alike for a wrong signature and for a project that has no repository."""
    repository = Repository.objects.filter(project=project).select_related("project").first()
    secret = unsealed(repository.encrypted_secret) if repository else ""
    if not (repository and signatures.is_signed(request.headers, request.body, secret)):
        return HttpResponse("The signature is wrong.", "text/plain", status=403)
    branch = hosts.pushed_branch(request.POST.get("payload") or request.body)
    if not branch or branch not in (repository.branch or branch, repository.own_branch):
        return HttpResponse("Nothing to do.", "text/plain")
    connection.request_sync(repository)
    return HttpResponse("A sync is queued.", "text/plain", status=202)


def _state(project: Project, repository: Repository | None) -> dict[str, Any]:
    return {
        "repository": repository,
        "followed": repository and repository.files.defer("taken", "written"),
        "ticked": _ticked(repository) if repository else [],
        "job": project.jobs.filter(kind=JobKind.SYNC, state__in=Job.OPEN).first(),
        "clashes": pulling.clashes_in(project)[:CLASHES_SHOWN],
    }


def _ticked(repository: Repository) -> list[str]:
    """At first the string files, or the docs where there are none. Later, nothing."""
    found = [] if repository.files.exists() else [path for path, _ in repository.proposed]
    return [path for path in found if not proposals.is_prose(path)] or found
