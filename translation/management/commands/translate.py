import json
import sys
from argparse import ArgumentParser
from itertools import islice
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.parallel import in_parallel
from engine.selection.selection import Selection
from translation.management.arguments import (
    add_encoding_argument,
    add_language_arguments,
)
from translation.management.base import PlainCommand
from translation.management.lines import (
    draft_like_line,
    like_line,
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
        output = parser.add_mutually_exclusive_group()
        output.add_argument(
            "--nbest", type=int, metavar="N", help="a JSON list of up to N translations"
        )
        output.add_argument("--json", action="store_true", help="the draft with its choice points")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["nbest"] is not None and options["nbest"] < 1:
            raise InputError("--nbest must be at least 1.")
        source, target = language_code(options["source"]), language_code(options["target"])
        translator = LineTranslator(source, target, options)
        tasks = translator.tasks(standard_input(source, options["encoding"]))
        # The count of a very long line has more digits than Python prints by default.
        sys.set_int_max_str_digits(0)

        def answer(task: Task) -> str:
            return _output(translator.select(task.segment), task.line, options)

        for output in in_parallel(answer, tasks):
            self.stdout.write(output + "\n")


def _output(selection: Selection, line: str, options: dict[str, Any]) -> str:
    if options["json"]:
        return json.dumps(draft_like_line(selection.draft(), line).to_json(), ensure_ascii=False)
    if options["nbest"]:
        texts = islice(selection.translations(), options["nbest"])
        return json.dumps([like_line(text, line) for text in texts], ensure_ascii=False)
    return like_line(selection.text(), line)
