"""Recording and withdrawing decisions. Call these while the segment is locked."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from django.utils import timezone

from engine.chart import variables
from engine.text.codes import plain
from translation.language_names import language_name
from translation.models import Concept, Decision, Project, Target, User


def in_force(targets: Collection[Target]) -> dict[int, list[Decision]]:
    """For each target's id, the decisions that bear on it."""
    by_segment = defaultdict(list)
    standing = Decision.objects.filter(
        segment__in={target.segment_id for target in targets}, withdrawn_at=None
    )
    for decision in standing.select_related("author"):
        by_segment[decision.segment_id].append(decision)
    return {
        target.pk: [d for d in by_segment[target.segment_id] if _bears_on(d, target.language)]
        for target in targets
    }


def for_engine(decisions: Iterable[Decision]) -> list[variables.Decision]:
    return [variables.Decision(d.variable, d.value, d.stated, d.confidence) for d in decisions]


def record(
    project: Project,
    target: Target,
    author: User,
    decisions: Sequence[variables.Decision],
    declared: Iterable[variables.Variable],
) -> bool:
    """Stores what a target newly settles. Returns whether other languages may have to follow."""
    by_name = {variable.name: variable for variable in declared}
    standing = in_force([target])[target.pk]
    settled = {(d.variable, d.value) for d in standing if d.stated}
    known = [d for d in decisions if d.variable in by_name and (d.variable, d.value) not in settled]
    meanings = definitions(project, known)
    overruled = {decision.variable for decision in known if decision.stated}
    withdraw([d for d in standing if d.stated and d.variable in overruled])
    for decision in known:
        variable = by_name[decision.variable]
        Decision.objects.create(
            project=project,
            segment=target.segment,
            variable=variable.name,
            value=decision.value,
            shared=variable.shared,
            stated=decision.stated,
            confidence=decision.confidence,
            subject=plain(target.segment.source[variable.start : variable.end]),
            meaning=meanings.get(decision.value) or decision.value,
            author=author,
            language=target.language,
        )
    return any(by_name[decision.variable].shared for decision in known)


def withdraw(decisions: Sequence[Decision]) -> bool:
    """Returns whether other languages may have to follow."""
    if decisions:
        Decision.objects.filter(pk__in=[d.pk for d in decisions]).update(
            withdrawn_at=timezone.now()
        )
    return any(decision.shared for decision in decisions)


def withdraw_inferred(target: Target) -> bool:
    own = target.segment.decisions.filter(language=target.language, withdrawn_at=None)
    return withdraw(list(own.filter(stated=False)))


def definitions(project: Project, decisions: Iterable[variables.Decision]) -> dict[str, str]:
    """The termbase's words for those values that are concepts."""
    concepts = Concept.objects.filter(project=project, key__in=[d.value for d in decisions])
    return dict(concepts.exclude(definition="").values_list("key", "definition"))


def describe(decisions: Iterable[Decision]) -> str:
    """A line for each, such as `“windows”: ticket counter, settled in French by Ana`."""
    return "\n".join(
        f"“{d.subject}”: {d.meaning.rstrip('.')}, {'settled' if d.stated else 'as translated'} "
        f"in {language_name(d.language)} by {d.author}"
        for d in decisions
    )


def _bears_on(decision: Decision, language: str) -> bool:
    """What was inferred from a text says nothing new about that same text."""
    return decision.stated if decision.language == language else decision.shared
