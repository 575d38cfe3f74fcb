"""What someone who knows only the source language can settle for all the others."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg
from django.db import transaction
from django.db.models import Count, Exists, OuterRef, Q, QuerySet, Sum

from engine.chart.variables import Variable
from engine.errors import InputError
from engine.text.codes import plain
from translation.models import Decision, Document, Project, Scope, Segment, State, Target, User
from translation.models.decision import FACT
from translation.models.question import DontKnow, Objection, SharedVariable
from translation.services.decisions import ledger
from translation.services.decisions.applicable import SURE, WORTH_WAITING_FOR, active_decisions
from translation.services.resources.loading import propagator_for
from translation.services.system import jobs
from translation.services.system.job_arguments import SweepTexts
from translation.services.targets import locked_targets

SHORT_LIST = 10
SENTENCES_SHOWN = 4
BLOCKED = Q(has_question=True, state=State.DRAFT)


class Place(NamedTuple):
    segment: Segment
    variable: Variable

    @property
    def spans(self) -> list[tuple[int, int]]:
        return [(self.variable.start, self.variable.end)]


@dataclass(frozen=True)
class Question:
    topic: str
    wording: str
    options: list[tuple[str, str]]  # each value, and what it means
    examples: list[Place]  # it is asked about the first
    places: int
    languages: list[str]
    edits: float  # the words, over all languages, that an answer is expected to put right
    varies: bool = False  # so it is asked sentence by sentence

    @property
    def id(self) -> str:
        return f"{self.segment.pk}:{self.examples[0].variable.name}"

    @property
    def segment(self) -> Segment:
        return self.examples[0].segment

    @property
    def subject(self) -> str:
        return plain(self.segment.source[slice(*self.examples[0].spans[0])])

    @property
    def scope(self) -> Scope:
        """What an answer holds for, unless the person says otherwise."""
        return _usual_scope(self.examples[0].variable, self.places, varies=self.varies)


def of_document(document: Document, user: User, limit: int = SHORT_LIST) -> list[Question]:
    """Returns a document's open questions, first those that would settle most."""
    variables = _open(document.project).filter(document=document)
    unknown = document.dont_knows.filter(user=user).values("topic")
    topics = _worth_asking(variables.exclude(topic__in=unknown), "topic").order_by(
        "-total", "topic"
    )
    varying = _varying(document)
    found = (
        _question(document.project, variables, topic, total, varies=topic in varying)
        for topic, total in topics[:limit]
    )
    return [question for question in found if question]


@transaction.atomic
def answer(
    document: Document, user: User, question: str, value: str | None, scope: str | None = None
) -> Decision | None:
    """Records an answer to the Question of that id. No value means "Don't know"."""
    project, shared = document.project, _find(document, question)
    segment, variable = shared.target.segment, shared.variable
    if value is None:
        wording = propagator_for(project).question(segment.source, variable)
        DontKnow.objects.get_or_create(
            document=document, user=user, topic=shared.topic, defaults={"wording": wording}
        )
        return None
    if value not in variable.values:
        raise InputError("That is not one of this question's answers.")
    if scope and scope not in Scope.values:
        raise InputError(f"The scope must be one of: {', '.join(Scope.values)}.")
    with locked_targets([shared.target_id], readings=False) as locked:
        if not locked or locked[0].segment.source != segment.source:
            raise InputError("The sentence of this question has just changed.")
    ledger.lock(project)  # the segment stays locked too, until the transaction ends
    decision = ledger.new_decision(project, segment, variable, value)
    decision.author, decision.scope = user, scope or _default_scope(document, shared)
    return ledger.enter(decision)


@transaction.atomic
def object_to(
    document: Document, user: User, question: str, kind: str, scope: str | None = None
) -> Objection:
    """Records "Neither", for a place or the document, or "It varies", for the document."""
    if kind not in Objection.Kind.values:
        raise InputError(f"The objection must be one of: {', '.join(Objection.Kind.values)}.")
    if scope and scope not in Scope.values:
        raise InputError(f"The scope must be one of: {', '.join(Scope.values)}.")
    shared = _find(document, question)
    segment, is_neither = shared.target.segment, kind == Objection.Kind.NEITHER
    is_local = is_neither and (scope or _default_scope(document, shared)) == Scope.PLACE
    same = {
        "user": user,
        "kind": kind,
        "topic": shared.topic,
        "segment": segment if is_local else None,
        "variable": shared.name if is_local else "",
    }
    wording = propagator_for(document.project).question(segment.source, shared.variable)
    jobs.enqueue(document.project, SweepTexts(topic=shared.topic, document=document.pk))
    return document.objections.filter(**same).first() or document.objections.create(
        wording=wording, **same
    )


@transaction.atomic
def withdraw_objection(document: Document, objection: Objection) -> None:
    objection.delete()
    jobs.enqueue(document.project, SweepTexts(topic=objection.topic, document=document.pk))


def ask_again(document: Document, user: User, dont_know: int) -> None:
    document.dont_knows.filter(user=user, pk=dont_know).delete()


def count_open(document: Document, user: User) -> int:
    unknown = document.dont_knows.filter(user=user).values("topic")
    variables = _open(document.project).filter(document=document).exclude(topic__in=unknown)
    return _worth_asking(variables, "topic").count()


