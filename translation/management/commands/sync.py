"""`manyways sync`: drafts what the target files of a working tree lack, with no database."""

import gc
from argparse import ArgumentParser
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.languages import language_code
from engine.parallel import in_parallel
from engine.pipeline.resources import SegmentInput
from translation.checks.case import Case
from translation.checks.registry import find_faults
from translation.formats.documents import Segment, State, Target, extract
from translation.formats.documents.registry import detect_format
from translation.formats.documents.updating import updated
from translation.formats.files import InputFile
from translation.management.arguments import add_language_arguments
from translation.management.base import PlainCommand
from translation.management.output import write_output
from translation.management.translation_options import LineTranslator, add_translation_arguments
from translation.management.working_tree import Files


class Command(PlainCommand):
    help = "Draft what the translated files of a working tree lack, and write them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--repository",
            type=Path,
            default=Path(),
            metavar="PATH",
            help="the working tree (default: here)",
        )
        parser.add_argument(
            "--files",
            action="append",
            required=True,
            metavar="MASK",
            help="such as 'locales/*.json', where * is the language; may repeat",
        )
        add_language_arguments(parser, "the target languages, such as fr,de")
        add_translation_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self._options, self._source = options, language_code(options["source"])
        languages = list(dict.fromkeys(map(language_code, options["target"].split(","))))
        if self._source in languages:
            raise InputError(f"--to names {self._source}, which is the source language.")
        masks = [Files(options["repository"], pattern) for pattern in options["files"]]
        self._is_aligned = bool(options["candidates"] or options["given"])
        if self._is_aligned and len(masks) * len(languages) > 1:
            raise InputError("--candidates and --given fit only one file and one target language.")
        gc.set_threshold(20_000)  # a large file makes many objects, and no cycles
        # A model is loaded only once there is something to draft.
        self._translator = cache(partial(LineTranslator, self._source, options=options))
        sources = [(files, files.source(self._source)) for files in masks]
        for language in languages:
            for files, source in sources:
                self._sync(files, source, language)
            self._translator.cache_clear()

    def _sync(self, files: Files, source_path: str, language: str) -> None:
        path, source = files.target(language), InputFile.at(files.resolve(source_path)).read()
        file, name = files.resolve(path), Path(source_path).name
        if files.is_one_file and detect_format(source, name, self._source).id not in (
            "xcstrings",
            "csv",
            "xlsx",
        ):
            raise InputError(f"The mask {path} needs one * for the language, as in locales/*.json.")
        if not files.is_one_file and file == files.resolve(source_path):
            raise InputError(f"{path} is the source file, so it cannot take translations.")
        existing = InputFile.at(file).read() if file.exists() else None
        count = 0

        def translate(segments: Sequence[Segment]) -> dict[str, Target]:
            nonlocal count
            lines = extract(source, name, self._source, language) if self._is_aligned else segments
            drafts = self._drafts(segments, lines, language, path) if segments else {}
            count += len(drafts)
            return drafts

        try:
            data = updated(
                source,
                existing,
                name,
                self._source,
                language,
                translate,
                self.stderr.write,
                Path(path).name,
            )
        except InputError as error:
            raise InputError(f"Cannot update {path}: {error}") from error
        if data != existing and (count or existing):
            file.parent.mkdir(parents=True, exist_ok=True)
            write_output(file, data)
            self.stdout.write(f"{path}: {count} drafted")

    def _drafts(
        self, segments: Sequence[Segment], lines: Sequence[Segment], language: str, path: str
    ) -> dict[str, Target]:
        """`lines` are what line-aligned options follow. A draft with an error is not written."""
        translator, wanted = self._translator(language), {each.source for each in segments}
        inputs: dict[str, SegmentInput] = {}
        texts = [each.source for each in lines]
        for task in translator.tasks(texts if self._is_aligned else list(dict.fromkeys(texts))):
            if task.line in wanted:
                inputs.setdefault(task.line, task.segment)
        drafted = in_parallel(lambda each: translator.select(each).text(), inputs.values())
        by_source, drafts = dict(zip(inputs, drafted, strict=True)), {}
        for each in segments:
            text = by_source.get(each.source, "")
            case = Case(
                each.source,
                text,
                self._source,
                language,
                each.codes,
                each.max_length,
                bool(each.plural),
            )
            if errors := [fault["message"] for fault in find_faults(case) if fault["is_error"]]:
                self.stderr.write(f"{path}: {each.id} is left untranslated. {errors[0]}")
            else:
                drafts[each.id] = Target(text, State.DRAFT)
        return drafts
