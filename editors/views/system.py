"""Workers, queues and failed jobs, for admins."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.http import Request
from translation import permissions
from translation.models import Job, JobState
from translation.services.people import mail
from translation.services.system import jobs, space, workers

FAILURES_SHOWN = 50


def page(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    failed = Job.objects.filter(state=JobState.FAILED).select_related("project")
    context = {
        "queues": workers.queue_health(),
        "failed": failed.order_by("-finished_at")[:FAILURES_SHOWN],
        "failed_count": failed.count(),
        "room": space.room(),
        "sends_mail": mail.can_send(),
    }
    return render(request, "system/page.html", context)


@require_POST
def retry(request: Request, pk: int, job: int) -> HttpResponse:
    access = permissions.trained_project(request.user, pk)
    jobs.retry(access.find(Job, job))
    return redirect("system" if "system" in request.POST else access.project)


@require_POST
def dismiss(request: Request, pk: int, job: int) -> HttpResponse:
    jobs.dismiss(permissions.trained_project(request.user, pk).find(Job, job))
    return redirect("system")
