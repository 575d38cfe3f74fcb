"""Release 0.1.0's way to a chart with outside candidates, as an adapter to the pipeline."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

from engine import origins
from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.forest import Proposer
from engine.interfaces import Candidate
from engine.lexicon.termbase import Termbase

OWN_ORIGIN = origins.MODEL

ChartWithCandidates = Callable[
    [str, Sequence[Candidate], Iterable[Decision], Sequence[Proposer]], Chart
]


class _Translator(Protocol):
    def with_candidates(
        self, termbase: Termbase | None, own_trust: float | None
    ) -> ChartWithCandidates: ...


class Hybrid:
    """`has_grammar` is accepted and not needed: the pipeline sees what the translator has."""

    def __init__(
        self,
        translator: _Translator,
        termbase: Termbase | None = None,
        *,
        own_trust: float | None = None,
        has_grammar: bool = False,
    ) -> None:
        self._chart = translator.with_candidates(termbase, own_trust)

    def chart(
        self,
        text: str,
        candidates: Sequence[Candidate],
        decisions: Iterable[Decision] = (),
        proposers: Sequence[Proposer] = (),
    ) -> Chart:
        """As `Translator.chart`, with the candidates in the chart too."""
        return self._chart(text, candidates, decisions, proposers)
