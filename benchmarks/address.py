"""How many drafts with `you` follow a stated form of address, and what the facts cost.

python benchmarks/address.py model PREFIX MODEL [--to fr,de,es,cs] [--show FILE]
python benchmarks/address.py engines FOLDER [--part tuning|rest|all] [--show FILE]

PREFIX.en is translated by MODEL. FOLDER holds test.en, test.docs and engines/NAME.LANGUAGE, and
each engine's line is taken alone. Rules may be written on its tuning part only. --show writes out
every changed or failing draft, to be read.
"""

import argparse
import os
import re
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO
from unittest.mock import patch

import numpy as np
from address_check import shows
from packing import parts, read

from engine.chart.graph import Chart
from engine.chart.storage import dump_chart, load_chart
from engine.chart.variables import Decision
from engine.facts.names import ADDRESS, ADDRESSES
from engine.facts.stage import with_facts
from engine.interfaces import Candidate
from engine.model.trained import Model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.codes import as_coded

YOU = re.compile(r"\byou(?:rs?|rself|rselves)?\b", re.IGNORECASE)


def bare_charts(options: argparse.Namespace, language: str) -> Iterator[Chart]:
    """The charts as they are before the stage that is measured."""
    with patch("engine.pipeline.building.with_facts", lambda chart, *_: chart):
        if options.kind == "model":
            pipeline = build_pipeline(
                Resources("en", language, Model.load(options.model, language))
            )
            lines = read(options.path.with_name(options.path.name + ".en"))
            yield from pipeline.charts(map(as_coded, filter(YOU.search, lines)))
            return
        sources, pipeline = (
            read(options.path / "test.en"),
            build_pipeline(Resources("en", language)),
        )
        for path in sorted(options.path.glob(f"engines/*.{language}")):
            outputs = read(path)
            for line in parts(options.path)[options.part]:
                if YOU.search(sources[line]):
                    candidate = Candidate(as_coded(outputs[line]), path.stem, 1.0)
                    yield pipeline.chart(SegmentInput(as_coded(sources[line]), [candidate]))


def judge(chart: Chart, undecided: str, counts: Counter, log: TextIO) -> None:
    source, language = chart.source.text, chart.language
    for form, other in (ADDRESSES, ADDRESSES[::-1]):
        text = Selection(chart, [Decision(ADDRESS, form)]).text()
        faults = shows(other, language, source, text)
        had_to_change = bool(shows(other, language, source, undecided))
        counts[form, "follow"] += not faults
        counts[form, "had to change"] += had_to_change
        counts[form, "changed well"] += had_to_change and not faults
        counts[form, "worse"] += bool(faults) and not had_to_change
        if faults or text != undecided:
            verdict = f"FAULT {faults}" if faults else "ok"
            print(language, form, verdict, source, undecided, text, sep="\t", file=log)


def cost(bare: Chart) -> tuple[Chart, list[float]]:
    """Milliseconds for the stage, for a stored chart's text and for its draft; bytes, and words."""
    decisions, clock = [Decision(ADDRESS, "familiar")], [time.process_time()]
    chart = with_facts(bare, "en")
    clock.append(time.process_time())
    stored = dump_chart(chart)
    clock.append(time.process_time())
    Selection(load_chart(stored), decisions).text()
    clock.append(time.process_time())
    Selection(chart, decisions).draft()
    staging, _, text, draft = 1000 * np.diff([*clock, time.process_time()])
    sizes = [len(dump_chart(bare)), len(stored), len(bare.source.text.split())]
    return chart, [staging, text, draft, *sizes]


def measure(options: argparse.Namespace, language: str, log: TextIO) -> None:
    counts: Counter = Counter()
    costs = []
    for bare in bare_charts(options, language):
        chart, spent = cost(bare)
        undecided = Selection(chart).text()
        counts["moved"] += undecided != Selection(bare).text()
        judge(chart, undecided, counts, log)
        costs.append(spent)
    if not costs:
        return
    for form in ADDRESSES:
        print(
            f"{language} {form}: {counts[form, 'follow']} of {len(costs)} follow "
            f"({counts[form, 'follow'] / len(costs):.1%}); of those in the other form "
            f"{counts[form, 'changed well']} of {counts[form, 'had to change']}; "
            f"made worse {counts[form, 'worse']}"
        )
    table = np.array(costs)
    staging, text, draft, before, after, _ = np.median(table, axis=0)
    largest = table[table[:, 5] <= 20, 4].max(initial=0)
    print(
        f"{language} undecided drafts changed {counts['moved']}; median ms of CPU: stage "
        f"{staging:.1f}, load and text {text:.1f}, draft {draft:.1f}; median bytes {before:.0f} "
        f"-> {after:.0f}, largest for up to 20 words {largest:.0f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["model", "engines"])
    parser.add_argument("path", type=Path)
    parser.add_argument("model", type=Path, nargs="?")
    parser.add_argument("--to", default="fr,de,es,cs")
    parser.add_argument("--part", choices=["tuning", "rest", "all"], default="all")
    parser.add_argument("--show", type=argparse.FileType("w", encoding="utf-8"), default=os.devnull)
    options = parser.parse_args()
    for language in options.to.split(","):
        measure(options, language, options.show)


if __name__ == "__main__":
    main()
