"""Training again by itself, once enough has been approved."""

from translation.models import Job, JobKind, Project, Revision, State
from translation.models.project import Promotion
from translation.services.system import jobs


def set_policy(project: Project, after: int | None, promotion: Promotion) -> None:
    project.retrain_after, project.retrain_promotion = after, promotion
    project.save(update_fields=["retrain_after", "retrain_promotion"])


def note_approval(project: Project) -> None:
    """Starts a run on the same data as the last one, if this approval was the one awaited."""
    if not project.retrain_after:
        return
    last = project.jobs.filter(kind=JobKind.TRAIN).last()
    if (last and last.state in Job.OPEN) or approvals_since(project, last) < project.retrain_after:
        return
    recipe = (last.arguments if last else {}) | {"promotion": project.retrain_promotion}
    if recipe.get("work") == "none":
        recipe["work"] = "approved"
    jobs.enqueue(JobKind.TRAIN, project, **recipe)


def approvals_since(project: Project, run: Job | None) -> int:
    approvals = Revision.objects.filter(
        target__document__project=project,
        state=State.APPROVED,
        author__isnull=False,
        created_at__gt=run.created_at if run else project.created_at,
    )
    return approvals.values("target").order_by().distinct().count()
