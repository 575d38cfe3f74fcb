"""Workers, queues, failed jobs and backups, for admins."""

from django.conf import settings
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from editors.forms.backups import ScheduleForm
from editors.http import Request
from translation import permissions
from translation.backup import schedule
from translation.models import Job, JobState
from translation.models.backup import Backup
from translation.services.people import mail
from translation.services.system import jobs, space, workers

FAILURES_SHOWN, BACKUPS_SHOWN = 50, 10


def page(request: Request) -> HttpResponse:
    permissions.require_admin(request.user)
    failed = Job.objects.filter(state=JobState.FAILED).select_related("project")
    context = {
        "queues": workers.queue_health(),
        "failed": failed.order_by("-finished_at")[:FAILURES_SHOWN],
        "failed_count": failed.count(),
        "room": space.room(),
        "bucket": settings.BUCKET and str(settings.BUCKET),
        "schedule": ScheduleForm(request, initial=model_to_dict(schedule.current())),
        "backups": Backup.objects.all()[:BACKUPS_SHOWN],
        "backup_folder": schedule.folder(),
        "backups_lie_apart": bool(settings.BACKUPS),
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
