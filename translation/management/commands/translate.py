import json
import sys
from argparse import ArgumentParser
from itertools import islice
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.learning.model import Model
from engine.lexicon.termbase import Termbase
from engine.packing.hybrid import Hybrid
from engine.parallel import in_parallel
from engine.proposers.dictionary import DictionaryProposer
from engine.proposers.forest import Proposer
from engine.proposers.grammar import GrammarProposer
from engine.selection.selection import Selection
from engine.translator import Translator
from translation.formats.termbases import read_termbase
from translation.management.base import PlainCommand
from translation.management.candidate_files import add_candidates_argument, read_candidates
from translation.management.dictionaries import add_dictionary_argument, lexicon_for
from translation.management.grammars import add_grammar_argument, grammar_for
from translation.management.lines import (
    add_language_arguments,
    as_coded,
    draft_like_line,
    like_line,
    standard_input,
)


class Command(PlainCommand):
    help = "Translate standard input, a line out for each line in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_language_arguments(parser)
        parser.add_argument("--model", type=Path, metavar="DIR", help="a trained model")
        parser.add_argument("--terms", type=Path, metavar="FILE", help="a termbase")
        add_grammar_argument(parser)
        add_dictionary_argument(parser)
        add_candidates_argument(parser)
        parser.add_argument("--encoding", help="that of the input, if it cannot be told")
        output = parser.add_mutually_exclusive_group()
        output.add_argument(
            "--nbest", type=int, metavar="N", help="a JSON list of up to N translations"
        )
        output.add_argument("--json", action="store_true", help="the draft with its choice points")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["nbest"] is not None and options["nbest"] < 1:
            raise InputError("--nbest must be at least 1.")
        source, target = language_code(options["source"]), language_code(options["target"])
        hybrid = _hybrid(source, target, options)
        lines = standard_input(source, options["encoding"])
        candidates = read_candidates(options["candidates"], len(lines), target)
        # The count of a very long line has more digits than Python prints by default.
        sys.set_int_max_str_digits(0)

        def answer(number: int) -> str:
            chart = hybrid.chart(as_coded(lines[number]), candidates[number])
            return _output(Selection(chart), lines[number], options)

        for output in in_parallel(answer, range(len(lines))):
            self.stdout.write(output + "\n")


def _hybrid(source: str, target: str, options: dict[str, Any]) -> Hybrid:
    if not (options["model"] or options["grammar"] or options["candidates"]):
        raise InputError("Give --model, --grammar or --candidates to translate with.")
    terms = options["terms"] and read_termbase(options["terms"], languages=[source, target])
    termbase = Termbase(terms) if terms else None
    model = Model.load(options["model"], target) if options["model"] else None
    proposers: list[Proposer] = []
    if lexicon := lexicon_for(options["dictionary"], source, target):
        proposers.append(DictionaryProposer(lexicon, model))
    if options["grammar"]:
        grammar = grammar_for(options["grammar"], source, target)
        proposers.append(GrammarProposer(grammar, termbase, lexicon))
    translator = Translator(source, target, model=model, termbase=termbase, proposers=proposers)
    return Hybrid(translator, termbase, has_grammar=bool(options["grammar"]))


def _output(selection: Selection, line: str, options: dict[str, Any]) -> str:
    if options["json"]:
        return json.dumps(draft_like_line(selection.draft(), line).to_json(), ensure_ascii=False)
    if options["nbest"]:
        texts = islice(selection.translations(), options["nbest"])
        return json.dumps([like_line(text, line) for text in texts], ensure_ascii=False)
    return like_line(selection.text(), line)
