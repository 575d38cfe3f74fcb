"""`manyways qa`: the workbench's checks, on the targets in a file of JSON lines."""

import json
from argparse import ArgumentParser
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from engine.errors import InputError
from engine.languages import language_code
from engine.lexicon.termbase import Termbase
from translation.checks.case import Case
from translation.checks.registry import Fault, find_faults
from translation.formats.documents import Segment, Target, extract
from translation.formats.documents.extracted import reading_behind
from translation.management.arguments import add_terms_argument, read_terms
from translation.management.document_arguments import DocumentCommand
from translation.management.target_files import read_targets


class Command(DocumentCommand):
    help = "Check the targets of a document, and print a line for each finding."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "segments",
            type=Path,
            nargs="?",
            help="JSON lines with an id and a target each; without it, the document's own targets",
        )
        add_terms_argument(parser)
        parser.add_argument("--json", action="store_true", help="print each finding as JSON")
        parser.add_argument("--strict", action="store_true", help="let warnings fail too")

    def handle(self, *args: Any, **options: Any) -> None:
        data, name = self.document(options)
        languages = language_code(options["source"]), language_code(options["target"])
        targets, sources = read_targets(options["segments"]) if options["segments"] else ({}, [])
        reading = self.reading(options)
        stored = reading_behind(sources, targets, data, name, *languages, reading)
        segments = extract(data, name, *languages, reading, stored=stored, warn=self.stderr.write)
        if unknown := targets.keys() - {segment.id for segment in segments}:
            raise InputError(f"{name} has no segment {min(unknown)!r}.")
        termbase, failing = read_terms(options["terms"], *languages), 0
        for segment, case in _cases(segments, targets, *languages, termbase):
            for fault in find_faults(case):
                failing += fault["is_error"] or options["strict"]
                self.stdout.write(_line(segment, fault, options["json"]))
        if failing:
            kind = "finding" if options["strict"] else "error"
            raise CommandError(f"The targets of {name} have {failing} {kind}{'s' * (failing > 1)}.")


def _cases(
    segments: Sequence[Segment],
    targets: Mapping[str, Target],
    source_language: str,
    language: str,
    termbase: Termbase | None,
) -> Iterator[tuple[Segment, Case]]:
    """One for each segment that has a target. A repeat is compared with the first of its kind."""
    earlier: dict[tuple[str, str, str], list[tuple[str, str]]] = defaultdict(list)
    for segment in segments:
        if text := targets[segment.id].text if segment.id in targets else segment.target:
            same = earlier[segment.source, segment.plural, segment.context]
            yield (
                segment,
                Case(
                    segment.source,
                    text,
                    source_language,
                    language,
                    codes=segment.codes,
                    max_length=segment.max_length,
                    is_plural=bool(segment.plural),
                    termbase=termbase,
                    elsewhere=same[:1],
                ),
            )
            same.append((text, f"segment {segment.id}"))


def _line(segment: Segment, fault: Fault, as_json: bool) -> str:
    level = "error" if fault["is_error"] else "warning"
    if as_json:
        fields = {"id": segment.id, "level": level, "check": fault["check"]}
        return json.dumps(fields | {"message": fault["message"]}, ensure_ascii=False)
    return " ".join(f"{segment.id}: {level}: {fault['message']} [{fault['check']}]".splitlines())
