"""The decisions of a project, a document or one target, as people look through them."""

import math
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet

from engine.chart.variables import LEARNT
from translation.models import Decision, Document, Project, Scope, Target, User
from translation.services.decisions import conflicts
from translation.services.decisions.applicable import active_decisions, in_force

VIEWS = {"stated": "Picked or answered", "inferred": "Read from confirmed text", "past": "Undone"}


@dataclass(frozen=True)
class Inference:
    """One value, and the confirmed texts that show it."""

    decisions: list[Decision]

    @property
    def percent(self) -> int | None:
        """None for a sense read from a model or a dictionary, whose confidence is only a weight."""
        if self.decisions[0].variable.endswith(LEARNT):
            return None
        doubt = math.prod(1 - decision.confidence for decision in self.decisions)
        return min(99, round(100 * (1 - doubt)))


@dataclass(frozen=True)
class Panel:
    conflicts: list[conflicts.Conflict]
    holding: list[Decision]
    overridden: list[Decision]
    inferences: list[Inference]
    has_question: bool


def listed(
    project: Project, document: Document | None = None, view: str = "stated", text: str = ""
) -> QuerySet[Decision]:
    """Lists decisions, the newest first. A document's list includes the project-wide ones."""
    if view == "past":
        found = project.decisions.filter(stated=True, withdrawn_at__isnull=False)
    else:
        found = active_decisions(project).filter(stated=view != "inferred")
    if document:
        found = found.filter(Q(document=document) | Q(scope=Scope.PROJECT))
    if text := text.replace("\0", "").strip():
        found = found.filter(Q(subject__icontains=text) | Q(meaning__icontains=text))
    rulings = active_decisions(project).filter(about=OuterRef("about"), stated=True, ruling=True)
    return (
        found.filter(shared=True)
        .annotate(overruled=Exists(rulings.exclude(value=OuterRef("value"))))
        .select_related("author", "segment", "document")
        .order_by("-pk")
    )


def answers_by(user: User, document: Document) -> QuerySet[Decision]:
    own = active_decisions(document.project).filter(document=document, author=user)
    return own.filter(stated=True, language="", ruling=False).order_by("-pk")


def overruled_in(document: Document) -> list[tuple[Decision, list[Decision]]]:
    """Each ruling that reaches a document, the newest first, with the decisions against it."""
    decisions = list(listed(document.project, document).filter(Q(ruling=True) | Q(overruled=True)))
    rulings = [
        (ruling, [d for d in decisions if d.about == ruling.about and d.value != ruling.value])
        for ruling in decisions
        if ruling.ruling
    ]
    return [(ruling, against) for ruling, against in rulings if against]


def opposed(decision: Decision) -> list[Decision]:
    """Returns the decisions that keep one from holding: a ruling, or else the other side."""
    competing = active_decisions(decision.project).filter(about=decision.about, stated=True)
    ruling = competing.filter(ruling=True).first()
    if ruling:
        return [] if ruling.value == decision.value else [ruling]
    return list(competing.exclude(value=decision.value))


def panel(target: Target) -> Panel:
    decided = in_force([target])[target.pk]
    holding = [each.decision for each in decided if each.stated and each.decision.shared]
    # A ruling, or a narrower decision, overrides only those that say something else.
    held = {(each.topic, each.value) for each in holding}
    holding += [each for each in decided.overridden if (each.topic, each.value) in held]
    shown: dict[tuple[str, str], list[Decision]] = {}
    for each in decided:
        if not each.stated:
            shown.setdefault((each.variable, each.value), []).append(each.decision)
    return Panel(
        conflicts=conflicts.grouped(list(dict.fromkeys(decided.disputed))),
        holding=[each for each in dict.fromkeys(holding) if each not in decided.disputed],
        overridden=[each for each in dict.fromkeys(decided.overridden) if each not in holding],
        inferences=[Inference(decisions) for decisions in shown.values()],
        has_question=decided.has_question and target.is_untouched,
    )
