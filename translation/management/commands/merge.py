"""`manyways merge`: a document with targets in it, in its own format."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from translation.formats.documents import merge
from translation.formats.documents.conversion import convert
from translation.formats.documents.extracted import reading_behind
from translation.management.document_arguments import DocumentCommand
from translation.management.output import write_output
from translation.management.target_files import read_targets


class Command(DocumentCommand):
    help = "Write a document again with the targets in a file of JSON lines."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("segments", type=Path, help="JSON lines with an id and a target each")
        parser.add_argument("--out", type=Path, required=True, help="the file to write")

    def handle(self, *args: Any, **options: Any) -> None:
        data, name = self.document(options)
        data, name = convert(data, name, self.stderr.write)
        targets, sources = read_targets(options["segments"])
        languages, reading = (options["source"], options["target"]), self.reading(options)
        stored = reading_behind(sources, targets, data, name, *languages, reading)
        merged = merge(
            data, name, targets, *languages, reading, stored=stored, warn=self.stderr.write
        )
        write_output(options["out"], merged)
