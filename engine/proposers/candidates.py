"""Proposes whole translations from outside engines, packed so that they share what is common."""

from collections.abc import Sequence
from dataclasses import replace

from engine.chart.graph import Chart
from engine.learning.model import Model
from engine.lexicon.termbase import Termbase
from engine.packing.candidate import Candidate
from engine.packing.code_repair import has_codes_of, repair_codes
from engine.packing.lattice import pack
from engine.packing.term_choices import TermChoices
from engine.packing.trust import shares
from engine.packing.versions import prepare
from engine.proposers.forest import Forest, Preference

_LEAD = 30.0  # over a reading pieced together from single words
_REPAIRED = 0.01  # of its trust is left to a candidate whose codes had to be put back


class CandidateProposer:
    """Takes one segment's screened candidates. A model serves to align them with the source."""

    def __init__(
        self,
        candidates: Sequence[Candidate],
        model: Model | None = None,
        termbase: Termbase | None = None,
    ) -> None:
        self._candidates, self._model, self._termbase = candidates, model, termbase

    def propose(self, forest: Forest) -> None:
        candidates = [self._with_codes(forest, each) for each in self._candidates]
        versions = prepare(forest.source, candidates, forest.language, self._model, self._termbase)
        lattice = pack(versions, shares(candidates), forest.language)
        backbone = lattice.backbone
        wordings = dict.fromkeys(each.text for each in (backbone, *versions))
        up_to = {len(backbone.units): forest.rival(_LEAD, backbone.origin, list(wordings))}
        up_to |= {arc.span.start: forest.node() for arc in lattice.arcs if arc.span.start}
        terms = TermChoices(forest, lattice)
        for arc in lattice.arcs:
            origins = list(dict.fromkeys(versions[number].origin for number in arc.holders))
            before = [up_to[arc.span.start]] if arc.span.start else []
            items = [*before, *terms.items(arc, origins)]
            node = up_to[arc.span.stop]
            forest.add(node, items, {"support": arc.score}, *origins, context=arc.context)
        forest.on_built(_cased_as_given)

    def _with_codes(self, forest: Forest, candidate: Candidate) -> Candidate:
        if has_codes_of(forest.source.text, candidate.text):
            return candidate
        text = repair_codes(forest.source, candidate.text, forest.language, self._model)
        return Candidate(text, candidate.origin, _REPAIRED * candidate.trust)


def _cased_as_given(chart: Chart) -> tuple[Chart, list[Preference]]:
    """Engines split and join sentences, so the source's are no guide to capitals."""
    source = chart.source._replace(sentence_starts=chart.source.sentence_starts[:1])
    return replace(chart, source=source), []
