from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine.alignment.aligner import align_sentences
from engine.errors import InputError
from engine.text.counted import counted
from translation.formats.decoding import read_lines
from translation.management.arguments import (
    add_encoding_argument,
)
from translation.management.base import PlainCommand


class Command(PlainCommand):
    help = "Link the words of two tokenised files. Prints a line of i-j links for each pair."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("source", type=Path, metavar="SOURCE")
        parser.add_argument("target", type=Path, metavar="TARGET")
        add_encoding_argument(parser, "the files")

    def handle(self, *args: Any, **options: Any) -> None:
        source, target = (
            [line.lower().split() for line in read_lines(options[side], options["encoding"])]
            for side in ("source", "target")
        )
        if len(source) != len(target):
            raise InputError(
                f"{options['source']} has {counted(len(source), 'line')} and "
                f"{options['target']} has "
                f"{len(target):,}, but they must have the same number."
            )
        for links in align_sentences(source, target):
            self.stdout.write(" ".join([f"{i}-{j}" for i, j in links]))
