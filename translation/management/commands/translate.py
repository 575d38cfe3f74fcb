import json
import sys
from argparse import ArgumentParser
from itertools import islice
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.parallel import in_parallel
from engine.selection.draft import Draft
from engine.selection.selection import Selection
from translation.management.arguments import (
    add_encoding_argument,
    add_language_arguments,
)
from translation.management.base import PlainCommand
from translation.management.lines import (
    draft_like_line,
    like_line,
    lines_beside,
    standard_input,
)
from translation.management.translation_options import (
    LineTranslator,
    Task,
    add_translation_arguments,
)


class Command(PlainCommand):
    help = "Translate standard input, a line out for each line in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_language_arguments(parser)
        add_translation_arguments(parser)
        add_encoding_argument(parser, "the input")
        parser.add_argument(
            "--prefix", type=Path, metavar="FILE", help="what was typed so far, line-aligned"
        )
        output = parser.add_mutually_exclusive_group()
        output.add_argument(
            "--nbest", type=int, metavar="N", help="a JSON list of up to N translations"
        )
        output.add_argument("--json", action="store_true", help="the draft with its choice points")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["nbest"] is not None and options["nbest"] < 1:
            raise InputError("--nbest must be at least 1.")
        if options["nbest"] and options["prefix"]:
            raise InputError("--prefix gives one translation a line, so it cannot go with --nbest.")
        source, target = language_code(options["source"]), language_code(options["target"])
        translator = LineTranslator(source, target, options)
        lines, path = standard_input(source, options["encoding"]), options["prefix"]
        prefixes = lines_beside(path, len(lines), target) if path else [""] * len(lines)
        # The count of a very long line has more digits than Python prints by default.
        sys.set_int_max_str_digits(0)

        def answer(task_and_prefix: tuple[Task, str]) -> str:
            task, prefix = task_and_prefix
            if prefix:
                return _completed(translator, task, prefix, options["json"])
            return _output(translator.select(task.segment), task.line, options)

        for output in in_parallel(answer, zip(translator.tasks(lines), prefixes, strict=False)):
            self.stdout.write(output + "\n")


def _output(selection: Selection, line: str, options: dict[str, Any]) -> str:
    if options["json"]:
        return _as_json(selection.draft(), line)
    if options["nbest"]:
        texts = islice(selection.translations(), options["nbest"])
        return json.dumps([like_line(text, line) for text in texts], ensure_ascii=False)
    return like_line(selection.text(), line)


def _completed(translator: LineTranslator, task: Task, prefix: str, as_json: bool) -> str:
    text = translator.complete(task, prefix)
    if as_json:
        return _as_json(translator.select(task.segment).review(text), task.line)
    return like_line(text, task.line)


def _as_json(draft: Draft, line: str) -> str:
    return json.dumps(draft_like_line(draft, line).to_json(), ensure_ascii=False)
