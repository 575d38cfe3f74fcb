"""Translating from Python, by the pipeline and the file readers of `manyways translate`."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path

from engine.chart.variables import Decision
from engine.errors import InputError
from engine.interfaces import Candidate
from engine.languages import language_code
from engine.packing.trust import trust
from engine.parallel import in_parallel
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import SegmentInput
from engine.selection.selection import Selection
from translation.management.translation_options import read_resources

_Path = str | PathLike[str]


class LanguagePair:
    """Loads the resources once. Each argument takes what the flag of that name takes.

    `dictionaries` are by their pair, as `{"en-de": path}`. `others` are the languages whose
    approved text will be given.
    """

    def __init__(
        self,
        source: str,
        target: str,
        *,
        neural: _Path | None = None,
        model: _Path | None = None,
        grammar: _Path | None = None,
        encoder: _Path | None = None,
        terms: _Path | None = None,
        dictionaries: Mapping[str, _Path] | None = None,
        others: Sequence[str] = (),
    ) -> None:
        options = {
            "neural": neural and fspath(neural),
            "model": model and Path(model),
            "grammar": grammar and fspath(grammar),
            "encoder": encoder and fspath(encoder),
            "terms": terms and Path(terms),
            "dictionary": [f"{pair}={fspath(path)}" for pair, path in (dictionaries or {}).items()],
        }
        source, target, *others = map(language_code, (source, target, *others))
        self._pipeline = build_pipeline(read_resources(source, target, options, others))

    def translate(
        self,
        texts: Sequence[str],
        *,
        candidates: Mapping[str, Sequence[str]] | None = None,
        given: Mapping[str, Sequence[str]] | None = None,
        decisions: Iterable[Decision] = (),
    ) -> list[Selection]:
        """A selection for each coded text.

        `candidates` are by engine, the most trusted first, and `given` by language. Each holds one
        translation for each text.
        """
        candidates, given, stated = candidates or {}, given or {}, tuple(decisions)
        for name, column in (*candidates.items(), *given.items()):
            if len(column) != len(texts):
                raise InputError(f"{name} has {len(column)} translations for {len(texts)} texts.")
        trusts = trust(list(candidates))
        segments = (
            SegmentInput(
                text,
                [Candidate(own[at], name, trusts[name]) for name, own in candidates.items()],
                {language_code(code): own[at] for code, own in given.items()},
            )
            for at, text in enumerate(texts)
        )

        def select(segment: SegmentInput) -> Selection:
            implied = [
                decision
                for code, text in segment.approved.items()
                for decision in self._pipeline.propagator.implied(segment.text, code, text)
            ]
            return Selection(self._pipeline.chart(segment), [*implied, *stated])

        return list(in_parallel(select, self._pipeline.generated(segments)))
