"""`manyways extract`: a document's segments as JSON lines."""

import json
import sys
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from translation.formats.documents import Segment, extract
from translation.management.document_arguments import DocumentCommand


class Command(DocumentCommand):
    help = "Print a JSON line with the id, source and target of each segment of a document."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--details",
            action="store_true",
            help="also print states, notes, limits, candidates and the markup behind each code",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        data, name = self.document(options)
        languages = options["source"], options["target"]
        segments = extract(data, name, *languages, self.reading(options), warn=self.stderr.write)
        for segment in segments:
            self.stdout.write(_line(segment, options["details"]))
        if not segments:
            self.stderr.write(f"{name} holds no text to translate.")


def _line(segment: Segment, details: bool) -> str:
    fields: dict[str, Any] = {"id": segment.id, "source": segment.source, "target": segment.target}
    if details:
        fields = asdict(segment) | {"candidates": [found._asdict() for found in segment.candidates]}
    line = json.dumps(fields, ensure_ascii=(sys.stdout.encoding or "").lower() != "utf-8")
    # Some readers end a line at these too.
    return line.translate({code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)})
