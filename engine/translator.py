"""Release 0.1.0's way to a chart, as an adapter to the pipeline."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.forest import Proposer
from engine.lexicon.termbase import Termbase
from engine.model.adaptation import Adaptation
from engine.model.trained import Model
from engine.packing.hybrid import ChartWithCandidates
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput


class Translator:
    def __init__(
        self,
        source_language: str,
        target_language: str,
        *,
        model: Model | None = None,
        termbase: Termbase | None = None,
        adaptation: Adaptation | None = None,
        proposers: Sequence[Proposer] = (),
    ) -> None:
        self.source_language, self.target_language = source_language, target_language
        self.model = model
        self._resources = Resources(
            source_language,
            target_language,
            model=model,
            termbase=termbase,
            adaptation=adaptation,
            proposers=tuple(proposers),
        )
        self._pipeline = build_pipeline(self._resources)

    def chart(
        self, text: str, decisions: Iterable[Decision] = (), proposers: Sequence[Proposer] = ()
    ) -> Chart:
        """The chart of a coded text. `proposers` join in for this segment only."""
        return self._pipeline.chart(SegmentInput(text, proposers=proposers), decisions)

    def charts(self, texts: Iterable[str]) -> Iterator[Chart]:
        return self._pipeline.charts(texts)

    def with_candidates(
        self, termbase: Termbase | None, own_trust: float | None
    ) -> ChartWithCandidates:
        """For `Hybrid`, which lies in a lower layer and cannot build a pipeline itself."""
        termbase = termbase or self._resources.termbase
        pipeline = build_pipeline(replace(self._resources, termbase=termbase, own_trust=own_trust))
        return lambda text, candidates, decisions, proposers: pipeline.chart(
            SegmentInput(text, candidates, proposers=proposers), decisions
        )
