"""The flags that several of the commands without a database take."""

from argparse import ArgumentParser
from pathlib import Path

from engine.lexicon.termbase import Termbase
from translation.formats.termbases import read_termbase


def add_language_arguments(parser: ArgumentParser, targets: str = "the target language") -> None:
    parser.add_argument(
        "--from", dest="source", required=True, metavar="LANGUAGE", help="the source language"
    )
    parser.add_argument("--to", dest="target", required=True, metavar="LANGUAGE", help=targets)


def add_encoding_argument(parser: ArgumentParser, subject: str) -> None:
    parser.add_argument("--encoding", help=f"that of {subject}, if it cannot be told")


def add_corpus_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--corpus",
        nargs="+",
        action="extend",
        required=True,
        metavar="P",
        help="a bilingual file, or the prefix of line-aligned files (P.en, P.fr)",
    )


def add_terms_argument(parser: ArgumentParser) -> None:
    parser.add_argument("--terms", type=Path, metavar="FILE", help="a termbase")


def read_terms(path: Path | None, *languages: str) -> Termbase | None:
    return Termbase(read_termbase(path, languages=languages)) if path else None
