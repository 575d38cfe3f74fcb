"""Compiling the kernels, or loading them from Numba's cache, before anyone waits for them."""

import gc
from dataclasses import replace
from functools import cache

from engine.chart.contexts import Context
from engine.chart.storage import dump_chart, load_chart
from engine.chart.variables import Variable
from engine.learning.training import train_models
from engine.model.word_guesser import word_guesser
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection

# No dictionary has these languages, so none is loaded.
_PAIRS = [("a b c", "u v w"), ("a b", "u x"), ("b c", "v w"), ("c a", "w u")]


@cache
def warm_up() -> None:
    """Once is enough for a process and all its forks, which then share what it has loaded."""
    model, _ = next(train_models("qaa", {"qab": _PAIRS}))
    chart = build_pipeline(Resources("qaa", "qab", model)).chart(SegmentInput("c a b"))
    # A variable and a guessed word each need a kernel that every process would load for itself.
    contexts = (Context.of(Variable.at("sense", 0, 1, ("u", "x")), "u"),) * len(chart.contexts)
    selection = Selection(replace(load_chart(dump_chart(chart)), contexts=contexts))
    word_guesser(model)("a b", [], "v")
    selection.review(selection.draft().text + " u")
    # What is loaded by now lives for good, and each full collection would walk through it all.
    gc.freeze()
    gc.set_threshold(20_000)  # a request or a chart makes thousands of objects, and few cycles
