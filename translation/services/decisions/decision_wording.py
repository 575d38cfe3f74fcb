"""Decisions in a revisor's words."""

import re
from collections.abc import Iterable, Sequence
from typing import cast

from engine.chart import variables
from engine.chart.variables import Kind, Variable
from engine.facts import questions as facts
from translation.language_names import language_name
from translation.models import Decision, Project, Scope
from translation.models.decision import FACT
from translation.services.resources.loading import propagator_for

NAME = re.compile(r"(?P<kind>[a-z]*)(@(?P<start>\d+)-(?P<end>\d+))?")
MOST_CREDITED = 3
REACH = {Scope.PLACE: "", Scope.DOCUMENT: " for this document", Scope.PROJECT: " for the project"}


def meaning(project: Project, source: str, decision: variables.Decision) -> str:
    """What picking an option would settle. Empty if it is a matter of wording alone."""
    variable = variable_named(decision.variable, decision.value)
    if variable.kind == FACT:
        return facts.meaning(variable.name, decision.value, project.source_language)
    if not variable.shared:
        return ""
    return propagator_for(project).meaning(source, variable, decision.value)


def variable_named(name: str, value: str) -> Variable:
    """As much of a variable as its name tells, for when no chart declares it."""
    parts = next(NAME.finditer(name)).groupdict("0")
    kind = parts["kind"] if parts["kind"] in ("sense", "structure", FACT) else "wording"
    return Variable(name, cast(Kind, kind), (value,), int(parts["start"]), int(parts["end"]))


def statement(decision: Decision) -> str:
    """Says what was decided, such as `“windows”: ticket counter`."""
    words = " ".join(decision.meaning.rstrip(".").split())
    if decision.kind == FACT:
        return words[:1].upper() + words[1:]
    return f"“{' '.join(decision.subject.split())}”: {words}"


def credit(decision: Decision) -> str:
    """Says who decided, such as `settled in French by ana`."""
    author = f" by {decision.author}" if decision.author else ""
    if decision.ruling:
        return f"ruled{author}"
    if not decision.language:
        return f"answered{author}"
    verb = "settled" if decision.stated else "as translated"
    return f"{verb} in {language_name(decision.language)}{author}"


def describe(decisions: Iterable[Decision]) -> list[str]:
    """A line for each thing settled, with those who settled it."""
    alike: dict[tuple[str, str], list[Decision]] = {}
    for decision in decisions:
        alike.setdefault((decision.about, decision.value), []).append(decision)
    return [
        f"{statement(group[0])}, {_credits(group)}{REACH[Scope(group[0].scope)]}"
        for group in alike.values()
    ]


def describe_conflicts(disputed: Sequence[Decision]) -> list[str]:
    sides: dict[str, list[Decision]] = {}
    for decision in disputed:
        sides.setdefault(decision.about, []).append(decision)
    return [
        f"Conflict, for a manager to settle: {'; but '.join(describe(own))}"
        for own in sides.values()
    ]


def _credits(group: Sequence[Decision]) -> str:
    others = ["by others"] if len(group) > MOST_CREDITED else []
    return " and ".join([*map(credit, group[:MOST_CREDITED]), *others])
