"""Proposes whole translations from outside engines, packed so that they share what is common."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.chart.building import Anchored, Item, Node
from engine.chart.graph import NO_ANCHOR, Chart
from engine.learning.model import Model
from engine.lexicon.termbase import Termbase
from engine.packing.candidate import Candidate
from engine.packing.code_repair import has_codes_of, repair_codes
from engine.packing.lattice import Arc, pack
from engine.packing.term_places import TermPlace, is_form_of, terms_of
from engine.packing.trust import shares
from engine.packing.versions import Unit, prepare, words_in
from engine.proposers.forest import Forest, Preference
from engine.proposers.terms import ORIGIN as TERMBASE
from engine.text.shapes import capitalised
from engine.text.tokens import Word

_LEAD = 30.0  # over a reading pieced together from single words
_REPAIRED = 0.01  # of its trust is left to a candidate whose codes had to be put back
# An engine's phrase that has the term goes first: its article and ending already fit.
_TERM_PUT_IN = -3.5
_TERM_GUESSED = -1.5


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
        backbone = versions[lattice.backbone]
        wordings = dict.fromkeys(each.text for each in (backbone, *versions))
        up_to = {len(backbone.units): forest.rival(_LEAD, backbone.origin, list(wordings))}
        up_to |= {arc.span.start: forest.node() for arc in lattice.arcs if arc.span.start}
        for arc in lattice.arcs:
            origins = list(dict.fromkeys(versions[number].origin for number in arc.holders))
            before = [up_to[arc.span.start]] if arc.span.start else []
            items = [*before, *_items(forest, arc, backbone.units, origins)]
            node = up_to[arc.span.stop]
            forest.add(node, items, {"support": arc.score}, *origins, context=arc.context)
        forest.on_built(_cased_as_given)

    def _with_codes(self, forest: Forest, candidate: Candidate) -> Candidate:
        if has_codes_of(forest.source.text, candidate.text):
            return candidate
        text = repair_codes(forest.source, candidate.text, forest.language, self._model)
        return Candidate(text, candidate.origin, _REPAIRED * candidate.trust)


def _items(forest: Forest, arc: Arc, backbone: list[Unit], origins: list[str]) -> Iterator[Item]:
    previous = backbone[arc.span.start - 1] if arc.span.start else None
    for unit in arc.units:
        if unit.term:
            opens = previous is None or previous.words[-1].word.identity in '.!?¿¡"…:'
            yield _term_node(forest, unit, unit.term, opens, origins)
        else:
            yield from unit.words
        previous = unit


def _term_node(
    forest: Forest, unit: Unit, place: TermPlace, opens_sentence: bool, origins: list[str]
) -> Node:
    """The engine's words or any usable term. The term proposer ranks those that are anchored."""
    node, words = forest.node(), words_in([unit])
    forest.add(node, unit.words, {}, *origins)
    anchor = unit.words[0].anchor if place.is_sure else NO_ANCHOR
    score = _TERM_PUT_IN if place.is_sure else _TERM_GUESSED
    for rank, term in enumerate(dict.fromkeys(terms_of(place.match, forest.language))):
        if term.status != "forbidden" and not is_form_of(words, term, forest.language):
            fitted = _fitted(term.words, words, opens_sentence)
            items = [Anchored(word, anchor) for word in fitted]
            forest.add(node, items, {"support": score - 0.1 * rank}, TERMBASE)
    return node


def _fitted(term: list[Word], replaced: list[Word], opens_sentence: bool) -> list[Word]:
    if opens_sentence and replaced[0].text[0].isupper():
        term[0] = capitalised(term[0])
    term[0] = term[0]._replace(before=replaced[0].before)
    term[-1] = term[-1]._replace(after=replaced[-1].after)
    return term


def _cased_as_given(chart: Chart) -> tuple[Chart, list[Preference]]:
    """Engines split and join sentences, so the source's are no guide to capitals."""
    source = chart.source._replace(sentence_starts=chart.source.sentence_starts[:1])
    return replace(chart, source=source), []
