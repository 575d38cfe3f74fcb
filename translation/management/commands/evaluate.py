import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine.evaluation.metrics import evaluate
from translation.formats.decoding import read_lines
from translation.management.arguments import (
    add_encoding_argument,
)
from translation.management.base import PlainCommand


class Command(PlainCommand):
    help = "Score translations: BLEU, chrF, TER and word error rate."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("reference", type=Path, metavar="REFERENCE")
        parser.add_argument("output", type=Path, metavar="OUTPUT", help="one translation a line")
        add_encoding_argument(parser, "the files")

    def handle(self, *args: Any, **options: Any) -> None:
        texts, references = (
            list(read_lines(options[name], options["encoding"])) for name in ("output", "reference")
        )
        scores = {
            name: {"score": round(score, 2), "signature": signature}
            for name, (score, signature) in evaluate(texts, references).items()
        }
        self.stdout.write(json.dumps(scores, indent=2))
