"""Training again by itself, once enough has been approved."""

from dataclasses import replace

from translation.models import Job, JobKind, Project, Revision, State
from translation.models.project import Promotion
from translation.services.learning.training_data import Recipe, Work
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
    recipe = Recipe.of(last) if last else Recipe()
    work = Work.APPROVED if recipe.work == Work.NONE else recipe.work
    jobs.enqueue(project, replace(recipe, work=work, promotion=project.retrain_promotion))


def approvals_since(project: Project, run: Job | None) -> int:
    approvals = Revision.objects.filter(
        target__document__project=project,
        state=State.APPROVED,
        author__isnull=False,
        created_at__gt=run.created_at if run else project.created_at,
    )
    return approvals.values("target").order_by().distinct().count()
