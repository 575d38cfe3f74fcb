"""Fits engine/combination/weights.json, the weights of a model that was given none of its own.

    python benchmarks/combination_weights.py DATA MODEL

MODEL is the folder that `benchmarks/learning.py` trains. The cases are those that a project can be
in, and include text that the trained engine knows nothing of. All are from dev sets.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

from learning import BASE, CAPTIONS, MANUAL, Text, neural_model

from engine.combination.combining import USUAL_WEIGHTS
from engine.learning.combination_weights import cases, fit
from engine.model.trained import Model
from engine.pipeline.resources import Resources


def main(data: Path, folder: Path) -> None:
    tuned, stock = neural_model(folder / "de/neural"), neural_model(BASE)
    alone = Resources("en", "de")
    both = replace(alone, model=Model.load(folder, "de"))
    with_french = replace(both, other_models={"fr": Model.load(folder, "fr")})
    manual, captions = Text(data / MANUAL / "dev"), Text(data / CAPTIONS / "dev", 250)
    found = []
    for text, neural, resources, in_order in (
        (manual, tuned, both, False),
        (manual, tuned, with_french, False),
        (manual, tuned, both, True),
        (manual, tuned, alone, True),
        (manual, stock, both, False),
        (manual, stock, alone, True),
        (captions, tuned, both, False),
        (captions, stock, alone, True),
    ):
        segments = text.generated(neural, given=list(resources.other_models))
        found += cases(resources, segments, text.references, in_order)
    USUAL_WEIGHTS.write_text(json.dumps(fit(found, {}, pull=5), indent=1) + "\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
