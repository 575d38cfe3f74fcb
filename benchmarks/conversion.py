"""How far a stated fact takes a translation towards a translator's own conversion of it.

python benchmarks/conversion.py DATA [--part tuning|rest] [--to de,fr,es] [--neural FOLDER]

DATA holds cocoa-mt and mt-geneval. Every third line is the `rest`; rules may be written on the
tuning part only. The score is the share of word edits saved, so damage counts against it.
--show writes out each line that is not converted exactly.
"""

import argparse
import os
import re
import time
from collections import Counter
from pathlib import Path
from typing import Any, TextIO

from packing import read
from rapidfuzz.distance import Levenshtein

from engine.facts.outcomes import outcomes
from engine.facts.stating import stated_decisions
from engine.facts.told import Neighbours, told_facts
from engine.interfaces import Candidate
from engine.neural.model import load_model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.codes import as_coded

SETS = {
    "address": ("cocoa-mt", "formal", "familiar"),
    "gender": ("mt-geneval", "male", "female"),
}
QUOTES = str.maketrans("„“”«»‚‘’", '"""""\'\'\'')


def part_of(path: Path, part: str) -> list[str]:
    numbered = enumerate(map(as_coded, read(path)), 1)
    return [line for number, line in numbered if (number % 3 == 0) == (part == "rest")]


def edits(*texts: str) -> int:
    ours, theirs = (re.findall(r"\w+|\S", text.lower().translate(QUOTES)) for text in texts)
    return Levenshtein.distance(ours, theirs)


def measure(options: Any, fact: str, language: str, log: TextIO) -> None:
    folder, *values = SETS[fact]
    texts = {
        suffix: part_of(options.data / folder / f"{language}.{suffix}", options.part)
        for suffix in ("en", *values)
    }
    scorer = load_model([options.neural], "en", language) if options.neural else None
    pipeline = build_pipeline(Resources("en", language, scorer=scorer))
    for old, new in (values, values[::-1]):
        counts: Counter = Counter()
        for source, given, wanted in zip(texts["en"], texts[old], texts[new], strict=True):
            started = time.process_time()
            chart = pipeline.chart(SegmentInput(source, [Candidate(given, "given")]))
            decisions = stated_decisions(chart, {fact: new})
            output = Selection(chart, decisions).text()
            counts["seconds"] += time.process_time() - started
            left = edits(output, wanted)
            counts.update(before=edits(given, wanted), after=left, exact=not left)
            stated = {each.variable: new for each in decisions}
            states = {
                each.state for each in outcomes(source, "en", output, language, stated).values()
            }
            label = "flagged" if "unfinished" in states else "done" if "followed" in states else ""
            counts.update([label, (label, not left)])
            if left or label == "flagged":
                print(language, new, source, given, wanted, output, label, sep="\t", file=log)
        lines = len(texts["en"])
        print(
            f"{language} to {new}: {1 - counts['after'] / counts['before']:.1%} of edits saved, "
            f"{counts['exact']} of {lines} exact, {1000 * counts['seconds'] / lines:.0f} ms of CPU "
            f"a line; exact of those called done {counts['done', True]}/{counts['done']}, "
            f"of those flagged {counts['flagged', True]}/{counts['flagged']}"
        )


def measure_context(options: Any, language: str) -> None:
    """How often the sentence before tells a gender, and the right one."""
    sources, befores, truths = (
        part_of(options.data / "mt-geneval" / f"{language}.{suffix}", options.part)
        for suffix in ("en", "before", "truth")
    )
    counts: Counter = Counter()
    for source, before, truth in zip(sources, befores, truths, strict=True):
        told = told_facts(source, "en", Neighbours(before=(before,)))
        counts.update({value == truth for value in told.values()})
    print(f"{language} context: {counts[True]} right, {counts[False]} wrong, of {len(sources)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--facts", default="address,gender")
    parser.add_argument("--to", default="de,fr,es")
    parser.add_argument("--part", choices=["tuning", "rest"], default="tuning")
    parser.add_argument("--neural", type=Path, help="an installed model, to weigh conversions")
    parser.add_argument("--show", type=argparse.FileType("w", encoding="utf-8"), default=os.devnull)
    options = parser.parse_args()
    for fact in options.facts.split(","):
        for language in options.to.split(","):
            measure(options, fact, language, options.show)
            if fact == "gender":
                measure_context(options, language)


if __name__ == "__main__":
    main()
