"""The two stages that every chart goes through: proposing into a forest, and decoding it."""

from collections.abc import Iterable, Sequence

from engine.analysis.source import Source
from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.decoding.decoder import decode
from engine.forest import Forest, Proposer
from engine.model.trained import Model
from engine.proposers.fallback import pass_through
from engine.selection.deciding import stated_values


def propose_and_decode(
    source: Source,
    language: str,
    proposers: Sequence[Proposer],
    model: Model | None = None,
    decisions: Iterable[Decision] = (),
) -> Chart:
    """The chart of what these proposers offer, scored and pruned by the model if there is one."""
    forest = Forest(source, language, model.weights if model else {})
    for proposer in proposers:
        proposer.propose(forest)
    if model or not forest.has_branches:
        pass_through(forest)
    built, decisions = forest.build(), tuple(decisions)
    stated = {
        name: value
        for chart in (built.chart, *(each.chart for each in built.subcharts))
        for name, value in stated_values(chart, decisions).items()
    }
    return decode(built, model, stated)
