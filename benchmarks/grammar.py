"""How the built-in grammars' work grows with ambiguity.

Usage: python benchmarks/grammar.py [LANGUAGE...]

Each sentence has a verb, an object and N prepositional phrases, any of which may attach to the
verb or to any noun before it. It is parsed, transferred, written into the chart and counted.
"""

import math
import sys
import time
from itertools import cycle, islice

from engine.chart.readings import count
from engine.grammar.loading import builtin_grammar
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput

PHRASES = ["in the park", "with the dog", "near the school", "on the hill", "behind the church"]
SIZES = [5, 10, 20, 40]


def sentence(phrases: int, shift: int) -> str:
    """Each shift gives other words, so that no language profits from another's parse."""
    return " ".join(["The man sees the woman", *islice(cycle(PHRASES), shift, shift + phrases)])


def main(languages: list[str]) -> None:
    print("language  phrases  readings  chart edges  seconds  CPU seconds  exponent")
    for shift, language in enumerate(languages):
        pipeline = build_pipeline(
            Resources("en", language, grammar=builtin_grammar("en", language))
        )
        count(pipeline.chart(SegmentInput("She has become rich")))  # loads the compiled kernels
        before = None
        for size in SIZES:
            wall, cpu = time.perf_counter(), time.process_time()
            chart = pipeline.chart(SegmentInput(sentence(size, shift)))
            readings = count(chart)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            exponent = f"{math.log2(cpu / before):.1f}" if before else ""
            edges, before = len(chart.graph.rule), cpu
            print(
                f"{language:8}  {size:7}  {readings:8.2g}  {edges:11}  {wall:7.2f}  {cpu:11.2f}"
                f"  {exponent:>8}"
            )


if __name__ == "__main__":
    main(sys.argv[1:] or ["fr", "de", "es", "cs"])
