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
    return [chart for _, _, chart in pivoted(models, approved, language)]


def pivoted(
    models: Mapping[str, Model], approved: Mapping[str, str], language: str
) -> list[tuple[str, Model, Chart]]:
    """Each approved text that has a pivot model into `language`, with that and its chart."""
    found: list[tuple[str, Model, Chart]] = []
    for code, text in sorted(approved.items()):
        is_usable = code != language and text.strip() and models.keys() >= {code, language}
        if is_usable and len(found) < _MOST_OPINIONS:
            with _building:
                pivot = _pivot(models[code], models[language])
            found += [(text, pivot[0], _chart(text, *pivot))] if pivot else []
    return found


@lru_cache(maxsize=32)  # the trained engine asks, and then the combination
def _chart(text: str, model: Model, proposer: TrainedProposer) -> Chart:
    source = analyse(text, model.source_language)
    chart = propose_and_decode(source, model.target_language, [proposer], model)
    return with_facts(chart, model.source_language)


@lru_cache(maxsize=16)
def _pivot(given: Model, wanted: Model) -> tuple[Model, TrainedProposer] | None:
    model = pivot_model(given, wanted)
    return (model, TrainedProposer(model)) if model else None
