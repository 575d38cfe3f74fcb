"""Finding segments in the memories that a project may read, and adding its approved ones."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from django.db.models import Q, QuerySet, Value
from django.utils import timezone

from engine.memory.concordance import fold, fold_query, occurrences
from engine.memory.difference import Change, difference
from engine.memory.keys import query_groups, unit_keys
from engine.memory.similarity import FUZZY_MINIMUM, best_matches
from translation.formats.documents.recoding import with_codes_of
from translation.formats.documents.segments import printable
from translation.models import DONE, Project, State, Target
from translation.models.memory import Memory, MemoryUnit
from translation.prepared import prepared_objects
from translation.services.resources.surroundings import NOWHERE, Surroundings, surroundings_of

IN_CONTEXT = 101
WEAKEST = 50
LARGE = 50_000
BATCH = 2000
# Sources beyond the best ones are fetched too, since several may share a translation.
SPARE_SOURCES = 5
_KEYS = MemoryUnit._meta.get_field("keys")
_RENEWED = (
    *("source", "target", "codes", "plural", "context", "previous", "following", "origin"),
    *("author", "changed_at", "keys", "folded_source", "folded_target"),
)


class Match(NamedTuple):
    unit_id: int
    source: str
    target: str  # holds no code that the segment lacks
    percent: int
    in_context: bool
    changes: list[Change]
    origin: str
    codes: dict[str, str]


class Hit(NamedTuple):
    unit_id: int
    source: str
    target: str
    source_spans: list[tuple[int, int]]
    target_spans: list[tuple[int, int]]
    origin: str
    codes: dict[str, str]


def own_memory(project: Project) -> Memory:
    defaults = {"source_language": project.source_language}
    return Memory.objects.get_or_create(project=project, defaults=defaults)[0]


def memories_of(project: Project) -> list[Memory]:
    """Returns the memories that a project may read: its own, and those that are shared."""
    memories = _own_and_shared(project, project.source_language)
    own = [memory for memory in memories if memory.project_id == project.pk]
    return memories if all(memory.reads_shared for memory in own) else own


def units_of(project: Project, language: str) -> QuerySet[MemoryUnit]:
    return MemoryUnit.objects.filter(memory__in=memories_of(project), language=language)


def origin_of(unit: MemoryUnit, project: Project) -> str:
    """Says where a unit came from.

    Another project's documents are not named, even if it shares its translations.
    """
    return unit.origin if unit.memory.project_id == project.pk else "Shared memory"


def matches(project: Project, target: Target, limit: int = 5) -> list[Match]:
    """Returns a target's fuzzy matches, the best first, without its own unit."""
    units = units_of(project, target.language).exclude(approved=target)
    around = surroundings_of([target])[target.pk]
    return _search(project, units, target.segment.source, around, limit)


def search(project: Project, language: str, text: str, limit: int = 5) -> list[Match]:
    return _search(project, units_of(project, language), printable(text), NOWHERE, limit)


def exact_translations(
    project: Project, language: str, targets: Sequence[Target]
) -> dict[int, str]:
    """Returns the translation of each target that has an exact match, by the target's id."""
    exact = _exact(project, units_of(project, language), targets)
    return {pk: with_codes_of(unit.source, unit.target) for pk, (unit, score) in exact.items()
            if score >= 100}  # fmt: skip


def best_percents(project: Project, language: str, targets: Sequence[Target]) -> dict[int, int]:
    """By the target's id: `IN_CONTEXT`, 50 to 100, or 0. A large memory gives none below 75."""
    units, percents = units_of(project, language), dict.fromkeys((t.pk for t in targets), 0)
    size = units[: LARGE + 1].count()
    # Half of a segment's words are in so many units that the index no longer helps.
    minimum = WEAKEST if size <= LARGE else FUZZY_MINIMUM
    for start in range(0, len(targets) if size else 0, BATCH):
        batch = targets[start : start + BATCH]
        exact = _exact(project, units, batch)
        for target in batch:
            if target.pk in exact:
                percents[target.pk] = exact[target.pk][1]
            else:
                near = _similar(units.exclude(approved=target), target.segment.source, 1, minimum)
                percents[target.pk] = max(near.values(), default=0)
    return percents


def containing(units: QuerySet[MemoryUnit], query: str, side: str = "both") -> QuerySet[MemoryUnit]:
    folded = fold_query(printable(query))
    sides = {
        "source": Q(folded_source__contains=folded),
        "target": Q(folded_target__contains=folded),
    }
    return units.filter(sides.get(side) or reduce(or_, sides.values())) if folded else units.none()


def concordance(
    project: Project, language: str, query: str, side: str = "both", limit: int = 30
) -> list[Hit]:
    """The newest units that hold a typed phrase, whatever its case and accents."""
    units = containing(units_of(project, language), query, side).select_related("memory")
    distinct: dict[tuple[str, str], MemoryUnit] = {}
    for unit in units.order_by("-pk")[: 3 * limit]:
        distinct.setdefault((unit.source, unit.target), unit)
    return [as_hit(unit, project, query, side) for unit in list(distinct.values())[:limit]]


