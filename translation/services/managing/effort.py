"""What revising took. Work counts for the person who did it, on the day that they did it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from itertools import chain

from translation.models import Project, Revision, Target
from translation.models.past_effort import PastEffort
from translation.services.managing.drill_down import Criteria
from translation.services.revising.turns import Turn, Worked, past_turns, turns_at, work

_SUMMED = ("edits", "seconds", "picks", "typed", "picked_edits", "typed_edits", "saved", "caused")


@dataclass
class Effort:
    segments: int = 0
    words: int = 0  # of the source
    length: int = 0  # words of the finished text
    edits: int = 0  # words inserted, deleted or replaced
    unchanged: int = 0  # segments
    seconds: float = 0.0
    timed_words: int = 0  # scripts and bulk actions record no time
    picks: int = 0
    typed: int = 0  # characters
    picked_edits: int = 0
    typed_edits: int = 0
    saved: int = 0  # edits that a decision made in another language made needless
    caused: int = 0

    def add(self, other: "Effort") -> None:
        for name in _FIGURES:
            setattr(self, name, getattr(self, name) + getattr(other, name))

    @property
    def distance(self) -> float:
        """Edits for every hundred words of the finished text."""
        return 100 * self.edits / max(1, self.length)

    @property
    def words_an_hour(self) -> float | None:
        return 3600 * self.timed_words / self.seconds if self.seconds else None


_FIGURES = [each.name for each in fields(Effort)]


@dataclass
class Report:
    total: Effort = field(default_factory=Effort)
    by_language: dict[str, Effort] = field(default_factory=lambda: defaultdict(Effort))
    by_person: dict[int, Effort] = field(default_factory=lambda: defaultdict(Effort))
    by_origin: dict[str, Effort] = field(default_factory=lambda: defaultdict(Effort))
    by_day: dict[date, Effort] = field(default_factory=lambda: defaultdict(Effort))


def effort_in(project: Project, criteria: Criteria) -> Report:
    """Adds up the work of a period. A segment's words count when it is first confirmed."""
    report, since = Report(), criteria.since
    for each in worked_in(project, criteria):
        if not (turns := [turn for turn in each.turns if since is None or turn.time >= since]):
            continue
        finished = next((turn for turn in turns if turn.is_first_finish), None)
        whole = _summed(turns, counts=finished is not None)
        if finished and len(turns) == len(each.turns):
            whole.edits = turns[-1].distance
            whole.unchanged = int(not whole.edits)
        groups = (report.by_language[each.language], report.by_origin[turns[0].origin])
        for total in (report.total, *groups):
            total.add(whole)
        for turn in turns:
            report.by_day[turn.time.date()].add(_summed([turn], counts=turn is finished))
        for author in {turn.author for turn in turns}:
            own = [turn for turn in turns if turn.author == author]
            report.by_person[author].add(_summed(own, counts=True))
    return report


def worked_in(project: Project, criteria: Criteria) -> Iterator[Worked]:
    """Yields all the turns at the targets that may have work in the period, gone ones included."""
    targets = Target.objects.filter(document__project=project)
    past = PastEffort.objects.filter(project=project)
    if criteria.document:
        targets = targets.filter(document=criteria.document)
        past = past.filter(document_id=criteria.document.pk)
    if criteria.language:
        targets = targets.filter(language=criteria.language)
        past = past.filter(language=criteria.language)
    revisions = work(Revision.objects.filter(target__in=targets))
    if criteria.since:
        revisions = revisions.filter(created_at__gte=criteria.since)
    return chain(past_turns(past), turns_at(targets.filter(pk__in=revisions.values("target"))))


def _summed(turns: Sequence[Turn], *, counts: bool) -> Effort:
    """`counts` says whether the segment and its words count too, or only what was done to it."""
    effort = Effort(**{name: sum(getattr(turn, name) for turn in turns) for name in _SUMMED})
    effort.length = turns[-1].length if counts or effort.edits else 0
    if counts:
        effort.segments, effort.words, effort.unchanged = 1, turns[-1].words, int(not effort.edits)
        effort.timed_words = effort.words if effort.seconds else 0
    return effort
