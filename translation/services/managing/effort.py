"""What revising took, counted from the stored revisions of finished segments."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from django.db.models import QuerySet
from rapidfuzz.distance import Levenshtein

from engine.text.codes import plain
from translation.models import DONE, Cause, Revision, State, Target

# Scripts without spaces count by the character.
_TOKEN = re.compile(r"[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]|[^\s.,;:!?\"“”„«»()]+|\S")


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


class Step(NamedTuple):
    target: int
    language: str
    words: int
    text: str
    state: str
    cause: str
    author: int | None
    draft: str
    origin: str
    seconds: float
    picks: int
    typed: int
    time: datetime


_COLUMNS = (
    *("target", "target__language", "target__words", "text", "state", "cause", "author"),
    *("draft", "origin", "seconds", "picks", "typed", "created_at"),
)
_NOT_WORK = (Cause.IMPORTED, Cause.SOURCE_CHANGED, Cause.PROPAGATED, Cause.SET_ASIDE)


def work(revisions: QuerySet[Revision]) -> QuerySet[Revision]:
    """Those that are a person's revising, which importing a file is not."""
    return revisions.filter(author__isnull=False).exclude(cause__in=_NOT_WORK)


def effort_of(targets: QuerySet[Target]) -> Report:
    """One pass over the revisions of targets that are confirmed or approved."""
    report = Report()
    for history in _histories(targets):
        worked = [index for index, step in enumerate(history) if _is_work(step)]
        if not worked:
            continue
        first, last = history[worked[0]], history[-1]
        whole = _effort(history, worked, first.draft, last.text)
        whole.saved, whole.caused = _propagation(history)
        day = next(step.time for step in history if step.state in DONE).date()
        totals = (report.by_language[last.language], report.by_origin[first.origin])
        for total in (report.total, report.by_day[day], *totals):
            total.add(whole)
        for author, own in _by_person(history, worked):
            if author == first.author:
                own.saved, own.caused = whole.saved, whole.caused
            report.by_person[author].add(own)
    return report


def edits(text: str, other: str) -> int:
    """In words and punctuation marks. A change of case is an edit; a moved code is not."""
    return 0 if text == other else Levenshtein.distance(_tokens(text), _tokens(other))


def _histories(targets: QuerySet[Target]) -> Iterator[list[Step]]:
    revisions = Revision.objects.filter(target__in=targets).exclude(cause=Cause.SET_ASIDE)
    rows = revisions.order_by("target", "pk").values_list(*_COLUMNS).iterator(5000)
    for _, steps in groupby(map(Step._make, rows), attrgetter("target")):
        yield list(steps)


def _is_work(step: Step) -> bool:
    return step.author is not None and step.cause not in _NOT_WORK


def _by_person(history: Sequence[Step], worked: Sequence[int]) -> Iterator[tuple[int, Effort]]:
    """From the text that each found to the one that they left, so a reviewer's share is theirs."""
    for author in {history[index].author for index in worked} - {None}:
        own = [index for index in worked if history[index].author == author]
        found = history[own[0]].draft if own[0] == worked[0] else history[own[0] - 1].text
        yield author or 0, _effort(history, own, found, history[own[-1]].text)


def _effort(history: Sequence[Step], worked: Sequence[int], start: str, end: str) -> Effort:
    words, changed = history[0].words, edits(start, end)
    effort = Effort(1, words, len(_tokens(end)), changed, unchanged=int(not changed))
    for index in worked:
        step = history[index]
        change = edits(start if index == worked[0] else history[index - 1].text, step.text)
        effort.seconds += step.seconds
        effort.picks += step.picks
        effort.typed += step.typed
        if step.cause == Cause.PICKED:
            effort.picked_edits += change
        elif step.cause in (Cause.TYPED, Cause.CONFIRMED, Cause.APPROVED):
            effort.typed_edits += change
    effort.timed_words = words if effort.seconds else 0
    return effort


def _propagation(history: Sequence[Step]) -> tuple[int, int]:
    """How much nearer to the finished text, or further from it, decisions brought the draft."""
    final = history[-1].text
    gain = sum(
        edits(before.text, final) - edits(after.text, final)
        for before, after in pairwise(history)
        if after.cause == Cause.PROPAGATED and before.state != State.EMPTY
    )
    return max(gain, 0), max(-gain, 0)


def _tokens(coded: str) -> list[str]:
    return _TOKEN.findall(plain(coded))
