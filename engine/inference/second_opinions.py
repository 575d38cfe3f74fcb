"""Translating another language's approved text, for comparison with the source's translations."""

import threading
from collections.abc import Mapping
from functools import lru_cache

from engine.chart.graph import Chart
from engine.learning.model import Model
from engine.learning.pivot import pivot_model
from engine.translator import Translator

_MOST_OPINIONS = 3
_building = threading.Lock()


def second_opinions(
    approved: Mapping[str, str], language: str, models: Mapping[str, Model]
) -> list[Chart]:
    opinions: list[Chart] = []
    for code, text in approved.items():
        if code in models and language in models and len(opinions) < _MOST_OPINIONS:
            with _building:
                translator = _translator(models[code], models[language])
            opinions += [translator.chart(text)] if translator else []
    return opinions


@lru_cache(maxsize=16)
def _translator(given: Model, wanted: Model) -> Translator | None:
    model = pivot_model(given, wanted)
    if model is None:
        return None
    return Translator(model.source_language, model.target_language, model=model)
