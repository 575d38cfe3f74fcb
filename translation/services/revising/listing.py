"""Reading a document a window at a time, so that its length costs nothing."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from engine.text.codes import escape
from translation.checks.registry import CHECKS
from translation.models import DONE, Document, Project, Revision, State, Target
from translation.models.target import DOUBTFUL, FaultLevel
from translation.prepared import prepared, prepared_objects
from translation.services.decisions import conflicts, questions

PAGE = 30
_EDITION = "{}.{}"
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


@dataclass(frozen=True)
class Changes:
    ids: list[int]
    some_are_gone: bool  # after a split, a merge or a new version
    stamp: int  # grows whenever the open segment changes in another language
    edition: str

    @property
    def targets(self) -> list[Target]:
        return _rows(self.ids) if self.ids else []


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


def changed_since(
    document: Document, language: str, seen: Mapping[int, int], position: int
) -> Changes:
    """Returns what a page must draw again.

    `seen` has the version of each target that a page shows, and `position` is the open one.
    """
    others = [code for code in document.project.target_languages if code != language]
    rows = _versions(seen.keys(), document, others, position)
    own = [row for row in rows if row[0] == document.pk]
    shown = {pk: version for _, pk, version, code, *_ in own if code == language}
    return Changes(
        ids=[pk for pk, version in shown.items() if version > seen[pk]],
        some_are_gone=len(shown) < len(seen),
        stamp=sum(
            version for _, _, version, code, at, *_ in own if code in others and at == position
        ),
        edition=_EDITION.format(*own[0][-2:]) if own else edition_of(document),
    )


def edition_of(document: Document) -> str:
    """Returns a stamp that changes when rows must be drawn again, though their targets have not."""
    return _EDITION.format(document.segment_count, document.project.termbase_version)


def in_other_languages(project: Project, target: Target) -> list[Target]:
    found = {other.language: other for other in _texts_of(target.segment_id)}
    others = [found[c] for c in project.target_languages if c in found and c != target.language]
    for other in others:
        other.segment = target.segment
    return others


@prepared
def _versions(
    ids: Collection[int], document: Document, languages: list[str], position: int
) -> QuerySet[Target, Any]:
    at_position = Q(document=document, language__in=languages, position=position)
    found = Target.objects.filter(Q(pk__in=ids) | at_position)
    edition = ("document__segment_count", "document__project__termbase_version")
    return found.values_list("document", "pk", "version", "language", "position", *edition)


@prepared_objects("segment")
def _rows(ids: Collection[int]) -> QuerySet[Target]:
    return Target.objects.filter(pk__in=ids)


@prepared_objects(defer=["reading", "candidates"])
def _texts_of(segment: int) -> QuerySet[Target]:
    return Target.objects.filter(segment=segment)