def blocked_counts(project: Project) -> dict[tuple[int, str], int]:
    """Counts the drafts that an answer may yet change, by document and language."""
    targets = Target.objects.filter(BLOCKED, document__project=project)
    totals = targets.values_list("document", "language").annotate(segments=Count("*"))
    return {(document, language): count for document, language, count in totals}


def language_order(project: Project, document: Document | None = None) -> list[tuple[str, float]]:
    """Each language with the edits that revising it would settle for the others, best first.

    A language settles a question for the others only in the places where it shows the answer.
    """
    variables = _open(project).filter(document=document) if document else _open(project)
    totals = variables.values_list("document", "topic", "kind", "target__language")
    by_topic: dict[tuple, dict[str, tuple[int, float]]] = defaultdict(dict)
    for *key, language, places, edits in totals.annotate(places=Count("*"), total=Sum("edits")):
        by_topic[tuple(key)][language] = places, edits
    settled = dict.fromkeys(project.target_languages, 0.0)
    for (_, _, kind), own in by_topic.items():
        for language in own.keys() & settled.keys():
            settled[language] += sum(
                edits * (1 if kind == FACT else min(1, own[language][0] / places))
                for other, (places, edits) in own.items()
                if other != language
            )
    return sorted(settled.items(), key=lambda entry: -entry[1])


def _open(project: Project) -> QuerySet[SharedVariable]:
    """Shared variables in untouched drafts that no decision covers, and no "Neither"."""
    closed = Objection.objects.filter(
        Q(segment=None) | Q(segment=OuterRef("target__segment"), variable=OuterRef("name")),
        kind=Objection.Kind.NEITHER,
        document=OuterRef("document"),
        topic=OuterRef("topic"),
    )
    firm = active_decisions(project).filter(confidence__gte=SURE)
    here = firm.filter(scope=Scope.PLACE, segment=OuterRef("target__segment"))
    in_document = firm.filter(scope=Scope.DOCUMENT, document=OuterRef("document"))
    return SharedVariable.objects.filter(
        ~Exists(here.filter(variable=OuterRef("name"))),
        ~Exists(in_document.filter(topic=OuterRef("topic"))),
        ~Exists(firm.filter(scope=Scope.PROJECT, topic=OuterRef("topic"))),
        ~Exists(closed),
        document__project=project,
        target__state=State.DRAFT,
        edits__gt=0,
    )


def _worth_asking(variables: QuerySet[SharedVariable], *keys: str) -> QuerySet:
    totals = variables.values_list(*keys).annotate(total=Sum("edits"))
    return totals.filter(total__gte=WORTH_WAITING_FOR)


def _places(variables: QuerySet[SharedVariable]) -> QuerySet:
    places = variables.values_list("target__segment", "name", "target__position")
    return places.annotate(total=Sum("edits"), ids=ArrayAgg("pk", order_by="target__language"))


def _question(
    project: Project, variables: QuerySet[SharedVariable], topic: str, edits: float, *, varies: bool
) -> Question | None:
    variables, propagator = variables.filter(topic=topic), propagator_for(project)
    order = ("target__position", "name") if varies else ("-total", "target__position", "name")
    places = list(_places(variables).order_by(*order))
    ids = [ids[0] for *_, ids in places[: 1 if varies else SENTENCES_SHOWN]]
    shown = (
        SharedVariable.objects.select_related("target__segment")
        .defer("target__reading")
        .in_bulk(ids)
    )
    examples = [Place(shown[pk].target.segment, shown[pk].variable) for pk in ids if pk in shown]
    if not examples:  # answered, or drafted again, since the topics were counted
        return None
    source, variable = examples[0].segment.source, examples[0].variable
    languages = set(variables.values_list("target__language", flat=True).distinct())
    return Question(
        topic=topic,
        wording=propagator.question(source, variable),
        options=[(value, propagator.meaning(source, variable, value)) for value in variable.values],
        examples=examples,
        places=len(places),
        languages=[code for code in project.target_languages if code in languages],
        edits=edits,
        varies=varies,
    )


def _varying(document: Document) -> set[str]:
    objections = document.objections.filter(kind=Objection.Kind.VARIES)
    return set(objections.values_list("topic", flat=True))


def _default_scope(document: Document, shared: SharedVariable) -> Scope:
    alike = Q(document=document, topic=shared.topic)
    still_open = _open(document.project).filter(alike)
    # If someone else has answered meanwhile, no place is open any more.
    places = _places(still_open) or _places(SharedVariable.objects.filter(alike))
    return _usual_scope(shared.variable, len(places), varies=shared.topic in _varying(document))


def _usual_scope(variable: Variable, places: int, *, varies: bool) -> Scope:
    """Returns the scope that an answer gets by default.

    A word in a few sentences is asked about in each, since its meaning may differ.
    """
    is_wide = variable.kind == FACT or places > SENTENCES_SHOWN
    return Scope.DOCUMENT if is_wide and not varies else Scope.PLACE


def _find(document: Document, question: str) -> SharedVariable:
    segment, _, name = question.partition(":")
    if segment.isascii() and segment.isdecimal() and len(segment) < 19 and "\0" not in name:
        variables = SharedVariable.objects.filter(
            document=document, target__segment=int(segment), name=name
        )
        if (
            shared := variables.order_by("target__language")
            .select_related("target__segment")
            .first()
        ):
            return shared
    raise InputError("This question is no longer asked, since the document has changed.")
