"""From the options of `manyways translate` to a selection for each line."""

from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from engine.chart.variables import Decision
from engine.errors import InputError
from engine.grammar.loading import builtin_grammar, has_builtin
from engine.inference.knowledge import Knowledge
from engine.languages import language_code
from engine.learning.model import MissingLanguage, Model
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.lookup import Lexicon
from engine.lexicon.termbase import Termbase
from engine.packing.candidate import Candidate
from engine.packing.hybrid import Hybrid
from engine.proposers.dictionary import DictionaryProposer
from engine.proposers.forest import Proposer
from engine.proposers.grammar import GrammarProposer
from engine.selection.selection import Selection
from engine.text.codes import as_coded
from engine.translator import Translator
from translation.management.arguments import (
    add_terms_argument,
    read_terms,
)
from translation.management.candidate_files import add_candidates_argument, read_candidates
from translation.management.dictionaries import DictionaryArgument, add_dictionary_argument
from translation.management.grammars import add_grammar_argument, grammar_for
from translation.management.lines import lines_beside


def add_translation_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--model", type=Path, metavar="DIR", help="a trained model")
    add_grammar_argument(parser)
    add_candidates_argument(parser)
    add_terms_argument(parser)
    add_dictionary_argument(parser)
    parser.add_argument(
        "--given",
        action="append",
        default=[],
        metavar="LANGUAGE=FILE",
        help="approved translations into another language, line-aligned; may repeat",
    )


class Task(NamedTuple):
    line: str
    candidates: list[Candidate]
    approved: dict[str, str]


class LineTranslator:
    def __init__(self, source: str, target: str, options: dict[str, Any]) -> None:
        if not (options["model"] or options["grammar"] or options["candidates"]):
            raise InputError("Give --model, --grammar or --candidates to translate with.")
        self._target, self._candidate_files = target, options["candidates"]
        self._given_files = dict(_given(each, source, target) for each in options["given"])
        termbase = read_terms(options["terms"], source, target, *self._given_files)
        models = _models(options["model"], target, list(self._given_files))
        arguments = [DictionaryArgument.parse(each) for each in options["dictionary"]]
        dictionaries = {each: each.load() for each in arguments}
        lexicon, model = _lexicon(dictionaries, source, target), models.get(target)

        proposers: list[Proposer] = [DictionaryProposer(lexicon, model)] if lexicon else []
        if options["grammar"]:
            grammar = grammar_for(options["grammar"], source, target)
            proposers.append(GrammarProposer(grammar, termbase, lexicon))
        translator = Translator(source, target, model=model, termbase=termbase, proposers=proposers)
        self._hybrid = Hybrid(translator, termbase, has_grammar=bool(options["grammar"]))
        self._knowledge = Knowledge(
            source, models=models, termbase=termbase, dictionaries=list(dictionaries.values())
        )
        # Only a grammar raises structures, and only a grammar can tell which one a text has.
        self._given_translators = {
            code: _by_builtin_grammar(source, code, termbase, _lexicon(dictionaries, source, code))
            for code in self._given_files
            if options["grammar"] and has_builtin(source, code)
        }

    def tasks(self, lines: Sequence[str]) -> list[Task]:
        """Each line, with what the other files hold for it."""
        candidates = read_candidates(self._candidate_files, len(lines), self._target)
        given = {
            code: lines_beside(path, len(lines), code) for code, path in self._given_files.items()
        }
        return [
            Task(
                line,
                candidates[number],
                {code: as_coded(own[number]) for code, own in given.items()},
            )
            for number, line in enumerate(lines)
        ]

    def select(self, task: Task) -> Selection:
        text, knowledge = as_coded(task.line), self._knowledge
        proposers = [knowledge.senses, knowledge.given(task.approved)]
        implied = [
            each for code, own in task.approved.items() for each in self._implied(text, code, own)
        ]
        return Selection(self._hybrid.chart(text, task.candidates, (), proposers), implied)

    def _implied(self, source: str, language: str, text: str) -> list[Decision]:
        translator = self._given_translators.get(language)
        chart = translator.chart(source) if translator and text.strip() else None
        return self._knowledge.implied(source, language, text, chart)


def _lexicon(
    dictionaries: Mapping[DictionaryArgument, Dictionary], source: str, target: str
) -> Lexicon | None:
    own = [loaded for each, loaded in dictionaries.items() if each.translates(source, target)]
    return Lexicon(own) if own else None


def _by_builtin_grammar(
    source: str, target: str, termbase: Termbase | None, lexicon: Lexicon | None
) -> Translator:
    proposer = GrammarProposer(builtin_grammar(source, target), termbase, lexicon)
    return Translator(source, target, termbase=termbase, proposers=[proposer])


def _given(argument: str, source: str, target: str) -> tuple[str, Path]:
    code, _, path = argument.partition("=")
    if not path:
        raise InputError(f"--given takes a language and a file, as fr=FILE, not {argument!r}.")
    if language_code(code) in (source, target):
        raise InputError(f"--given {code} must name another language than --from and --to.")
    return language_code(code), Path(path).expanduser()


def _models(folder: Path | None, target: str, others: Sequence[str]) -> dict[str, Model]:
    if folder is None:
        return {}
    models = {target: Model.load(folder, target)}
    for language in others:
        # Without a model of its own, a given language still speaks through terms and dictionaries.
        with suppress(MissingLanguage):
            models[language] = Model.load(folder, language)
    return models
