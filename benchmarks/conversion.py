"""How far a stated fact takes a translation towards a translator's own conversion of it.

python benchmarks/conversion.py DATA [--part tuning|rest] [--to de,fr,es] [--neural NAME]

DATA holds cocoa-mt and mt-geneval. Every third line is the `rest`; rules may be written on the
tuning part only. The score is the share of word edits saved, so damage counts against it.
--show writes out each line that is not converted exactly.
"""

import argparse
import os
import re
import time
from pathlib import Path
from typing import Any, TextIO

from packing import read
from rapidfuzz.distance import Levenshtein

from engine.facts.stating import stated_decisions
from engine.interfaces import Candidate
from engine.pipeline.building import Pipeline, build_pipeline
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


def convert(pipeline: Pipeline, source: str, text: str, facts: dict[str, str]) -> str:
    chart = pipeline.chart(SegmentInput(source, [Candidate(text, "given")]))
    return Selection(chart, stated_decisions(chart, facts)).text()


def measure(options: Any, fact: str, language: str, log: TextIO) -> None:
    folder, *values = SETS[fact]
    texts = {
        suffix: part_of(options.data / folder / f"{language}.{suffix}", options.part)
        for suffix in ("en", *values)
    }
    pipeline = build_pipeline(Resources("en", language))
    for old, new in (values, values[::-1]):
        before = after = exact = 0
        started = time.process_time()
        for source, given, wanted in zip(texts["en"], texts[old], texts[new], strict=True):
            output = convert(pipeline, source, given, {fact: new})
            left = edits(output, wanted)
            before, after, exact = before + edits(given, wanted), after + left, exact + (not left)
            if left:
                print(language, new, source, given, wanted, output, sep="\t", file=log)
        lines = len(texts["en"])
        print(
            f"{language} to {new}: {1 - after / before:.1%} of edits saved, {exact} of {lines} "
            f"exact, {1000 * (time.process_time() - started) / lines:.0f} ms of CPU a line"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--facts", default="address,gender")
    parser.add_argument("--to", default="de,fr,es")
    parser.add_argument("--part", choices=["tuning", "rest"], default="tuning")
    parser.add_argument("--show", type=argparse.FileType("w", encoding="utf-8"), default=os.devnull)
    options = parser.parse_args()
    for fact in options.facts.split(","):
        for language in options.to.split(","):
            measure(options, fact, language, options.show)


if __name__ == "__main__":
    main()
