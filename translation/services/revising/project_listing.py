"""The segments of all of a project's documents as one list, document after document."""

from collections.abc import Mapping

from django.db.models import BigIntegerField, ExpressionWrapper, F, QuerySet, Sum

from translation.models import Document, Project, Target
from translation.services.revising import listing

_POSITIONS = 10**8  # more than a document can have
# Results of checks, and the order by doubt, are kept a document at a time.
FILTER_GROUPS = {
    group: {name: each for name, each in filters.items() if name != "by-doubt"}
    for group, filters in listing.FILTER_GROUPS.items()
    if group != "Checks"
}
FILTERS = [name for filters in FILTER_GROUPS.values() for name in filters]


def place_of(document: int, position: int) -> int:
    """One number for a position in a document, which is also its rank in the list."""
    return document * _POSITIONS + position


def locate(project: Project, place: int) -> tuple[Document | None, int]:
    """The document and the position that a place stands for."""
    document, position = divmod(place, _POSITIONS)
    return project.documents.filter(pk=document).first(), position


def all_targets(project: Project, language: str) -> QuerySet[Target]:
    return Target.objects.filter(document__in=_in_hand(project), language=language)


def targets_of(project: Project, language: str, show: str = "", text: str = "") -> listing.Ranked:
    targets = all_targets(project, language).select_related("segment").prefetch_related("document")
    # Django would take it for 32 bits, and find nothing above those.
    rank = ExpressionWrapper(F("document_id") * _POSITIONS + F("position"), BigIntegerField())
    ranked = targets.annotate(rank=rank)
    return listing.narrowed(ranked, show if show in FILTERS else "", text)


def changed_since(
    project: Project, language: str, seen: Mapping[int, int], place: int
) -> listing.Changes:
    """As `listing.changed_since`, with the place of the open segment for its position."""
    shown = dict(all_targets(project, language).filter(pk__in=seen).values_list("pk", "version"))
    document, position = divmod(place, _POSITIONS)
    others = Target.objects.filter(document__project=project, document=document, position=position)
    return listing.Changes(
        ids=[pk for pk, version in shown.items() if version > seen[pk]],
        gone=[pk for pk in seen if pk not in shown],
        stamp=sum(others.exclude(language=language).values_list("version", flat=True)),
        edition=edition_of(project),
    )


def edition_of(project: Project) -> str:
    segments = _in_hand(project).aggregate(count=Sum("segment_count"))["count"]
    return f"{segments}.{project.termbase_version}"


def _in_hand(project: Project) -> QuerySet[Document]:
    return project.documents.filter(archived_at=None)
