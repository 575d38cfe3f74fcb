"""Installing and removing the encoder, from the Models page or a project's."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from editors.http import Request, errors_as_messages, go_back, number
from engine.errors import InputError
from engine.neural.encoder import DEFAULT_ENCODER
from translation import permissions
from translation.models import Job, JobState, Project
from translation.services.resources import encoder, pretrained
from translation.services.system import jobs


def card_context() -> dict[str, Any]:
    stored, job = encoder.installed_encoder(), encoder.last_job()
    return {
        "stored": stored,
        "is_whole": stored is not None and pretrained.is_whole(stored),
        "job": job if job and job.state in Job.OPEN else None,
        "error": job.message if job and job.state == JobState.FAILED else "",
        "name": DEFAULT_ENCODER,
        "megabytes": encoder.MEGABYTES,
        "licence": encoder.LICENCE,
    }


def card(request: Request) -> HttpResponse:
    """Asked for again and again while the download runs."""
    permissions.require_admin(request.user)
    context = {"encoder": card_context(), "page": request.GET.get("page", "")}
    return render(request, "neural/_encoder.html", context)


@require_POST
def install(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    projects = Project.objects.order_by("pk")
    project = projects.filter(pk=number(request.POST.get("project"))).first() or projects.last()
    with errors_as_messages(request):
        if project is None:
            raise InputError("Create a project first.")
        encoder.request_encoder(project)
    return go_back(request, "neural-models")


@require_POST
def cancel(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    if (job := encoder.last_job()) and job.state in Job.OPEN:
        jobs.cancel(job)
    return go_back(request, "neural-models")


@require_POST
def remove(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    encoder.remove_encoder()
    messages.success(request, "The encoder was removed. Untouched drafts follow.")
    return go_back(request, "neural-models")
