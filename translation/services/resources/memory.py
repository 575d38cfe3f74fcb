"""Finding segments in the memories that a project may read, and adding its approved ones."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Value
from django.utils import timezone

from engine.memory.concordance import fold, fold_query, occurrences
from engine.memory.difference import Change, difference
from engine.memory.keys import query_groups, unit_keys
from engine.memory.similarity import FUZZY_MINIMUM, best_matches
from translation.formats.documents.recoding import with_codes_of
from translation.formats.documents.segments import printable
from translation.models import DONE, Project, State, Target
from translation.models.attachment import ResourceKind
from translation.models.memory import Memory, MemoryUnit
from translation.services.resources.attached import attachments_of
from translation.services.resources.memory_sources import MemorySources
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
    """Returns the memories that a project may read: its own, those attached and those shared."""
    return MemorySources(project).memories


def units_of(project: Project, language: str) -> QuerySet[MemoryUnit]:
    return MemorySources(project).units(language).filter(language=language)


def matches(project: Project, target: Target, limit: int = 5) -> list[Match]:
    """Returns a target's fuzzy matches, the best first, without its own unit."""
    sources, language = MemorySources(project), target.language
    units = sources.units(language).exclude(approved=target)
    around = surroundings_of([target])[target.pk]
    return _search(sources, language, units, target.segment.source, around, limit)


def search(project: Project, language: str, text: str, limit: int = 5) -> list[Match]:
    sources = MemorySources(project)
    return _search(sources, language, sources.units(language), printable(text), NOWHERE, limit)


def exact_translations(
    project: Project, language: str, targets: Sequence[Target]
) -> dict[int, str]:
    """Returns the translation of each target that has an exact match, by the target's id."""
    exact = _exact(MemorySources(project), language, targets)
    return {pk: with_codes_of(unit.source, unit.target) for pk, (unit, score) in exact.items()
            if score >= 100}  # fmt: skip


def best_percents(project: Project, language: str, targets: Sequence[Target]) -> dict[int, int]:
    """By the target's id: `IN_CONTEXT`, 50 to 100, or 0. A large memory gives none below 75."""
    sources, percents = MemorySources(project), dict.fromkeys((t.pk for t in targets), 0)
    size = sources.units(language)[: LARGE + 1].count()
    # Half of a segment's words are in so many units that the index no longer helps.
    minimum = WEAKEST if size <= LARGE else FUZZY_MINIMUM
    groups = {
        penalty: units for penalty, units in sources.by_penalty(language).items() if units.exists()
    }
    for start in range(0, len(targets) if size else 0, BATCH):
        batch = targets[start : start + BATCH]
        exact = _exact(sources, language, batch)
        for target in batch:
            best = exact[target.pk][1] if target.pk in exact else 0
            for penalty, units in groups.items():
                if best < 99 - penalty:
                    near = _similar(
                        units.exclude(approved=target), target.segment.source, 1, minimum
                    )
                    best = max(best, min(99, max(near.values(), default=0)) - penalty)
            percents[target.pk] = best if best >= WEAKEST else 0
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
    sources = MemorySources(project)
    units = containing(sources.units(language), query, side).select_related("memory")
    distinct: dict[tuple[str, str], MemoryUnit] = {}
    for unit in units.order_by("-pk")[: 3 * limit]:
        distinct.setdefault((unit.source, unit.target), unit)
    return [as_hit(unit, sources, query, side) for unit in list(distinct.values())[:limit]]


def as_hit(unit: MemoryUnit, sources: MemorySources, query: str, side: str) -> Hit:
    in_source = [] if side == "target" else occurrences(query, unit.source)
    in_target = [] if side == "source" else occurrences(query, unit.target)
    origin = sources.origin_of(unit)
    return Hit(unit.pk, unit.source, unit.target, in_source, in_target, origin, unit.codes)


def remember(project: Project, targets: Iterable[Target], final: Collection[State] = ()) -> None:
    """Stores the approved ones, or those in a `final` state, each in place of its last text."""
    final = final or (DONE if project.skip_review else (State.APPROVED,))
    approved = [target for target in targets if target.state in final]
    for start in range(0, len(approved), BATCH):
        batch, memory = approved[start : start + BATCH], own_memory(project)
        around = surroundings_of(batch)
        units = MemoryUnit.objects.bulk_create(
            (_unit(memory, target, around[target.pk]) for target in batch),
            update_conflicts=True,
            unique_fields=["approved"],
            update_fields=_RENEWED,
        )
        pass_on(project, units)


