import math
import shutil
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.learning.fine_tuning import USUAL_MINUTES, FineTuning, require_extra
from engine.learning.training import train
from engine.neural.tuning.task import Point
from translation.formats.corpora import corpus_paths, read_corpus
from translation.formats.options import ReadOptions
from translation.formats.units import NoPairs
from translation.management.arguments import (
    add_corpus_argument,
    add_encoding_argument,
    add_language_arguments,
)
from translation.management.base import PlainCommand
from translation.management.neural_options import read_checkpoint


class Command(PlainCommand):
    help = "Learn a model from corpora or memories."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_language_arguments(parser, "the target languages, with commas between them")
        add_corpus_argument(parser)
        parser.add_argument(
            "--dev", metavar="P", help="pairs to tune on (default: some are held out)"
        )
        parser.add_argument(
            "--out", type=Path, required=True, metavar="DIR", help="the model's folder"
        )
        add_encoding_argument(parser, "the files")
        parser.add_argument(
            "--neural",
            metavar="NAME",
            help="also fine-tune this model: a name on the Hugging Face hub, or a folder",
        )
        parser.add_argument(
            "--minutes",
            type=float,
            metavar="N",
            help=f"the longest that fine-tuning takes for a language (default: {USUAL_MINUTES:g})",
        )
        parser.add_argument(
            "--with",
            dest="consulted",
            metavar="LANGUAGES",
            help="other languages of the corpus to learn to consult, with commas between them",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        source, dev = language_code(options["source"]), options["dev"]
        targets = [language_code(code) for code in options["target"].split(",")]
        consulted = options["consulted"].split(",") if options["consulted"] else []
        languages = list(dict.fromkeys([*targets, *map(language_code, consulted)]))
        if source in languages:
            raise InputError(f"{source} is both the source language and a target language.")
        if options["out"].is_file():
            raise InputError(f"{options['out']} is a file, and a model needs a folder.")
        reading, self._step = ReadOptions(encoding=options["encoding"]), ""
        fine_tuning = self._fine_tuning(source, targets, options)
        reports = train(
            source,
            {code: _pairs(options["corpus"], source, code, reading) for code in languages},
            options["out"],
            dev={code: _pairs([dev], source, code, reading) for code in languages if dev},
            progress=self._progress,
            fine_tuning=fine_tuning,
        )
        if fine_tuning:
            shutil.rmtree(fine_tuning.workspace, ignore_errors=True)
        for target, report in reports.items():
            self.stderr.write(f"{target}: {report.summary()}", style_func=str)

    def _fine_tuning(
        self, source: str, targets: list[str], options: dict[str, Any]
    ) -> FineTuning | None:
        minutes, out = options["minutes"], options["out"].resolve()
        if not options["neural"]:
            if minutes is not None:
                raise InputError("--minutes is for fine-tuning, so it needs --neural.")
            return None
        if minutes is not None and not 0 < minutes < math.inf:
            raise InputError(f"--minutes must be a number above 0, not {minutes:g}.")
        require_extra()
        checkpoints = dict.fromkeys(targets, read_checkpoint(options["neural"], source, targets))
        workspace = out.with_name(f".{out.name}-tuning")
        return FineTuning(
            checkpoints, minutes or USUAL_MINUTES, workspace, self._show_point, keeps_base=True
        )

    def _show_point(self, language: str, curve: list[Point]) -> None:
        seconds, passes, loss, accuracy = curve[-1]
        self.stderr.write(
            f"{language}: after {seconds / 60:.1f} minutes and {passes:.1f} passes, "
            f"{accuracy:.1%} of held-out pieces are predicted (loss {loss:.3f})",
            style_func=str,
        )

    def _progress(self, fraction: float, step: str) -> None:
        if step != self._step:
            self.stderr.write(f"{fraction:4.0%} {step}", style_func=str)
        self._step = step


def _pairs(
    names: list[str], source: str, target: str, reading: ReadOptions
) -> Iterator[tuple[str, str]]:
    """A corpus may lack a language, as long as another one has it."""
    absent = []
    for name in names:
        try:
            yield from read_corpus(
                corpus_paths(name, source, target), source, target, options=reading
            )
        except NoPairs as error:
            absent.append(error)
    if len(absent) == len(names):
        raise absent[0]
