"""Reading a document a window at a time, so that its length costs nothing."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from engine.text.codes import escape
from translation.checks.registry import CHECKS
from translation.models import DONE, Document, Revision, State, Target
from translation.models.target import DOUBTFUL, FaultLevel
from translation.services import conflicts, questions

PAGE = 30
# By group and by the name in `?show=`: a label, and the targets that it lists.
FILTER_GROUPS = {
    "State": {
        "open": ("Not confirmed", ~Q(state__in=DONE)),
        **{state.value: (str(state.label), Q(state=state)) for state in State},
    },
    "Needs attention": {
        "doubtful": ("Doubtful drafts", Q(state=State.DRAFT, doubt__gte=DOUBTFUL)),
        "changed": ("Changed by a decision", ~Q(earlier_text="")),
        "flagged": ("Against a decision", ~Q(contradiction="")),
        "conflict": ("In a disagreement", conflicts.DISPUTED),
        "blocked": ("Waiting for an answer", questions.BLOCKED),
        "sent_back": ("Sent back", ~Q(sent_back="")),
        "commented": ("With comments", Q(comment_count__gt=0)),
    },
    "Checks": {
        "errors": ("Any error", Q(fault_level=FaultLevel.ERROR)),
        "warnings": ("Any error or warning", Q(fault_level__gt=FaultLevel.NONE)),
        **{
            f"check-{name}": (check.label, Q(faults__contains=[name]))
            for name, check in CHECKS.items()
            if name != "decision"
        },
    },
}
FILTERS = {name: each for group in FILTER_GROUPS.values() for name, (_, each) in group.items()}


@dataclass(frozen=True)
class Window:
    targets: list[Target]
    more_before: bool
    more_after: bool


def targets_of(
    document: Document, language: str, show: str = "", text: str = "", author: int = 0
) -> QuerySet[Target]:
    targets = document.targets.filter(language=language).select_related("segment")
    if show in FILTERS:
        targets = targets.filter(FILTERS[show])
    if author:
        targets = targets.filter(
            Exists(Revision.objects.filter(target=OuterRef("pk"), author=author))
        )
    if coded := escape(text.replace("\0", "").strip()):
        targets = targets.filter(Q(segment__source__icontains=coded) | Q(text__icontains=coded))
    return targets


def needs_checks(show: str) -> bool:
    return show in FILTER_GROUPS["Checks"]


def window_from(targets: QuerySet[Target], position: int) -> Window:
    """A page that starts at a position."""
    page = list(targets.filter(position__gte=position).order_by("position")[: PAGE + 1])
    before = position > 1 and targets.filter(position__lt=position).exists()
    return Window(page[:PAGE], before, len(page) > PAGE)


def window_before(targets: QuerySet[Target], position: int) -> Window:
    page = list(targets.filter(position__lt=position).order_by("-position")[: PAGE + 1])
    return Window(page[:PAGE][::-1], len(page) > PAGE, True)


def changed_since(targets: QuerySet[Target], seen: Mapping[int, int]) -> tuple[list[Target], bool]:
    """Of the targets that a page shows, by id and version, those that have moved on.

    Also whether the rows themselves are others now, after a split, a merge or a new version.
    """
    rows = list(targets.filter(pk__in=seen).values_list("pk", "version"))
    changed = [pk for pk, version in rows if version > seen[pk]]
    return list(targets.filter(pk__in=changed)), len(rows) < len(seen)
