"""Facts that are stated for a whole text, such as `address=formal`, as decisions on a chart."""

from collections.abc import Collection, Iterable, Mapping

from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.errors import InputError
from engine.facts import names

_VALUES = {"address": names.ADDRESSES, "readers": names.NUMBERS, "gender": names.GENDERS}


def parse_facts(statements: Iterable[str]) -> dict[str, str]:
    """The value of each fact, from statements such as `gender=female`."""
    facts: dict[str, str] = {}
    for statement in statements:
        fact, _, value = (part.strip().lower() for part in statement.partition("="))
        if value not in _VALUES.get(fact, ()):
            known = ", ".join(f"{name}={'|'.join(values)}" for name, values in _VALUES.items())
            raise InputError(f"{statement!r} is not a fact that can be stated: use {known}.")
        if facts.setdefault(fact, value) != value:
            raise InputError(f"The {fact} cannot be both {facts[fact]} and {value}.")
    return facts


def stated_decisions(
    chart: Chart, facts: Mapping[str, str], told: Collection[str] = ()
) -> list[Decision]:
    """A stated gender holds for every person whose gender the source has not `told`."""
    return [
        Decision(variable.name, facts[fact])
        for variable in chart.variables
        if variable.kind == "fact"
        and (fact := variable.name.split(":")[1]) in facts
        and not (variable.name.startswith(names.GENDER) and variable.name in told)
    ]