def as_hit(unit: MemoryUnit, project: Project, query: str, side: str) -> Hit:
    in_source = [] if side == "target" else occurrences(query, unit.source)
    in_target = [] if side == "source" else occurrences(query, unit.target)
    origin = origin_of(unit, project)
    return Hit(unit.pk, unit.source, unit.target, in_source, in_target, origin, unit.codes)


def remember(project: Project, targets: Iterable[Target], final: Collection[State] = ()) -> None:
    """Stores the approved ones, or those in a `final` state, each in place of its last text."""
    final = final or (DONE if project.skip_review else (State.APPROVED,))
    approved = [target for target in targets if target.state in final]
    for start in range(0, len(approved), BATCH):
        batch, memory = approved[start : start + BATCH], own_memory(project)
        around = surroundings_of(batch)
        MemoryUnit.objects.bulk_create(
            (_unit(memory, target, around[target.pk]) for target in batch),
            update_conflicts=True,
            unique_fields=["approved"],
            update_fields=_RENEWED,
        )


def indexed(unit: MemoryUnit) -> MemoryUnit:
    unit.keys = unit_keys(unit.source)
    unit.folded_source, unit.folded_target = fold(unit.source), fold(unit.target)
    return unit


@prepared_objects()
def _own_and_shared(project: Project, language: str) -> QuerySet[Memory]:
    return Memory.objects.filter(Q(project=project) | Q(is_shared=True, source_language=language))


def _unit(memory: Memory, target: Target, around: Surroundings) -> MemoryUnit:
    unit = MemoryUnit(
        memory=memory,
        language=target.language,
        source=target.segment.source,
        target=target.text,
        codes=target.codes,
        origin=target.document.name,
        author=str(target.author or ""),
        changed_at=timezone.now(),
        approved=target,
        **around._asdict(),
    )
    return indexed(unit)


def _search(
    project: Project, units: QuerySet[MemoryUnit], text: str, around: Surroundings, limit: int
) -> list[Match]:
    percents = _similar(units, text, limit + SPARE_SOURCES, FUZZY_MINIMUM)
    if not percents:
        return []
    found = units.filter(source__in=percents).select_related("memory")
    scores = {
        unit: _exact_score(unit, around) if unit.source == text else percents[unit.source]
        for unit in found
    }
    best: dict[str, Match] = {}
    for unit in sorted(scores, key=lambda u: _rank(u, scores[u], project), reverse=True):
        translation, score = with_codes_of(text, unit.target), scores[unit]
        if translation not in best and len(best) < limit:
            best[translation] = Match(
                *(unit.pk, unit.source, translation, min(score, 100), score == IN_CONTEXT),
                *(difference(unit.source, text), origin_of(unit, project), unit.codes),
            )
    return list(best.values())


def _similar(units: QuerySet[MemoryUnit], text: str, limit: int, minimum: int) -> dict[str, int]:
    """The closest sources with their percent. SQL must not order or limit: it would scan."""
    # As one value: Django would build an expression for each key of a list.
    groups = (Value(group, _KEYS) for group in query_groups(text, minimum))
    near = reduce(or_, (Q(keys__contains=group) for group in groups))
    sources = set(units.filter(near).values_list("source", flat=True))
    found = best_matches(text, enumerate(sorted(sources)), minimum, limit)
    return {match.source: match.percent for match in found}


def _exact(
    project: Project, units: QuerySet[MemoryUnit], targets: Sequence[Target]
) -> dict[int, tuple[MemoryUnit, int]]:
    by_source = defaultdict(list)
    sources = {target.segment.source for target in targets}
    for unit in units.filter(source__in=sources).select_related("memory").defer("keys"):
        by_source[unit.source].append(unit)
    matched = [target for target in targets if target.segment.source in by_source]
    around, best = surroundings_of(matched), {}
    for target in matched:
        others = (u for u in by_source[target.segment.source] if u.approved_id != target.pk)
        if scored := [(unit, _exact_score(unit, around[target.pk])) for unit in others]:
            best[target.pk] = max(scored, key=lambda pair: _rank(pair[0], pair[1], project))
    return best


def _exact_score(unit: MemoryUnit, around: Surroundings) -> int:
    """Scores a unit of the same source. One for another plural form is not exact."""
    if unit.plural != around.plural and {unit.plural, around.plural} - {"", "one", "other"}:
        return 99
    if unit.context and around.context:
        return IN_CONTEXT if unit.context == around.context else 100
    same = unit.previous == around.previous and unit.following in ("", around.following)
    return IN_CONTEXT if same and (unit.previous or unit.following) else 100


def _rank(unit: MemoryUnit, score: int, project: Project) -> tuple[object, ...]:
    return score, unit.memory.project_id == project.pk, unit.changed_at, unit.pk
