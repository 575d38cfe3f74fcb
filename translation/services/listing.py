"""Reading a document a window at a time, so that its length costs nothing."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from engine.text.codes import escape
from translation.models import DONE, Document, State, Target

PAGE = 40
FILTERS = {
    "open": ("Not confirmed", ~Q(state__in=DONE)),
    **{state.value: (str(state.label), Q(state=state)) for state in State},
    "flagged": ("Against a decision", ~Q(contradiction="")),
}


@dataclass(frozen=True)
class Window:
    targets: list[Target]
    more_before: bool
    more_after: bool


def targets_of(
    document: Document, language: str, show: str = "", text: str = ""
) -> QuerySet[Target]:
    targets = document.targets.filter(language=language).select_related("segment")
    if show in FILTERS:
        targets = targets.filter(FILTERS[show][1])
    if coded := escape(text.replace("\0", "").strip()):
        targets = targets.filter(Q(segment__source__icontains=coded) | Q(text__icontains=coded))
    return targets


def window_from(targets: QuerySet[Target], position: int) -> Window:
    """A page that starts at a position."""
    page = list(targets.filter(position__gte=position).order_by("position")[: PAGE + 1])
    before = position > 1 and targets.filter(position__lt=position).exists()
    return Window(page[:PAGE], before, len(page) > PAGE)


def window_before(targets: QuerySet[Target], position: int) -> Window:
    page = list(targets.filter(position__lt=position).order_by("-position")[: PAGE + 1])
    return Window(page[:PAGE][::-1], len(page) > PAGE, True)


def changed_since(targets: QuerySet[Target], seen: Mapping[int, int]) -> list[Target]:
    """Of the targets that a page shows, by id and version, those that have moved on."""
    versions = targets.filter(pk__in=seen).values_list("pk", "version")
    return list(targets.filter(pk__in=[pk for pk, version in versions if version > seen[pk]]))
