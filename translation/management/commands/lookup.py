import json
from argparse import ArgumentParser
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.lexicon.lookup import HeadwordMatch, Lexicon
from engine.text.codes import as_coded
from translation.management.arguments import (
    add_encoding_argument,
    add_language_arguments,
)
from translation.management.base import PlainCommand
from translation.management.dictionaries import add_dictionary_argument, lexicon_for
from translation.management.lines import standard_input


class Command(PlainCommand):
    help = "Look up each line of standard input in dictionaries."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_language_arguments(parser)
        add_dictionary_argument(parser, required=True)
        parser.add_argument(
            "--mode",
            choices=("word", "text"),
            help="look each line up as a whole, with the idioms that contain it, or run over it "
            "(default: word for a line of one word, else text)",
        )
        parser.add_argument(
            "--senses", action="store_true", help="add parts of speech, glosses and labels"
        )
        add_encoding_argument(parser, "the input")

    def handle(self, *args: Any, **options: Any) -> None:
        source, target = language_code(options["source"]), language_code(options["target"])
        lexicon = lexicon_for(options["dictionary"], source, target)
        if lexicon is None:
            raise InputError(
                f"No dictionary is for this pair: give --dictionary {source}-{target}=PATH."
            )
        for line in standard_input(source, options["encoding"]):
            matches = _matches(lexicon, as_coded(line), options["mode"])
            answer = [_as_json(match, options["senses"]) for match in matches]
            self.stdout.write(json.dumps(answer, ensure_ascii=False) + "\n")


def _matches(lexicon: Lexicon, line: str, mode: str | None) -> list[HeadwordMatch]:
    if mode == "text" or (mode is None and len(line.split()) != 1):
        return lexicon.run_over(line)
    answer = lexicon.look_up(line)
    return answer.matches + answer.idioms


def _as_json(match: HeadwordMatch, with_senses: bool) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "text": match.text,
        "headword": match.headword,
        "translations": match.translations,
    }
    if match.affixes:
        fields["derived"] = True
    if with_senses:
        fields["senses"] = [
            {"part_of_speech": entry.part_of_speech, **sense._asdict()}
            for entry in match.entries
            for sense in entry.senses
        ]
    return fields
