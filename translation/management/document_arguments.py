"""The arguments that `extract` and `merge` share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine.errors import InputError
from translation.formats.files import InputFile
from translation.formats.options import ReadOptions
from translation.management.arguments import (
    add_language_arguments,
)
from translation.management.base import PlainCommand


class DocumentCommand(PlainCommand):
    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the document")
        add_language_arguments(parser)
        parser.add_argument("--encoding", help="of a file that is not Unicode and does not say")
        parser.add_argument("--delimiter", help="of a CSV file")
        parser.add_argument("--sheet", help="the one sheet of a workbook to translate")
        parser.add_argument("--hidden", action="store_true", help="include hidden text and slides")
        parser.add_argument("--masters", action="store_true", help="include masters and layouts")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="LANGUAGE=COLUMN",
            help="a table's column for a language, by heading, letter or number; may repeat",
        )

    def document(self, options: dict[str, Any]) -> tuple[bytes, str]:
        file = InputFile.at(options["file"])
        return file.read(), file.name

    def reading(self, options: dict[str, Any]) -> ReadOptions:
        if not all("=" in column for column in options["column"]):
            raise InputError("--column takes a language and a column, such as en=B.")
        columns = dict(column.split("=", 1) for column in options["column"])
        named = ("encoding", "delimiter", "sheet", "hidden", "masters")
        return ReadOptions(columns=columns, **{name: options[name] for name in named})
