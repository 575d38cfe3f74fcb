from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.grammar.reader import read_grammar
from engine.induction.assessment import assess
from engine.induction.induce import Progress, Settings, induce
from engine.induction.methods import METHODS
from engine.induction.search import SEARCHES
from engine.languages import language_code
from translation.formats.corpora import corpus_paths, read_corpus
from translation.formats.decoding import decode_text
from translation.formats.options import ReadOptions
from translation.management.arguments import (
    add_corpus_argument,
    add_encoding_argument,
    add_language_arguments,
)
from translation.management.base import PlainCommand
from translation.management.grammars import grammar_for
from translation.management.output import write_output


class Command(PlainCommand):
    help = "Learn a readable grammar from a small corpus."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--method", choices=METHODS, default=Settings.method, help="the kind of rules to learn")
        add_language_arguments(parser)
        add_corpus_argument(parser)
        add("--out", type=Path, required=True, metavar="FILE", help="where to write the grammar")
        add("--seed", type=int, default=Settings.seed, metavar="N", help="of the search")
        add(
            "--search",
            choices=SEARCHES,
            default="",
            help="default: tabu with --start, or annealing",
        )
        add("--start", metavar="FILE", help="a grammar to improve")
        add("--nouns", type=Path, metavar="FILE", help="source words that are known to be nouns")
        add("--dev", metavar="P", help="other pairs to score the grammar on")
        add_encoding_argument(parser, "the corpora and the nouns")

    def handle(self, *args: Any, **options: Any) -> None:
        source, target = language_code(options["source"]), language_code(options["target"])
        if source == target:
            raise InputError(f"{source} is both the source language and the target language.")
        out, reading = options["out"], ReadOptions(encoding=options["encoding"])
        if out.is_dir():
            raise InputError(f"{out} is a folder, and a grammar needs a file.")

        def read(name: str) -> list[tuple[str, str]]:
            paths = corpus_paths(name, source, target)
            return list(read_corpus(paths, source, target, options=reading))

        pairs = [pair for name in options["corpus"] for pair in read(name)]
        held_out = read(options["dev"]) if options["dev"] else None
        self._step = ""
        induced = induce(pairs, source, target, _settings(options, source, target), self._progress)
        out.parent.mkdir(parents=True, exist_ok=True)
        write_output(out, induced.text.encode())
        self.stderr.write(induced.summary(), style_func=str)
        if held_out is not None:
            self.stderr.write(assess(read_grammar(induced.text), held_out).verdict, style_func=str)

    def _progress(self, now: Progress) -> None:
        if now.step != self._step:
            errors = f"{now.curve[-1]:.1f} errors in 100 words"
            self.stderr.write(f"{now.fraction:4.0%} {now.step} ({errors})", style_func=str)
        self._step = now.step


def _settings(options: dict[str, Any], source: str, target: str) -> Settings:
    start, path = options["start"], options["nouns"]
    nouns = decode_text(path.read_bytes(), path.name, options["encoding"]) if path else ""
    return Settings(
        options["method"],
        options["seed"],
        options["search"],
        nouns.replace(",", " ").split(),
        grammar_for(start, source, target) if start else None,
    )
