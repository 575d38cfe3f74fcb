from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.learning.training import train
from translation.formats.corpora import corpus_paths, read_corpus
from translation.formats.options import ReadOptions
from translation.formats.units import NoPairs
from translation.management.arguments import (
    add_corpus_argument,
    add_encoding_argument,
    add_language_arguments,
)
from translation.management.base import PlainCommand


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

    def handle(self, *args: Any, **options: Any) -> None:
        source, dev = language_code(options["source"]), options["dev"]
        targets = [language_code(code) for code in options["target"].split(",")]
        if source in targets:
            raise InputError(f"{source} is both the source language and a target language.")
        if options["out"].is_file():
            raise InputError(f"{options['out']} is a file, and a model needs a folder.")
        reading, self._step = ReadOptions(encoding=options["encoding"]), ""
        reports = train(
            source,
            {target: _pairs(options["corpus"], source, target, reading) for target in targets},
            options["out"],
            dev={target: _pairs([dev], source, target, reading) for target in targets if dev},
            progress=self._progress,
        )
        for target, report in reports.items():
            self.stderr.write(f"{target}: {report.summary()}", style_func=str)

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
