"""Reading a document a window at a time, so that its length costs nothing."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import BigIntegerField, Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Cast, Round
from django.db.models.lookups import GreaterThanOrEqual

from translation.checks.registry import CHECKS
from translation.models import DONE, Document, Project, Revision, State, Target
from translation.models.review import ErrorMark
from translation.models.target import DOUBTFUL, WEIGHTED_DOUBT, FaultLevel
from translation.prepared import prepared, prepared_objects
from translation.services.decisions import conflicts, questions
from translation.services.revising import search

Ranked = QuerySet[Any]  # of targets, each with its `rank`
PAGE = 30
LEAD_IN = 3
_BY_DOUBT = Cast(Round((1 - WEIGHTED_DOUBT) * 1000) * 10**9 + F("position"), BigIntegerField())
_EDITION = "{}.{}"
# By group and by the name in `?show=`: a label, and the targets that it lists.
FILTER_GROUPS = {
    "State": {
        "open": ("Not confirmed", ~Q(state__in=DONE)),
        **{state.value: (str(state.label), Q(state=state)) for state in State},
    },
    "Needs attention": {
        "doubtful": (
            "Doubtful drafts",
            Q(GreaterThanOrEqual(WEIGHTED_DOUBT, DOUBTFUL), state=State.DRAFT),
        ),
        "by-doubt": ("Drafts, most doubtful first", Q(state=State.DRAFT)),
        "changed": ("Changed by a decision", ~Q(earlier_text="")),
        "flagged": ("Against a decision", ~Q(contradiction="")),
        "conflict": ("In a disagreement", conflicts.DISPUTED),
        "blocked": ("Waiting for an answer", questions.BLOCKED),
        "sent_back": ("Sent back", ~Q(sent_back="")),
        "marked": (
            "Marked in review",
            Q(Exists(ErrorMark.objects.filter(target=OuterRef("pk")))),
        ),
        "sample": ("In the review sample", Q(sampled__isnull=False)),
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
    gone: list[int]  # after a split, a merge or a new version
    stamp: int  # grows whenever the open segment changes in another language
    edition: str

    @property
    def targets(self) -> list[Target]:
        return _rows(self.ids) if self.ids else []


def targets_of(
    document: Document, language: str, show: str = "", text: str = "", author: int = 0
) -> QuerySet[Target]:
    """The listed targets. Each has a `rank`, its place in the order of the list."""
    targets = document.targets.filter(language=language).select_related("segment")
    targets = targets.annotate(rank=_BY_DOUBT if show == "by-doubt" else F("position"))
    return narrowed(targets, show, text, author)


def narrowed(targets: Ranked, show: str, text: str, author: int = 0) -> Ranked:
    if show in FILTERS:
        targets = targets.filter(FILTERS[show])
    if author:
        targets = targets.filter(
            Exists(Revision.objects.filter(target=OuterRef("pk"), author=author))
        )
    if sought := text.replace("\0", "").strip():
        in_source, in_text = (search.holds(name, sought) for name in ("segment__source", "text"))
        targets = targets.filter(in_source | in_text)
    return targets


def needs_checks(show: str) -> bool:
    return show in FILTER_GROUPS["Checks"]


def rank_at(targets: Ranked, position: int) -> int:
    """The rank from which to list so that a position is shown, after a few rows before it."""
    found = targets.filter(position=position).values_list("rank", flat=True).first()
    return lead_in(targets, found or position)


def lead_in(targets: Ranked, rank: int) -> int:
    """The rank of the row that is a few before this one."""
    ranks = targets.values_list("rank", flat=True)
    return int(min(ranks.filter(rank__lt=rank).order_by("-rank")[:LEAD_IN], default=rank))


def window_from(targets: Ranked, rank: int) -> Window:
    """A page that starts at a rank."""
    page = list(targets.filter(Q(rank__gte=rank)).order_by("rank")[: PAGE + 1])
    before = rank > 1 and targets.filter(Q(rank__lt=rank)).exists()
    return Window(page[:PAGE], before, len(page) > PAGE)


def window_before(targets: Ranked, rank: int) -> Window:
    page = list(targets.filter(Q(rank__lt=rank)).order_by("-rank")[: PAGE + 1])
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
        gone=[pk for pk in seen if pk not in shown],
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
