"""The matrix of documents by languages, from a fixed number of queries."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils import timezone

from translation.models import Document, Project, Target, User
from translation.models.project import Assignment
from translation.services.decisions import conflicts, questions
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

    @property
    def is_staffed(self) -> bool:
        return self.assignee is not None and self.assignee.is_active


class Row(NamedTuple):
    document: Document
    cells: list[Cell]


VIEWS: dict[str, tuple[str, Callable[[Cell, User], object]]] = {
    "mine": ("Assigned to me", lambda cell, user: cell.assignee == user),
    "open": ("Unfinished", lambda cell, user: cell.progress.left),
    "unassigned": ("Unassigned", lambda cell, user: cell.progress.left and not cell.is_staffed),
    "late": ("Late", lambda cell, user: cell.late),
    "blocked": ("Blocked by a question", lambda cell, user: cell.blocked),
    "conflict": ("In conflict", lambda cell, user: cell.conflict),
}


def rows_of(project: Project, *, archived: bool = False) -> list[Row]:
    documents = list(project.documents.filter(archived_at__isnull=not archived))
    progress = progress_by(Target.objects.filter(document__in=documents), "document", "language")
    blocked, disputed = questions.blocked_counts(project), conflicts.counts(project)
    plans, today = _plans(project), timezone.localdate()

    def cell(key: tuple[int, str]) -> Cell:
        assignee, due = plans.get(key, (None, None))
        late = progress[key].left if due and due < today else 0
        troubles = (late, blocked.get(key, 0), disputed.get(key, 0))
        return Cell(key[1], progress[key], assignee, due, *troubles)

    languages = project.target_languages
    return [Row(each, [cell((each.pk, code)) for code in languages]) for each in documents]


def narrowed(rows: Iterable[Row], view: str, name: str, user: User) -> list[Row]:
    wanted = VIEWS[view][1] if view in VIEWS else lambda cell, user: True
    return [
        row
        for row in rows
        if name.casefold() in row.document.name.casefold()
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


def _plans(project: Project) -> dict[tuple[int, str], tuple[User | None, date | None]]:
    assignments = Assignment.objects.filter(document__project=project)
    rows = list(assignments.values_list("document", "language", "assignee", "due"))
    people = User.objects.in_bulk({row[2] for row in rows} - {None})
    return {(document, code): (people.get(who), due) for document, code, who, due in rows}
