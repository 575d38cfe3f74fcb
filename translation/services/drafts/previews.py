"""A draft's text under each answer to the facts, worked out while its chart is at hand.

One answer about address reaches most of a document. With these it needs to open no chart.
"""

from contextlib import suppress
from itertools import product

from engine.chart.graph import Chart, NoReading
from engine.chart.variables import Decision
from engine.selection.selection import Selection
from translation.models import StoredChart
from translation.models.decision import FACT
from translation.services.decisions.applicable import TargetDecisions

MOST_FACTS = 2


def previews_of(chart: Chart) -> dict[str, str]:
    facts = [variable for variable in chart.variables if variable.kind == FACT][:MOST_FACTS]
    previews = {}
    for values in product(*((None, *fact.values) for fact in facts)) if facts else ():
        stated = {fact.name: value for fact, value in zip(facts, values, strict=True) if value}
        with suppress(NoReading):
            decisions = [Decision(*each) for each in stated.items()]
            previews[_key(stated)] = Selection(chart, decisions).text()
    return previews


def preview(stored: StoredChart, decided: TargetDecisions) -> str | None:
    """Returns the stored text for these facts, or None if anything else is decided or inferred."""
    if stored.narrowed_to or not all(each.stated for each in decided):
        return None
    return stored.previews.get(_key(decided.stated_values))


def _key(stated: dict[str, str]) -> str:
    return " ".join(f"{name}={value}" for name, value in sorted(stated.items()))