def pass_on(project: Project, units: Sequence[MemoryUnit]) -> None:
    """Takes a project's changed units to the libraries that it writes to, and to reversals."""
    reverse_units(units[0].memory, units)
    for attachment in attachments_of(project, ResourceKind.MEMORY):
        if attachment.writes:
            memory = own_memory(attachment.library)
            copies = [
                MemoryUnit(
                    memory=memory,
                    copy_of=unit,
                    language=unit.language,
                    **_fields(unit) | {"origin": project.name},
                )
                for unit in units
            ]
            MemoryUnit.objects.bulk_create(
                copies,
                update_conflicts=True,
                unique_fields=["copy_of", "memory"],
                update_fields=_RENEWED,
            )
            reverse_units(memory, copies)


def reverse_units(memory: Memory, units: Sequence[MemoryUnit]) -> None:
    """Stores a memory's units the other way round, for the projects that translate that way.

    They are rows of their own, because the index of keys is of sources only.
    """
    for reversal in memory.reversals.all():
        turned = (
            MemoryUnit(
                memory=reversal,
                reverses=unit,
                language=memory.source_language,
                **_fields(unit)
                | {"source": unit.target, "target": unit.source, "previous": "", "following": ""},
            )
            for unit in units
            if unit.language == reversal.source_language
        )
        MemoryUnit.objects.bulk_create(
            map(indexed, turned),
            update_conflicts=True,
            unique_fields=["reverses", "memory"],
            update_fields=_RENEWED,
        )


def _fields(unit: MemoryUnit) -> dict[str, Any]:
    return {name: getattr(unit, name) for name in _RENEWED}


def indexed(unit: MemoryUnit) -> MemoryUnit:
    unit.keys = unit_keys(unit.source)
    unit.folded_source, unit.folded_target = fold(unit.source), fold(unit.target)
    return unit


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
    sources: MemorySources,
    language: str,
    units: QuerySet[MemoryUnit],
    text: str,
    around: Surroundings,
    limit: int,
) -> list[Match]:
    percents = _similar(units, text, limit + SPARE_SOURCES, FUZZY_MINIMUM)
    if not percents:
        return []
    found = units.filter(source__in=percents).select_related("memory")
    scores = {
        unit: sources.score(
            unit,
            language,
            _exact_score(unit, around) if unit.source == text else percents[unit.source],
        )
        for unit in found
    }
    best: dict[str, Match] = {}
    for unit in sorted(scores, key=lambda u: sources.rank(u, scores[u]), reverse=True):
        translation, score = with_codes_of(text, unit.target), scores[unit]
        if translation not in best and len(best) < limit and score >= FUZZY_MINIMUM:
            best[translation] = Match(
                *(unit.pk, unit.source, translation, min(score, 100), score == IN_CONTEXT),
                *(difference(unit.source, text), sources.origin_of(unit), unit.codes),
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
    sources: MemorySources, language: str, targets: Sequence[Target]
) -> dict[int, tuple[MemoryUnit, int]]:
    by_source = defaultdict(list)
    units = sources.units(language).filter(source__in={t.segment.source for t in targets})
    for unit in units.select_related("memory").defer("keys"):
        by_source[unit.source].append(unit)
    matched = [target for target in targets if target.segment.source in by_source]
    around, best = surroundings_of(matched), {}
    for target in matched:
        others = (u for u in by_source[target.segment.source] if u.approved_id != target.pk)
        if scored := [
            (u, sources.score(u, language, _exact_score(u, around[target.pk]))) for u in others
        ]:
            best[target.pk] = max(scored, key=lambda pair: sources.rank(*pair))
    return best


def _exact_score(unit: MemoryUnit, around: Surroundings) -> int:
    """Scores a unit of the same source. One for another plural form is not exact."""
    if unit.plural != around.plural and {unit.plural, around.plural} - {"", "one", "other"}:
        return 99
    if unit.context and around.context:
        return IN_CONTEXT if unit.context == around.context else 100
    same = unit.previous == around.previous and unit.following in ("", around.following)
    return IN_CONTEXT if same and (unit.previous or unit.following) else 100
