"""Translating another language's approved text, for comparison with the source's translations."""

import threading
from collections.abc import Mapping
from functools import lru_cache

from engine.analysis.source import analyse
from engine.chart.graph import Chart
from engine.facts.stage import with_facts
from engine.model.pivot import pivot_model
from engine.model.trained import Model
from engine.pipeline.stages import propose_and_decode
from engine.proposers.trained import TrainedProposer

_MOST_OPINIONS = 3
_building = threading.Lock()


def second_opinions(
    models: Mapping[str, Model], approved: Mapping[str, str], language: str
) -> list[Chart]:
    """Charts in `language` of the approved texts, by way of pivot models."""
    opinions: list[Chart] = []
    for code, text in approved.items():
        if code in models and language in models and len(opinions) < _MOST_OPINIONS:
            with _building:
                pivot = _pivot(models[code], models[language])
            opinions += [_chart(text, *pivot)] if pivot else []
    return opinions


def _chart(text: str, model: Model, proposer: TrainedProposer) -> Chart:
    source = analyse(text, model.source_language)
    chart = propose_and_decode(source, model.target_language, [proposer], model)
    return with_facts(chart, model.source_language)


@lru_cache(maxsize=16)
def _pivot(given: Model, wanted: Model) -> tuple[Model, TrainedProposer] | None:
    model = pivot_model(given, wanted)
    return (model, TrainedProposer(model)) if model else None
