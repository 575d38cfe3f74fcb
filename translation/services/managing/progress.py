"""How far the work has come, by document, language and state."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet, Sum

from translation.models import DONE, Document, State, Target
from translation.prepared import prepared

FURTHEST_FIRST = tuple(reversed(State))


class Share(NamedTuple):
    state: State
    segments: int
    start: float  # both in percent of all segments
    width: float


@dataclass
class Progress:
    """Counts of segments and of words, each by state."""

    segments: dict[str, int] = field(default_factory=lambda: defaultdict(int))
    words: dict[str, int] = field(default_factory=lambda: defaultdict(int))

    def add(self, other: "Progress") -> None:
        for state, words in other.words.items():
            self.segments[state] += other.segments[state]
            self.words[state] += words

    @property
    def total(self) -> int:
        return sum(self.segments.values())

    @property
    def done(self) -> int:
        return sum(self.segments[state] for state in DONE)

    @property
    def left(self) -> int:
        return self.total - self.done

    @property
    def percent(self) -> int:
        return 100 * self.done // self.total if self.total else 0

    @property
    def words_left(self) -> int:
        return sum(words for state, words in self.words.items() if state not in DONE)

    @property
    def empty(self) -> int:
        return self.segments[State.EMPTY]

    @property
    def unconfirmed(self) -> int:
        return self.left - self.empty

    def shares(self) -> Iterator[Share]:
        start, total = 0.0, self.total
        for state in FURTHEST_FIRST:
            if count := self.segments.get(state):
                width = 100 * count / total
                yield Share(state, count, start, width)
                start += width


def progress_by(targets: QuerySet[Target], *fields: str) -> defaultdict[Any, Progress]:
    """Returns progress for each value of a field, or each tuple of several, in one query."""
    return _added_up(_totals(targets, *fields))


def progress_in(document: Document, language: str) -> Progress:
    return _added_up(_totals_in(document, language))[language]


def _totals(targets: QuerySet[Target], *fields: str) -> QuerySet[Target, Any]:
    return targets.values_list(*fields, "state").annotate(n=Count("*"), w=Sum("words")).order_by()


@prepared
def _totals_in(document: Document, language: str) -> QuerySet[Target, Any]:
    return _totals(Target.objects.filter(document=document, language=language), "language")


def _added_up(totals: Iterable[tuple[Any, ...]]) -> defaultdict[Any, Progress]:
    result: defaultdict[Hashable, Progress] = defaultdict(Progress)
    for *key, state, segments, words in totals:
        progress = result[tuple(key) if len(key) > 1 else key[0]]
        progress.segments[state], progress.words[state] = segments, words
    return result


def words_by_language(document: Document) -> dict[str, int]:
    """They differ where the languages have different numbers of plural forms."""
    return dict(document.targets.values_list("language").annotate(Sum("words")).order_by())
