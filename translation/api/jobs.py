"""Background work."""

from datetime import datetime

from django.db.models import QuerySet
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from engine.errors import InputError
from translation import permissions
from translation.api.protocol import Paging, Request
from translation.models import Job as JobRow
from translation.models import JobState
from translation.services.system import jobs

router = Router(tags=["Jobs"])


class Job(Schema):
    id: int
    kind: str
    state: JobState
    progress: float = Field(description="From 0 to 1")
    message: str = Field(description="The step under way, or why it failed")
    created_at: datetime
    finished_at: datetime | None


@router.get("projects/{int:project}/jobs", response=list[Job])
@paginate(Paging)
def list_jobs(
    request: Request, project: int, state: JobState | None = None, unfinished: bool = False
) -> QuerySet[JobRow]:
    """The newest first. Those that succeed are forgotten after an hour, except for training."""
    found = permissions.project_access(request.auth, project).project.jobs.order_by("-pk")
    found = found.filter(state__in=JobRow.OPEN) if unfinished else found
    return found.filter(state=state) if state else found


@router.get("projects/{int:project}/jobs/{int:job}", response=Job)
def get_job(request: Request, project: int, job: int) -> JobRow:
    return permissions.project_access(request.auth, project).find(JobRow, job)


@router.post("projects/{int:project}/jobs/{int:job}/cancellation", response=Job)
def cancel_job(request: Request, project: int, job: int) -> JobRow:
    """For admins. Drafting and the spreading of decisions cannot be cancelled."""
    row = permissions.trained_project(request.auth, project).find(JobRow, job)
    jobs.call_off(row)
    row.refresh_from_db()
    return row


@router.post("projects/{int:project}/jobs/{int:job}/retry", response=Job)
def retry_job(request: Request, project: int, job: int) -> JobRow:
    """For admins."""
    row = permissions.trained_project(request.auth, project).find(JobRow, job)
    if row.state != JobState.FAILED:
        raise InputError("Only a failed job can be tried again.")
    jobs.retry(row)
    row.refresh_from_db()
    return row
