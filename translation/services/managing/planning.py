"""Who does what by when, and what is put away."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import product
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from engine.errors import InputError
from translation.language_names import language_name
from translation.models import DONE, Document, Project, Role, State, Target, User
from translation.models.project import Assignment, Step
from translation.permissions import managed_projects, visible_projects
from translation.services.managing.progress import Progress, progress_by
from translation.services.people.notifications import notify
from translation.services.system import audit

VERBS: dict[str, str] = {Step.REVISION: "revise", Step.REVIEW: "review"}
# A date is at risk when more is left than this, for each day before it.
WORDS_A_DAY: dict[str, int] = {Step.REVISION: 3000, Step.REVIEW: 8000}
LONGEST_INSTRUCTIONS = 5000
DUE_YEARS = range(2000, 2200)


class Work(NamedTuple):
    """An assignment, and how far its segments have come."""

    assignment: Assignment
    progress: Progress

    @property
    def _states_left(self) -> list[str]:
        is_review = self.assignment.step == Step.REVIEW
        return [state for state in State if state not in ((State.APPROVED,) if is_review else DONE)]

    @property
    def words_left(self) -> int:
        return sum(self.progress.words[state] for state in self._states_left)

    @property
    def segments_left(self) -> int:
        return sum(self.progress.segments[state] for state in self._states_left)

    @property
    def percent(self) -> int:
        return 100 * (self.progress.total - self.segments_left) // max(1, self.progress.total)

    @property
    def ready(self) -> int:
        """The segments that wait for a reviewer."""
        return self.progress.segments[State.CONFIRMED]

    @property
    def risk(self) -> str:
        """`late`, `at risk` or nothing."""
        if self.assignment.due is None or not self.segments_left:
            return ""
        days = (self.assignment.due - timezone.localdate()).days
        if days < 0:
            return "late"
        return "at risk" if self.words_left > days * WORDS_A_DAY[self.assignment.step] else ""


def assignable(
    project: Project, language: str | None = None, step: str = Step.REVISION
) -> QuerySet[User]:
    """Returns the people who may do this step in the language, or in any language."""
    members = project.memberships.exclude(role=Role.EXPERT)
    if step == Step.REVIEW:
        members = members.exclude(role=Role.REVISOR)
    if language:
        members = members.filter(Q(languages=[]) | Q(languages__contains=[language]))
    people = User.objects.filter(Q(pk__in=members.values("user")) | Q(is_superuser=True))
    return people.filter(is_active=True).order_by("is_superuser", "username")


@transaction.atomic
def assign(
    project: Project,
    documents: Iterable[Document],
    languages: Sequence[str],
    *,
    step: str = Step.REVISION,
    part: tuple[int, int] | None = None,
    by: User | None = None,
    **changes: Any,
) -> list[Assignment]:
    """Sets `assignee`, `due` or both, and tells those concerned. What is not named stays.

    `part` is the first and last position of a range.
    """
    assignee, verb = changes.get("assignee"), VERBS[step]
    if due := changes.get("due"):
        check_due(due)
    if step == Step.REVIEW and project.skip_review and any(changes.values()):
        raise InputError("This project skips review. That can be changed under Settings.")
    for language in languages:
        if assignee and assignee not in assignable(project, language, step):
            raise InputError(
                f"{assignee} does not {verb} {language_name(language)} here. "
                "Choose one of their languages, or someone else."
            )
    project.lock()  # so that two ranges cannot overlap
    found = [_assignment(each, code, step, part) for each in documents for code in languages]
    for assignment in found:
        before = assignment.assignee, assignment.due
        for name, value in changes.items():
            setattr(assignment, name, value)
        assignment.save()
        _announce(assignment, *before, by)
    return found


@transaction.atomic
def unassign(assignment: Assignment, by: User) -> None:
    before, assignment.assignee = assignment.assignee, None
    _announce(assignment, before, assignment.due, by)
    assignment.delete()


def targets_of(assignment: Assignment) -> QuerySet[Target]:
    targets = Target.objects.filter(document=assignment.document_id, language=assignment.language)
    if assignment.first:
        return targets.filter(position__range=(assignment.first, assignment.last))
    return targets.exclude(Exists(_covering(assignment.step)))


def work_of(assignment: Assignment) -> Work:
    return Work(assignment, progress_by(targets_of(assignment), "language")[assignment.language])


def open_work(assignments: QuerySet[Assignment]) -> Iterator[Work]:
    """Yields the assignments that are neither finished nor archived, the earliest date first."""
    unapproved = Target.objects.filter(
        ~Q(state=State.APPROVED), document=OuterRef("document"), language=OuterRef("language")
    )
    active = assignments.filter(
        Exists(unapproved.exclude(state=State.CONFIRMED)) | Q(Exists(unapproved), step=Step.REVIEW),
        document__archived_at=None,
        document__project__archived_at=None,
    )
    ordered = active.select_related("document__project", "assignee").order_by("due", "pk")
    return (work for work in map(work_of, ordered) if work.segments_left)


def own_assignments(user: User) -> QuerySet[Assignment]:
    return user.assignments.filter(document__project__in=visible_projects(user))


def team_work(manager: User) -> list[Work]:
    """The open work in the projects that someone manages, with what nobody was asked to do."""
    projects = managed_projects(manager).filter(archived_at=None)
    planned = Assignment.objects.filter(document__project__in=projects)
    work = list(open_work(planned))
    covered = set(planned.filter(first=0).values_list("document", "language", "step"))
    active = Target.objects.filter(document__project__in=projects, document__archived_at=None)
    places = active.exclude(state=State.APPROVED).values_list("document", "language").distinct()
    documents = Document.objects.select_related("project").in_bulk({pk for pk, _ in places})
    for (pk, language), step in product(sorted(places), Step):
        if (pk, language, step) not in covered:
            rest = work_of(Assignment(document=documents[pk], language=language, step=step))
            if rest.ready if step == Step.REVIEW else rest.segments_left:
                work.append(rest)
    return work


def set_instructions(document: Document, instructions: str, by: User) -> None:
    """Tells those who are at work on the document, if the text is new."""
    if (instructions := instructions.replace("\r\n", "\n").strip()) == document.instructions:
        return
    document.instructions = instructions
    document.save(update_fields=["instructions"])
    if instructions:
        people = {work.assignment.assignee for work in open_work(document.assignments.all())}
        text = f"{by} has new instructions for {document}.\n{instructions}"
        notify(people - {by}, document.project, text, reverse("my-work"))


def _assignment(
    document: Document, language: str, step: str, part: tuple[int, int] | None
) -> Assignment:
    """Finds or makes one. A range may replace one with the same start, but overlap no other."""
    first, last = part or (0, 0)
    same = document.assignments.filter(language=language, step=step)
    if part and not 1 <= first <= last <= document.segment_count:
        raise InputError(
            f"A range of {document} runs upwards, from 1 to {document.segment_count:,}."
        )
    if part and (
        other := same.filter(first__lte=last, last__gte=first).exclude(first=first).first()
    ):
        raise InputError(f"That overlaps segments {other.first:,} to {other.last:,}.")
    found = same.filter(first=first).first()
    found = found or Assignment(document=document, language=language, step=step, first=first)
    found.last = last
    return found


def _announce(
    assignment: Assignment, was: User | None, was_due: date | None, by: User | None
) -> None:
    project, address = assignment.document.project, assignment.get_absolute_url()
    if assignment.step == Step.REVIEW:
        address = reverse("my-work")  # its segments are not listed until they are confirmed
    task, now = f"{VERBS[assignment.step]} {assignment}", assignment.assignee
    when = f" by {assignment.due.day} {assignment.due:%B %Y}" if assignment.due else ""
    if was not in (now, by):
        notify([was], project, f"You need no longer {task}.", project.get_absolute_url())
    if now != by and (now, assignment.due) != (was, was_due):
        opening = "You are now" if now == was else f"{by} asks you" if by else "You are"
        text = f"{opening} to {task}{when}."
        if now != was and assignment.document.instructions:
            text += f"\n{assignment.document.instructions}"
        notify([now], project, text, address)


def _covering(step: str) -> QuerySet[Assignment]:
    """The assignment of a range that holds the target of an outer query."""
    position = OuterRef("position")
    return _beside(step).filter(first__lte=position, last__gte=position)


def _beside(step: str) -> QuerySet[Assignment]:
    return Assignment.objects.filter(
        document=OuterRef("document"), language=OuterRef("language"), step=step
    )


def check_due(due: date) -> None:
    """Refuses a year that was mistyped, as a date field makes 0026 of 26."""
    if due.year not in DUE_YEARS:
        raise InputError(f"The due date is in the year {due.year}. Give the year in four digits.")


def late() -> Q:
    """A filter for targets that are not confirmed, or not approved, by that step's date."""
    past = Q(due__lt=timezone.localdate())

    def overdue(step: str) -> Q:
        whole = Exists(_beside(step).filter(past, first=0)) & ~Exists(_covering(step))
        return Q(Exists(_covering(step).filter(past)) | whole)

    return (overdue(Step.REVISION) & ~Q(state__in=DONE)) | (
        overdue(Step.REVIEW) & ~Q(state=State.APPROVED)
    )


def archive_documents(documents: QuerySet[Document], archived: bool) -> None:
    documents.update(archived_at=timezone.now() if archived else None)


def archive_project(project: Project, archived: bool) -> None:
    if archived != bool(project.archived_at):
        audit.record(project, "Archived the project." if archived else "Restored the project.")
    project.archived_at = timezone.now() if archived else None
    project.save(update_fields=["archived_at"])
