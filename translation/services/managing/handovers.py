"""Telling the next person that work has reached them, and everyone that a date is at risk."""

from django.db.models import Max, Q, QuerySet
from django.urls import reverse

from engine.text.counted import counted
from translation.language_names import language_name
from translation.models import (
    DONE,
    Cause,
    Document,
    Job,
    Project,
    Revision,
    Role,
    State,
    Target,
    User,
)
from translation.models.comment import Notification
from translation.models.project import Assignment, Step
from translation.services.decisions import questions
from translation.services.drafts.drafting import wanted
from translation.services.managing import planning, quality
from translation.services.people.notifications import notify
from translation.services.revising.error_marks import tell_of_review
from translation.services.system.job_arguments import Adapt


def announce_progress(job: Job) -> None:
    """After confirmations: says what is now ready for review, and what is finished."""
    finished = Target.objects.filter(pk__in=Adapt.of(job).ids)
    _mark_acted_on(finished)
    for pk, language in set(finished.values_list("document", "language")):
        if document := Document.objects.filter(pk=pk, archived_at=None).first():
            _announce_ready(document, language)
            _announce_finished(document, language)


def announce_questions(job: Job) -> None:
    """After drafting: tells source experts of each version of a document that has questions."""
    project = job.project
    if not (experts := list(_members(project, Role.EXPERT))):
        return
    blocked = Target.objects.filter(questions.BLOCKED, document__project=project)
    documents = project.documents.filter(pk__in=blocked.values("document"), archived_at=None)
    drafted = documents.exclude(pk__in=wanted(project).values("document"))
    for document in drafted.annotate(version=Max("versions__number")):
        text = f"{document} has questions about its source, which you may be able to answer."
        key = f"questions {document.pk} {document.version}"
        notify(experts, project, text, reverse("questions", args=[document.pk]), key)


def announce_risks() -> None:
    """Tells assignees and managers, once for each date, that it is at risk and that it is past."""
    for work in planning.open_work(Assignment.objects.exclude(due=None)):
        assignment, project = work.assignment, work.assignment.document.project
        if work.risk:
            text = (
                f"The {assignment.step} of {assignment} is {work.risk}: due on "
                f"{assignment.due:%d %B %Y}, with {counted(work.words_left, 'word')} left"
                + (f" for {assignment.assignee}." if assignment.assignee else " and no assignee.")
            )
            key = f"{work.risk} {assignment.pk} {assignment.due}"
            people = [assignment.assignee, *_managers(project)]
            notify(people, project, text, assignment.get_absolute_url(), key)


def _mark_acted_on(finished: QuerySet[Target]) -> None:
    """News that led to some work is read, also if it was followed from a mail or from My work."""
    for pk, language, author in set(finished.values_list("document", "language", "author")):
        page = reverse("workbench", args=[pk, language])
        own = finished.filter(document=pk, language=language, author=author)
        mended = Q(comment__sends_back=True, comment__language=language)
        mended &= Q(comment__segment__in=own.values("segment"))
        # A date at risk is news even to someone who is at work on it.
        unread = (
            Notification.objects.filter(user=author).unread().exclude(key__regex="^(late|at risk) ")
        )
        unread.filter(Q(address=page) | Q(address__startswith=f"{page}?") | mended).update(
            is_read=True
        )


def _announce_ready(document: Document, language: str) -> None:
    project = document.project
    reviews = list(document.assignments.filter(language=language, step=Step.REVIEW))
    if all(each.first for each in reviews):
        reviews.append(Assignment(document=document, language=language, step=Step.REVIEW))
    for review in reviews:
        targets = planning.targets_of(review)
        if targets.exclude(state__in=DONE).exists():
            continue
        ready = targets.filter(state=State.CONFIRMED)
        last = Revision.objects.filter(target__in=ready, state=State.CONFIRMED).first()
        if last is None:
            continue
        people = [review.assignee] if review.assignee else _reviewers(project, language)
        # Whoever confirms a correction of their own needs no word that it is there.
        if last.author not in people:
            text = f"{review} is ready for review: {counted(ready.count(), 'segment')}."
            since = _last_reopened(targets)
            key = f"ready {document.pk} {language} {review.first} {since}"
            notify(people, project, text, review.get_absolute_url(), key)


def _announce_finished(document: Document, language: str) -> None:
    targets = document.targets.filter(language=language)
    if targets.exclude(state=State.APPROVED).exists():
        return
    corrected = quality.corrections_in(document, language)
    revisors = {
        revised.revisor
        for target, revised in corrected
        if revised.revisor != target.author and (revised.text != target.text or target.marks.all())
    }
    tell_of_review(revisors, document, language)
    last = Revision.objects.filter(target__in=targets).first()
    people = [each for each in _managers(document.project) if last and each != last.author]
    text = f"{document} is finished in {language_name(language)}, and can be exported."
    address, score = document.get_absolute_url(), quality.score_of(document, language)
    if score.verdict == "failed":
        text += f" It failed its review, with a score of {score.value or 0:g}."
        address = reverse("review", args=[document.pk, language])
    key = f"finished {document.pk} {language} {_last_reopened(targets)}"
    notify(people, document.project, text, address, key)


def _last_reopened(targets: QuerySet[Target]) -> int | None:
    """Tells one round of work from the next. A revisor's own second thoughts start none."""
    causes = Q(cause__in=(Cause.SENT_BACK, Cause.SOURCE_CHANGED))
    return Revision.objects.filter(causes, target__in=targets).aggregate(last=Max("pk"))["last"]


def _reviewers(project: Project, language: str) -> list[User]:
    able = planning.assignable(project, language, Step.REVIEW)
    return list(able.filter(pk__in=_members(project, Role.REVIEWER))) or _managers(project)


def _managers(project: Project) -> list[User]:
    """Admins stand in where a project has no manager."""
    admins = User.objects.filter(is_superuser=True, is_active=True)
    return list(_members(project, Role.MANAGER)) or list(admins)


def _members(project: Project, role: Role) -> QuerySet[User]:
    return User.objects.filter(memberships__project=project, memberships__role=role, is_active=True)
