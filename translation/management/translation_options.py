"""From the options of `manyways translate` to a selection for each line."""

from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from engine.chart.variables import Decision
from engine.errors import InputError
from engine.facts.stating import parse_facts, stated_decisions
from engine.facts.told import SENTENCES_BACK, Neighbours, told_facts
from engine.grammar.loading import builtin_grammar, has_builtin
from engine.languages import language_code
from engine.model.trained import MissingLanguage, Model
from engine.neural.encoder_store import EncoderStore
from engine.pipeline.building import build_pipeline
from engine.pipeline.completing import complete
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.codes import as_coded
from translation.management.arguments import (
    add_terms_argument,
    read_terms,
)
from translation.management.candidate_files import add_candidates_argument, read_candidates
from translation.management.dictionaries import DictionaryArgument, add_dictionary_argument
from translation.management.grammars import add_grammar_argument, grammar_for
from translation.management.lines import coded_like_line, lines_beside
from translation.management.neural_options import add_neural_argument, read_neural

_NEED_SCORED_WORDS = ("json", "nbest", "candidates", "terms", "given", "state", "model", "encoder")


def add_translation_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--model", type=Path, metavar="DIR", help="a trained model")
    add_neural_argument(parser)
    add_grammar_argument(parser)
    add_candidates_argument(parser)
    parser.add_argument(
        "--encoder",
        metavar="NAME",
        help="a multilingual encoder, by its name on the hub or its folder, for aligning words",
    )
    add_terms_argument(parser)
    add_dictionary_argument(parser)
    parser.add_argument(
        "--given",
        action="append",
        default=[],
        metavar="LANGUAGE=FILE",
        help="approved translations into another language, line-aligned; may repeat",
    )
    parser.add_argument(
        "--state",
        action="append",
        default=[],
        metavar="FACT=VALUE",
        help="address=formal|familiar, readers=one|many or gender=male|female; may repeat",
    )
    parser.add_argument(
        "--running-text",
        action="store_true",
        help="the lines follow on from each other, so one may tell a person's gender in the next",
    )


class Task(NamedTuple):
    line: str
    segment: SegmentInput


class LineTranslator:
    def __init__(self, source: str, target: str, options: dict[str, Any]) -> None:
        if not any(options[name] for name in ("neural", "model", "grammar", "candidates")):
            raise InputError("Give --neural, --model, --grammar or --candidates to translate with.")
        self._target, self._candidate_files = target, options["candidates"]
        self._facts = parse_facts(options["state"])
        self._is_running_text = options["running_text"]
        self._given_files = dict(_given(each, source, target) for each in options["given"])
        resources = read_resources(source, target, options, list(self._given_files))
        self.pipeline = build_pipeline(resources)
        # Only a grammar raises structures, and only a grammar can tell which one a text has.
        self._given_pipelines = {
            code: build_pipeline(_with_builtin_grammar(resources, code))
            for code in self._given_files
            if resources.grammar and has_builtin(source, code)
        }

    def tasks(self, lines: Sequence[str]) -> Iterator[Task]:
        """Each line, with what the other files hold for it and what the generators make of it."""
        candidates = read_candidates(self._candidate_files, len(lines), self._target)
        given = {
            code: lines_beside(path, len(lines), code) for code, path in self._given_files.items()
        }
        segments = (
            SegmentInput(
                as_coded(line),
                candidates[number],
                {code: as_coded(own[number]) for code, own in given.items()},
                neighbours=_neighbours(lines, number) if self._is_running_text else None,
            )
            for number, line in enumerate(lines)
        )
        return map(Task, lines, self.pipeline.generated(segments))

    def select(self, segment: SegmentInput) -> Selection:
        implied = [
            decision
            for code, text in segment.approved.items()
            for decision in self._implied(segment.text, code, text)
        ]
        chart = self.pipeline.chart(segment)
        language = self.pipeline.resources.source_language
        told = told_facts(segment.text, language, segment.neighbours) if self._facts else {}
        return Selection(chart, [*implied, *stated_decisions(chart, self._facts, told)])

    def complete(self, task: Task, prefix: str) -> str:
        """The whole coded translation that starts with what was typed for a line."""
        coded = coded_like_line(prefix, task.line)
        return coded + complete(self.pipeline.resources, task.segment, coded, self.select)

    def _implied(self, source: str, language: str, text: str) -> list[Decision]:
        pipeline = self._given_pipelines.get(language)
        chart = pipeline.chart(SegmentInput(source)) if pipeline and text.strip() else None
        return self.pipeline.propagator.implied(source, language, text, chart)


def read_resources(
    source: str, target: str, options: dict[str, Any], others: Sequence[str] = ()
) -> Resources:
    """Loads what the options name. `others` are the languages whose text is given."""
    termbase = read_terms(options["terms"], source, target, *others)
    models = _models(options["model"], target, others)
    arguments = dict.fromkeys(map(DictionaryArgument.parse, options["dictionary"]))
    neural = read_neural(options["neural"], source, target, options["model"])
    return Resources(
        source,
        target,
        model=models.pop(target, None),
        other_models=models,
        generators=[neural] if neural else [],
        scorer=neural,
        scores_drafts=any(options.get(name) for name in _NEED_SCORED_WORDS),
        completer=neural,
        termbase=termbase,
        aligner=EncoderStore().encoder(options["encoder"]) if options["encoder"] else None,
        dictionaries=[each.load() for each in arguments],
        grammar=grammar_for(options["grammar"], source, target) if options["grammar"] else None,
    )


def _with_builtin_grammar(resources: Resources, language: str) -> Resources:
    return Resources(
        resources.source_language,
        language,
        grammar=builtin_grammar(resources.source_language, language),
        termbase=resources.termbase,
        dictionaries=resources.dictionaries,
    )


def _neighbours(lines: Sequence[str], number: int) -> Neighbours:
    before, after = lines[max(0, number - SENTENCES_BACK) : number], lines[number + 1 : number + 2]
    return Neighbours(tuple(map(as_coded, before)), tuple(map(as_coded, after)))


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
