"""The matrix of documents by languages, from a fixed number of queries."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.db.models import Count
from django.utils import timezone

from translation.models import Document, Project, Target, User
from translation.models.project import Assignment, Step
from translation.services.decisions import conflicts, questions
from translation.services.managing import planning
from translation.services.managing.progress import Progress, progress_by


@dataclass
class Cell:
    """One document in one language, or the sum of several. The troubles count segments."""

    language: str
    progress: Progress = field(default_factory=Progress)
    assignee: User | None = None
    due: date | None = None
    late: int = 0
    blocked: int = 0
    conflict: int = 0
    further: Sequence[Assignment] = ()  # of the review, and of ranges

    @property
    def is_staffed(self) -> bool:
        revisors = (each.assignee for each in self.further if each.step == Step.REVISION)
        return any(each and each.is_active for each in (self.assignee, *revisors))

    def is_assigned_to(self, user: User) -> bool:
        return user in (self.assignee, *(each.assignee for each in self.further))


class Row(NamedTuple):
    document: Document
    cells: list[Cell]


VIEWS: dict[str, tuple[str, Callable[[Cell, User], object]]] = {
    "mine": ("Assigned to me", lambda cell, user: cell.is_assigned_to(user)),
    "open": ("Unfinished", lambda cell, user: cell.progress.left),
    "unassigned": ("Unassigned", lambda cell, user: cell.progress.left and not cell.is_staffed),
    "late": ("Late", lambda cell, user: cell.late),
    "blocked": ("Blocked by a question", lambda cell, user: cell.blocked),
    "conflict": ("In conflict", lambda cell, user: cell.conflict),
}


def rows_of(
    project: Project, *, archived: bool = False, languages: Sequence[str] = ()
) -> list[Row]:
    """Those in no folder come first, the newest on top. Then come the folders, by name."""
    documents = list(project.documents.filter(archived_at__isnull=not archived))
    documents.sort(key=lambda each: (each.folder.split("/"), each.name if each.folder else ""))
    progress = progress_by(Target.objects.filter(document__in=documents), "document", "language")
    blocked, disputed = questions.blocked_counts(project), conflicts.counts(project)
    plans, late = _plans(project), _late_counts(documents)

    def cell(key: tuple[int, str]) -> Cell:
        own = plans.get(key, [])
        whole = next((a for a in own if a.step == Step.REVISION and not a.first), Assignment())
        troubles = (late.get(key, 0), blocked.get(key, 0), disputed.get(key, 0))
        further = [each for each in own if each is not whole and (each.assignee or each.due)]
        return Cell(key[1], progress[key], whole.assignee, whole.due, *troubles, further)

    languages = languages or project.target_languages
    return [Row(each, [cell((each.pk, code)) for code in languages]) for each in documents]


def narrowed(rows: Iterable[Row], view: str, name: str, user: User) -> list[Row]:
    wanted = VIEWS[view][1] if view in VIEWS else lambda cell, user: True
    return [
        row
        for row in rows
        if name.casefold() in (row.document.path or row.document.name).casefold()
        and any(wanted(cell, user) for cell in row.cells)
    ]


def totals(rows: Iterable[Row]) -> list[Cell]:
    """The sum of the cells for each language."""
    columns = defaultdict(list)
    for row in rows:
        for cell in row.cells:
            columns[cell.language].append(cell)
    return [summed(language, cells) for language, cells in columns.items()]


def summed(language: str, cells: Iterable[Cell]) -> Cell:
    total = Cell(language)
    for cell in cells:
        total.progress.add(cell.progress)
        total.late += cell.late
        total.blocked += cell.blocked
        total.conflict += cell.conflict
    return total


def _plans(project: Project) -> dict[tuple[int, str], list[Assignment]]:
    assignments = Assignment.objects.filter(document__project=project).order_by("-step", "first")
    plans = defaultdict(list)
    for each in assignments.prefetch_related("assignee"):
        plans[each.document_id, each.language].append(each)
    return plans


def _late_counts(documents: list[Document]) -> dict[tuple[int, str], int]:
    overdue = Assignment.objects.filter(document__in=documents, due__lt=timezone.localdate())
    targets = Target.objects.filter(planning.late(), document__in=overdue.values("document"))
    totals = targets.values_list("document", "language").annotate(Count("pk"))
    return {(document, language): count for document, language, count in totals}
