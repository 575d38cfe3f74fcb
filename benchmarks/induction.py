"""How well induced grammars translate sentences that they were not learnt from.

Usage: python -m benchmarks.induction shapes [SHAPE...]
       python -m benchmarks.induction multi30k FOLDER

`shapes` learns from 100 model-written pairs and translates 100 others, for three corpora of each
shape, each with its own seed for the search. `multi30k` learns English to French from the first
1,000 pairs of at most 8 English words, and translates the test sentences that are as short.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import mean

from engine.evaluation.metrics import evaluate, word_edits
from engine.grammar.reader import read_grammar
from engine.induction.assessment import assess
from engine.induction.induce import Settings, induce
from engine.induction.methods import METHODS
from engine.learning.training import train
from engine.model.trained import Model
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources
from engine.selection.selection import Selection
from engine.text.codes import escape
from tests.engine.induction import corpora, other_corpora, unseen_corpora

SHAPES = [
    *(corpora.urdu, corpora.wider_urdu, corpora.french, corpora.wider_french),
    *(other_corpora.other_urdu, other_corpora.other_french),
    *(unseen_corpora.unseen_urdu, unseen_corpora.unseen_french),
]
SEEDS = range(201, 204)


def shapes(names: list[str]) -> None:
    print("shape         method      exact: mean lowest  rules  most CPU seconds")
    for shape in (each for each in SHAPES if each.__name__ in names or not names):
        language = "ur" if "urdu" in shape.__name__ else "fr"
        for method in METHODS:
            exact, rules, seconds = [], [], []
            for seed in SEEDS:
                (pairs, unseen), began = corpora.split(shape, seed), time.process_time()
                induced = induce(pairs, "en", language, Settings(method, seed))
                seconds.append(time.process_time() - began)
                exact.append(100 * assess(read_grammar(induced.text), unseen).exact)
                rules.append(induced.rules)
            figures = (
                f"{mean(exact):11.1f} {min(exact):6.0f} {mean(rules):6.0f} {max(seconds):17.1f}"
            )
            print(f"{shape.__name__:13} {method:11} {figures}", flush=True)


def multi30k(folder: Path) -> None:
    pairs, unseen = short_pairs(folder, "train")[:1000], short_pairs(folder, "test")
    print(f"{len(unseen)} test sentences\nsystem       exact  BLEU  chrF  CPU seconds")
    for method in METHODS:
        began = time.process_time()
        induced = induce(pairs, "en", "fr", Settings(method))
        seconds, grammar = time.process_time() - began, read_grammar(induced.text)
        print_scores(method, Resources("en", "fr", grammar=grammar), unseen, seconds)
        print(f"  training errors: {induced.curve[1:3]} -> {induced.curve[-1]}")
    with tempfile.TemporaryDirectory() as scratch:
        began, model = time.process_time(), Path(scratch, "model")
        train("en", {"fr": pairs}, model)
        resources = Resources("en", "fr", Model.load(model, "fr"))
        print_scores("statistical", resources, unseen, time.process_time() - began)


def short_pairs(folder: Path, part: str) -> list[tuple[str, str]]:
    sides = [(folder / f"{part}.{code}").read_text("utf-8").splitlines() for code in ("en", "fr")]
    return [(escape(s), escape(t)) for s, t in zip(*sides, strict=True) if len(s.split()) <= 8]


def print_scores(
    name: str, resources: Resources, pairs: list[tuple[str, str]], seconds: float
) -> None:
    texts = [
        Selection(chart).text() for chart in build_pipeline(resources).charts(s for s, _ in pairs)
    ]
    references = [target for _, target in pairs]
    exact = mean(word_edits(*pair) == 0 for pair in zip(texts, references, strict=True))
    bleu, chrf = (evaluate(texts, references)[metric].score for metric in ("bleu", "chrf"))
    print(f"{name:11} {exact:6.1%} {bleu:5.1f} {chrf:5.1f} {seconds:12.0f}", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["shapes", *names]:
            shapes(names)
        case ["multi30k", folder]:
            multi30k(Path(folder))
        case _:
            sys.exit(__doc__)
