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
    """Returns the stored text for these facts, or None if anything else may bear on it.

    An inferred fact does not, if the text is the same with that fact stated and with it open.
    """
    if stored.narrowed_to:
        return None
    text = stored.previews.get(_key(decided.stated_values))
    if not (inferred := {(each.variable, each.value) for each in decided if not each.stated}):
        return text
    if stored.evidence or len(dict(inferred)) < len(inferred):
        return None
    return (
        text if text == stored.previews.get(_key(decided.stated_values | dict(inferred))) else None
    )


def _key(stated: dict[str, str]) -> str:
    return " ".join(f"{name}={value}" for name, value in sorted(stated.items()))
