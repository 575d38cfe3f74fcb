"""Where people have decided the same thing differently, and no manager has ruled."""

from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from translation.models import Decision, Document, Project, Scope, Target
from translation.prepared import prepared
from translation.services.decisions.applicable import active_decisions

DISPUTED = Q(disputed=True)


@dataclass(frozen=True)
class Conflict:
    decisions: list[Decision]

    @property
    def subject(self) -> str:
        return self.decisions[0].subject

    @property
    def scope(self) -> str:
        return self.decisions[0].scope

    @property
    def sides(self) -> list[list[Decision]]:
        values = sorted({decision.value for decision in self.decisions})
        return [[each for each in self.decisions if each.value == value] for value in values]


def of_project(project: Project) -> list[Conflict]:
    return grouped(list(_disputed(project)))


def of_document(document: Document) -> list[Conflict]:
    return grouped(list(_reaching(document.project, document)))


def count_in(document: Document) -> int:
    return len(_matters(document.project, document))


def grouped(disputed: list[Decision]) -> list[Conflict]:
    competing: dict[str, list[Decision]] = {}
    for decision in disputed:
        competing.setdefault(decision.about, []).append(decision)
    return [Conflict(decisions) for decisions in competing.values()]


def counts(project: Project) -> dict[tuple[int, str], int]:
    """Counts the segments that a conflict reaches, by document and language."""
    targets = Target.objects.filter(DISPUTED, document__project=project)
    totals = targets.values_list("document", "language").annotate(segments=Count("*"))
    return {(document, language): count for document, language, count in totals}


def _disputed(project: Project) -> QuerySet[Decision]:
    stated = active_decisions(project).filter(stated=True, shared=True)
    competing = stated.filter(about=OuterRef("about"))
    return stated.filter(
        Exists(competing.exclude(value=OuterRef("value"))), ~Exists(competing.filter(ruling=True))
    ).select_related("segment", "document")


def _reaching(project: Project, document: Document) -> QuerySet[Decision]:
    return _disputed(project).filter(Q(document=document) | Q(scope=Scope.PROJECT))


@prepared
def _matters(project: Project, document: Document) -> QuerySet[Decision, tuple[str]]:
    return _reaching(project, document).values_list("about").order_by().distinct()
