"""Proposes whole translations, packed so that they share what is common (Xia's hybrid design).

The project's own chart joins them whole. Its best readings also lend their phrases to the
candidates' lattice, so that a revisor can take one of its words into an engine's sentence.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from engine.alignment.spelling import BY_SPELLING, CombinedAligner
from engine.analysis.source import Source
from engine.chart.contexts import ALWAYS, Context
from engine.chart.graph import Chart, NoReading
from engine.chart.readings import ranked
from engine.chart.restriction import restrict
from engine.forest import Forest, Preference
from engine.interfaces import Aligner, Candidate
from engine.lexicon.termbase import Termbase
from engine.origins import MODEL, NEURAL
from engine.packing.code_repair import has_codes_of, repair_codes
from engine.packing.lattice import pack
from engine.packing.scored_text import ScoredText
from engine.packing.structures import Structures, Values
from engine.packing.trust import shares
from engine.packing.versions import FindPlaces, Linked, linked_candidate, linked_reading, prepare
from engine.proposers.term_choices import TermChoices
from engine.text.codes import CODE
from engine.text.tokens import PAIRED_CODE

LEAD = 30.0  # over a reading pieced together from single words
_REPAIRED = 0.01  # of its trust is left to a candidate whose codes had to be put back
_LENDING_READINGS = 3
# No inference lifts the own chart over an engine's sentence from this far behind. It trails by
# less than a stated decision adds if the engine's structure cannot be told, or none would follow.
_FAR_BEHIND, _JUST_BEHIND = 12.0, 2.0
_MOST_BETWEEN_LATTICES = 1.5


class OwnChart(NamedTuple):
    """What the model and the grammar make of the segment, and their trust as one more engine."""

    chart: Chart
    trust: float


class CandidateProposer:
    """Takes one segment's screened candidates."""

    def __init__(
        self,
        candidates: Sequence[Candidate],
        aligner: Aligner = BY_SPELLING,
        termbase: Termbase | None = None,
        own: OwnChart | None = None,
        scored: ScoredText | None = None,
        approved: Sequence[Source] = (),
        senses: FindPlaces | None = None,
    ) -> None:
        self._candidates, self._aligner, self._senses = candidates, aligner, senses
        self._termbase, self._own, self._approved = termbase, own, approved
        self._scored = scored
        if scored:
            self._aligner = CombinedAligner(aligner, scored)

    def propose(self, forest: Forest) -> None:
        candidates = [self._linked(forest, each) for each in self._candidates]
        if self._own:
            self._propose_with_own(forest, candidates, self._own)
        else:
            self._add_lattice(forest, candidates, LEAD, ALWAYS)
        forest.on_built(_cased_as_given)

    def _propose_with_own(self, forest: Forest, candidates: list[Linked], own: OwnChart) -> None:
        """One lattice for each structure that the candidates have, under its context."""
        structures = Structures(own.chart)
        groups: dict[tuple[tuple[str, str], ...], list[Linked]] = {}
        for each in candidates:
            shown = structures.shown_by(each.candidate.text)
            groups.setdefault(tuple(shown.items()), []).append(each)
        own_values = structures.of_best_reading()
        is_told = all(structures.are_settled_by(dict(values)) for values in groups)
        if own.trust > max(each.candidate.trust for each in candidates):
            groups.setdefault(tuple(own_values.items()), [])
        most = max(own.trust, *(each.candidate.trust for each in candidates))
        for key, members in groups.items():
            values = dict(key)
            trust = max((each.candidate.trust for each in members), default=own.trust)
            if structures.are_settled_by(values) or not members:
                members += _best_readings(forest, own, values)
            if values == own_values:
                trust = max(trust, own.trust)
            behind = min(math.log(most / max(trust, 1e-9)), _MOST_BETWEEN_LATTICES)
            self._add_lattice(forest, members, LEAD - behind, structures.context(values))
        forest.add_chart(own.chart, LEAD - (_FAR_BEHIND if is_told else _JUST_BEHIND))

    def _add_lattice(
        self, forest: Forest, members: Sequence[Linked], lead: float, context: Context
    ) -> None:
        versions = prepare(forest.source, members, forest.language, self._termbase, self._senses)
        lattice = pack(
            versions, shares([each.candidate for each in members]), forest.language, self._scored
        )
        backbone = lattice.backbone
        wordings = list(dict.fromkeys(each.text for each in (backbone, *versions)))
        up_to = {len(backbone.units): forest.branch(lead, backbone.origin, wordings, context)}
        up_to |= {arc.span.start: forest.node() for arc in lattice.arcs if arc.span.start}
        terms = TermChoices(forest, lattice)
        for arc in lattice.arcs:
            origins = list(dict.fromkeys(versions[number].origin for number in arc.holders))
            origins = origins or [NEURAL]
            before = [up_to[arc.span.start]] if arc.span.start else []
            items = [*before, *terms.items(arc, origins)]
            node = up_to[arc.span.stop]
            forest.add(node, items, {"support": arc.score}, *origins, context=arc.context)

    def _linked(self, forest: Forest, candidate: Candidate) -> Linked:
        source, language = forest.source, forest.language
        if not has_codes_of(source.text, candidate.text):
            text = repair_codes(source, candidate.text, language, self._aligner, self._approved)
            trust = candidate.trust * (_REPAIRED if _is_damaged(source, candidate.text) else 1)
            candidate = Candidate(text, candidate.origin, trust, candidate.score)
        return linked_candidate(source, candidate, language, self._aligner)


def _is_damaged(source: Source, text: str) -> bool:
    """A text with no code, or with only its pairs left out, comes from plain text."""
    return bool(CODE.search(text)) and not has_codes_of(PAIRED_CODE.sub("", source.text), text)


def _best_readings(forest: Forest, own: OwnChart, values: Values) -> list[Linked]:
    with suppress(NoReading):
        readings = islice(ranked(restrict(own.chart, values)), _LENDING_READINGS)
        return [
            linked_reading(forest.source, own.chart, each.words, MODEL, own.trust)
            for each in readings
            if each.words
        ]
    return []


def _cased_as_given(chart: Chart) -> tuple[Chart, list[Preference]]:
    """Engines split and join sentences, so the source's are no guide to capitals."""
    source = chart.source._replace(sentence_starts=chart.source.sentence_starts[:1])
    return replace(chart, source=source), []
