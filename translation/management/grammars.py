"""The option `--grammar FILE`, for the commands that need no database."""

from argparse import ArgumentParser
from pathlib import Path

from engine.grammar.loading import builtin_grammar, grammar_for_pair
from engine.grammar.statements import Grammar
from translation.formats.decoding import decode

_BUILTIN = "builtin"


def add_grammar_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--grammar",
        metavar="FILE",
        help=f"a written or induced grammar; {_BUILTIN} names the one shipped for the pair",
    )


def grammar_for(argument: str, source_language: str, target_language: str) -> Grammar:
    if argument == _BUILTIN:
        return builtin_grammar(source_language, target_language)
    path, languages = Path(argument), [source_language, target_language]
    text = decode(path.read_bytes(), path.name, None, languages=languages).text
    return grammar_for_pair(text, path.name, source_language, target_language)
