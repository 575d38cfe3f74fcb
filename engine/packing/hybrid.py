"""Several engines side by side and a re-ranker, with the project's own model as one of them."""

from collections.abc import Iterable, Sequence
from itertools import islice

from engine.chart.graph import Chart
from engine.chart.variables import Decision
from engine.lexicon.termbase import Termbase
from engine.packing.candidate import Candidate
from engine.packing.screening import screen
from engine.proposers.candidates import CandidateProposer
from engine.proposers.forest import Proposer
from engine.selection.selection import Selection
from engine.translator import Translator

OWN_ORIGIN = "model"
_OWN_VARIANTS = 3


class Hybrid:
    """The translator's best readings join the candidates, as the least trusted unless told.

    Its language model never re-scores the others: a small one would spoil a good engine's work.
    """

    def __init__(
        self,
        translator: Translator,
        termbase: Termbase | None = None,
        *,
        own_trust: float | None = None,
        has_grammar: bool = False,
    ) -> None:
        self._takes_part = has_grammar or translator.model is not None
        self._translator, self._termbase, self._own_trust = translator, termbase, own_trust
        languages = translator.source_language, translator.target_language
        self._packer = Translator(*languages, termbase=termbase)

    def chart(
        self,
        text: str,
        candidates: Sequence[Candidate],
        decisions: Iterable[Decision] = (),
        proposers: Sequence[Proposer] = (),
    ) -> Chart:
        """As `Translator.chart`, which it falls back on when no candidate is of any use."""
        translator, decisions = self._translator, tuple(decisions)
        usable = screen(text, candidates, translator.target_language)
        if not usable:
            return translator.chart(text, decisions, proposers)
        if self._takes_part:
            own = translator.chart(text, decisions, proposers)
            texts = list(islice(Selection(own).translations(), _OWN_VARIANTS))
            if texts[0] in own.source.wordings:  # a person has confirmed this very segment
                return own
            trust = self._own_trust or min(each.trust for each in candidates) / 2
            ours = [Candidate(each, OWN_ORIGIN, trust) for each in texts]
            usable = screen(text, [*usable, *ours], translator.target_language)
        packing = CandidateProposer(usable, translator.model, self._termbase)
        return self._packer.chart(text, decisions, [packing, *proposers])
