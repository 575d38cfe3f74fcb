"""Edit rate, edits saved by picks, and time of packing outside engines' translations.

python benchmarks/packing.py FOLDER SCORER [--to de,cs,es] [--learn] [--model DIR] [--part P]

FOLDER holds test.en, test.docs, references, and engines/NAME.LANGUAGE; SCORER is a script with
`score(lines, references)`. Constants may be set on the tuning part only: every third document.
"""

import argparse
import json
import runpy
import time
from pathlib import Path

import numpy as np

from engine.interfaces import Candidate
from engine.model.trained import Model
from engine.packing.trust import Tally, tally, trust
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.codes import as_coded
from translation.management.lines import draft_like_line


def read(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").removesuffix("\n").split("\n")


def parts(folder: Path) -> dict[str, list[int]]:
    documents = read(folder / "test.docs")
    tuning, lines = list(dict.fromkeys(documents))[::3], range(len(documents))
    return {
        "tuning": [line for line in lines if documents[line] in tuning],
        "rest": [line for line in lines if documents[line] not in tuning],
        "all": list(lines),
    }


def measure(options: argparse.Namespace, language: str) -> None:
    folder, engines = options.folder, options.engines.split(",")
    sources, references = read(folder / "test.en"), read(folder / f"test.{language}")
    outputs = {name: read(folder / "engines" / f"{name}.{language}") for name in engines}
    model = options.model and Model.load(options.model, language)
    pipeline = build_pipeline(Resources("en", language, model))
    tallies, drafts, seconds = dict.fromkeys(engines, Tally()), {}, []
    for line in parts(folder)[options.part]:
        weights = trust(engines, tallies)
        candidates = [Candidate(as_coded(outputs[e][line]), e, weights[e]) for e in engines]
        start = time.process_time()
        chart = pipeline.chart(SegmentInput(as_coded(sources[line]), candidates))
        packed = time.process_time()
        draft = draft_like_line(Selection(chart).draft(), sources[line])
        seconds.append((packed - start, time.process_time() - packed))
        drafts[line] = json.dumps(draft.to_json())
        for text, name, _ in candidates if options.learn else ():
            new = tally(text, as_coded(references[line]), language)
            tallies[name] = Tally(tallies[name].kept + new.kept, tallies[name].words + new.words)

    score = runpy.run_path(str(options.scorer))["score"]
    for part, lines in parts(folder).items():
        if options.part in (part, "all"):
            wanted = [references[line] for line in lines]
            first = score([outputs[engines[0]][line] for line in lines], wanted)["edit_rate"]
            print(
                language, part, f"{engines[0]} {first}", score([drafts[n] for n in lines], wanted)
            )
    # The first paragraph pays for loading kernels and dictionaries.
    packing, drafting = 1000 * np.array(seconds[1:]).T
    print(
        f"{language} ms of CPU a paragraph: packing {packing.mean():.1f} "
        f"(95% under {np.percentile(packing, 95):.1f}), choice points {drafting.mean():.1f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("scorer", type=Path)
    parser.add_argument("--to", default="de,cs,es")
    parser.add_argument("--engines", default="ONLINE-W,ONLINE-B,GPT-4,Aya23")
    parser.add_argument("--part", choices=["tuning", "rest", "all"], default="all")
    parser.add_argument("--learn", action="store_true", help="learn trust from the lines so far")
    parser.add_argument("--model", type=Path)
    options = parser.parse_args()
    for language in options.to.split(","):
        measure(options, language)


if __name__ == "__main__":
    main()
