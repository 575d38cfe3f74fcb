import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine.errors import InputError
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
from translation.management.neural_options import add_neural_argument, read_neural


class Command(PlainCommand):
    help = "Count a simulated revisor's actions, with each aid on and off."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_language_arguments(parser)
        parser.add_argument("--model", type=Path, metavar="DIR", help="a trained model")
        add_neural_argument(parser)
        parser.add_argument("--corpus", required=True, metavar="P", help="sources and references")
        add_terms_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        source, target = language_code(options["source"]), language_code(options["target"])
        if not (options["model"] or options["neural"]):
            raise InputError("Give --model or --neural to draft with.")
        model = Model.load(options["model"], target) if options["model"] else None
        if model:
            model.check_source(source)
        termbase = read_terms(options["terms"], source, target)
        pairs = list(read_corpus(corpus_paths(options["corpus"], source, target), source, target))
        neural = read_neural(options["neural"], source, target, options["model"])
        generators = [neural] if neural else []
        resources = Resources(
            source,
            target,
            model,
            termbase=termbase,
            generators=generators,
            scorer=neural,
            completer=neural,
        )
        totals = simulate(resources, pairs)
        figures = {measure: _with_savings(by_aid) for measure, by_aid in totals.items()}
        self.stdout.write(json.dumps({"segments": len(pairs), **figures}, indent=2))


def _with_savings(by_aid: dict[str, float]) -> dict[str, dict[str, float]]:
    unaided = by_aid["none"]
    return {
        aid: {"total": total, "saved_percent": round(100 * (unaided - total) / max(unaided, 1), 1)}
        for aid, total in by_aid.items()
    }
