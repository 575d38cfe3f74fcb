import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine.evaluation.simulation import simulate
from engine.languages import language_code
from engine.model.trained import Model
from engine.pipeline.resources import Resources
from translation.formats.corpora import corpus_paths, read_corpus
from translation.management.arguments import (
    add_language_arguments,
    add_terms_argument,
    read_terms,
)
from translation.management.base import PlainCommand


class Command(PlainCommand):
    help = "Count a simulated revisor's actions, with each aid on and off."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_language_arguments(parser)
        parser.add_argument(
            "--model", type=Path, required=True, metavar="DIR", help="a trained model"
        )
        parser.add_argument("--corpus", required=True, metavar="P", help="sources and references")
        add_terms_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        source, target = language_code(options["source"]), language_code(options["target"])
        model = Model.load(options["model"], target)
        model.check_source(source)
        termbase = read_terms(options["terms"], source, target)
        pairs = list(read_corpus(corpus_paths(options["corpus"], source, target), source, target))
        totals = simulate(Resources(source, target, model, termbase=termbase), pairs)
        figures = {measure: _with_savings(by_aid) for measure, by_aid in totals.items()}
        self.stdout.write(json.dumps({"segments": len(pairs), **figures}, indent=2))


def _with_savings(by_aid: dict[str, int]) -> dict[str, dict[str, float]]:
    unaided = by_aid["none"]
    return {
        aid: {"total": total, "saved_percent": round(100 * (unaided - total) / max(unaided, 1), 1)}
        for aid, total in by_aid.items()
    }
