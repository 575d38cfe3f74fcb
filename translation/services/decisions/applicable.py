"""The decisions in force for a target."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Min, Q, QuerySet, Sum

from engine.chart import variables
from translation.models import Decision, Project, Scope, Target
from translation.models.decision import ACTIVE, FACT
from translation.models.question import Objection, SharedVariable
from translation.prepared import prepared, prepared_objects
from translation.services.decisions.precedence import prevailing

SURE = 0.9  # an inference that leaves nothing to ask
WORTH_WAITING_FOR = 0.25  # in word edits
# The lead in confidence that a fact needs in a document's confirmed texts to sway its drafts.
CLEAR_LEAD, LEANING_CONFIDENCE = 0.5, 0.5


@dataclass(frozen=True)
class Applied:
    """A decision as it bears on one place, which need not be where it was made."""

    decision: Decision
    variable: str
    value: str
    confidence: float

    @property
    def stated(self) -> bool:
        return self.decision.stated

    @property
    def subject(self) -> str:
        return self.decision.subject

    @property
    def meaning(self) -> str:
        return self.decision.meaning


@dataclass
class TargetDecisions:
    """All that is settled about one target. Iterating gives the decisions in force."""

    project: Project
    declared: Collection[str]  # the shared variables that the target's language shows
    applied: list[Applied] = field(default_factory=list)
    disputed: list[Decision] = field(default_factory=list)
    overridden: list[Decision] = field(default_factory=list)
    has_question: bool = False

    def __iter__(self) -> Iterator[Applied]:
        return iter(self.applied)

    def __len__(self) -> int:
        return len(self.applied)

    @property
    def shown(self) -> list[Applied]:
        return [each for each in self.applied if each.variable in self.declared]

    @property
    def stated_values(self) -> dict[str, str]:
        return {each.variable: each.value for each in self.applied if each.stated}


def active_decisions(project: Project) -> QuerySet[Decision]:
    return Decision.objects.filter(ACTIVE, project=project).select_related("author")


def in_force(
    targets: Collection[Target], unsaved: Iterable[SharedVariable] | None = None
) -> dict[int, TargetDecisions]:
    """Returns the decisions in force by target id, for one project's targets, in a few queries.

    `unsaved` stands in for their stored variables.
    """
    if not targets:
        return {}
    project = next(iter(targets)).document.project
    shared_variables: dict[int, dict[str, SharedVariable]] = defaultdict(dict)
    for shared in _shared_variables_of(targets) if unsaved is None else unsaved:
        shared_variables[shared.target_id][shared.name] = shared
    topics = {shared.topic for own in shared_variables.values() for shared in own.values()}
    index = _Index(project, targets, topics)
    return {target.pk: index.decided(target, shared_variables[target.pk]) for target in targets}


def for_engine(decisions: Iterable[Applied]) -> list[variables.Decision]:
    engine = (variables.Decision(d.variable, d.value, d.stated, d.confidence) for d in decisions)
    # Inferences add up. A stated value counts once, however many people state it.
    listed = list(engine)
    return [*dict.fromkeys(d for d in listed if d.stated), *(d for d in listed if not d.stated)]


def leanings(documents: Collection[int]) -> dict[tuple[int, str], Decision]:
    """Returns a decision for each fact that confirmed texts clearly show, by document and topic."""
    weights = defaultdict(list)
    for document, topic, _, weight, example in _facts_shown(documents):
        weights[document, topic].append((round(weight, 3), example))
    ranked = (sorted([*own, (0.0, 0)], reverse=True) for own in weights.values())
    leaders = [first[1] for first, second, *_ in ranked if first[0] - second[0] >= CLEAR_LEAD]
    examples = _with_authors(leaders) if leaders else []
    return {(each.document_id or 0, each.topic): each for each in examples}


class _Index:
    """The decisions that may reach some targets, by what they are about."""

    def __init__(self, project: Project, targets: Collection[Target], topics: set[str]) -> None:
        documents = {target.document_id for target in targets}
        segments = {target.segment_id for target in targets}
        self._project = project
        self._local: dict[int | None, dict[str, list[Decision]]] = defaultdict(dict)
        self._wide: dict[tuple[int | None, str], list[Decision]] = defaultdict(list)
        for each in _reaching(project, documents, segments, topics):
            if each.scope == Scope.PLACE:
                self._local[each.segment_id].setdefault(each.variable, []).append(each)
            else:
                document = each.document_id if each.scope == Scope.DOCUMENT else None
                self._wide[document, each.topic].append(each)
        self._leanings = leanings(documents) if any(t.startswith(FACT) for t in topics) else {}
        self._objections: dict[tuple[int, str], list[Objection]] = defaultdict(list)
        for objection in _objections_in(documents) if topics else ():
            self._objections[objection.document_id, objection.topic].append(objection)

    def decided(
        self, target: Target, shared_variables: dict[str, SharedVariable]
    ) -> TargetDecisions:
        decided, local = (
            TargetDecisions(self._project, shared_variables),
            self._local[target.segment_id],
        )
        for name in sorted({*shared_variables, *local}):
            own = [d for d in local.get(name, ()) if d.shared or d.language == target.language]
            if shared := shared_variables.get(name):
                own += self._wide[target.document_id, shared.topic] + self._wide[None, shared.topic]
            stated = [decision for decision in own if decision.stated]
            holding, disputed = prevailing(stated, target.language)
            decided.applied += [Applied(each, name, each.value, 1.0) for each in holding]
            decided.applied += [] if holding else self._inferred(target, name, own, shared)
            decided.disputed += disputed
            decided.overridden += [d for d in stated if d not in holding and d not in disputed]
            is_settled = any(decision.confidence >= SURE for decision in own)
            if shared and shared.edits >= WORTH_WAITING_FOR and not is_settled:
                decided.has_question |= Objection.Kind.NEITHER not in self._objected(target, shared)
        return decided

    def _objected(self, target: Target, shared: SharedVariable) -> set[str]:
        """The kinds of objection to the question in this place."""
        objections = self._objections[target.document_id, shared.topic]
        return {each.kind for each in objections if each.covers(target.segment_id, shared.name)}

    def _inferred(
        self,
        target: Target,
        name: str,
        decisions: Sequence[Decision],
        shared: SharedVariable | None,
    ) -> list[Applied]:
        """Returns what the other languages' texts, or else the whole document, suggest here."""
        if target.refuses_steering:
            return []
        others = [d for d in decisions if not d.stated and d.language != target.language]
        if others:
            others.sort(key=lambda decision: decision.language)
            return [Applied(each, name, each.value, each.confidence) for each in others]
        if shared is None or self._objected(target, shared):
            return []
        if leaning := self._leanings.get((target.document_id, shared.topic)):
            return [Applied(leaning, name, leaning.value, LEANING_CONFIDENCE)]
        return []


@prepared_objects()
def _shared_variables_of(targets: Collection[Target]) -> QuerySet[SharedVariable]:
    return SharedVariable.objects.filter(target__in=targets)


@prepared_objects()
def _objections_in(documents: set[int]) -> QuerySet[Objection]:
    return Objection.objects.filter(document__in=documents)


@prepared_objects("author")
def _reaching(
    project: Project, documents: set[int], segments: set[int], topics: set[str]
) -> QuerySet[Decision]:
    here = Q(scope=Scope.PLACE, segment__in=segments)
    wide = Q(scope=Scope.PROJECT) | Q(scope=Scope.DOCUMENT, document__in=documents)
    return active_decisions(project).filter(here | (wide & Q(topic__in=topics)))


@prepared
def _facts_shown(documents: Collection[int]) -> QuerySet[Decision, Any]:
    shown = Decision.objects.filter(ACTIVE, document__in=documents, stated=False, kind=FACT)
    totals = shown.values_list("document", "topic", "value").annotate(Sum("confidence"), Min("pk"))
    return totals.order_by()


@prepared_objects("author")
def _with_authors(ids: list[int]) -> QuerySet[Decision]:
    return Decision.objects.filter(pk__in=ids)
