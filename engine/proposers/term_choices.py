"""Offering the termbase's terms in place of the words that an engine chose."""

from collections.abc import Iterator

from engine.chart.building import Anchored, Item, Node
from engine.chart.graph import NO_ANCHOR
from engine.forest import Forest
from engine.lexicon.termbase import Term
from engine.origins import TERMBASE
from engine.packing.lattice import Arc, Lattice
from engine.packing.term_places import TermPlace, is_form_of, terms_of
from engine.packing.versions import Unit, words_in
from engine.text.lemmas import lemma
from engine.text.shapes import capitalised
from engine.text.tokens import Word

# Putting a term in beats rewording the clause, but loses to an engine's short phrase that has
# the term, since its article and ending already fit.
_PUT_IN = -0.05
_BEHIND_A_PHRASE = -3.6
_SHORT_PHRASE = 2  # units
_GUESSED = -1.5
_BEFORE_A_SENTENCE = frozenset('.!?¿¡"…:')


class TermChoices:
    """The term proposer recognises the anchored terms, and gives them senses and their lead."""

    def __init__(self, forest: Forest, lattice: Lattice) -> None:
        self._forest, self._backbone = forest, lattice.backbone.units
        others = (a for a in lattice.arcs if a.units != self._backbone[a.span.start : a.span.stop])
        self._in_a_phrase = {
            unit.term.match.tokens
            for arc in others
            for unit in arc.units
            if unit.term and len(arc.units) <= _SHORT_PHRASE
            if any(self._spells(unit, term) for term in self._usable(unit.term))
        }

    def items(self, arc: Arc, origins: list[str]) -> Iterator[Item]:
        """The arc's words, with a node of alternatives for each term among them."""
        previous = self._backbone[arc.span.start - 1] if arc.span.start else None
        for unit in arc.units:
            if unit.term:
                opens = not previous or previous.words[-1].word.identity in _BEFORE_A_SENTENCE
                yield self._node(unit, unit.term, opens, origins)
            else:
                yield from unit.words
            previous = unit

    def _node(self, unit: Unit, place: TermPlace, opens: bool, origins: list[str]) -> Node:
        node = self._forest.node()
        self._forest.add(node, unit.words, {}, *origins)
        score = _BEHIND_A_PHRASE if place.match.tokens in self._in_a_phrase else _PUT_IN
        anchor, score = (unit.words[0].anchor, score) if place.is_sure else (NO_ANCHOR, _GUESSED)
        for rank, term in enumerate(self._usable(place)):
            if not self._spells(unit, term):
                words = _inflected(term, words_in([unit]), self._forest.language)
                items = [Anchored(w, anchor) for w in _fitted(words, words_in([unit]), opens)]
                self._forest.add(node, items, {"support": score - 0.01 * rank}, TERMBASE)
        return node

    def _usable(self, place: TermPlace) -> list[Term]:
        terms = dict.fromkeys(terms_of(place.match, self._forest.language))
        return [term for term in terms if term.status != "forbidden"]

    def _spells(self, unit: Unit, term: Term) -> bool:
        return is_form_of(words_in([unit]), term, self._forest.language)


def _inflected(term: Term, replaced: list[Word], language: str) -> list[Word]:
    """A term of one word takes the replaced word's ending, if that makes a form of it."""
    if len(term.words) == len(replaced) == 1:
        old, new = replaced[0], term.words[0]
        ending = old.identity.removeprefix(lemma(old.text, language))
        if lemma(new.text + ending, language) == new.identity:
            return [Word.of(new.text + ending)]
    return list(term.words)


def _fitted(words: list[Word], replaced: list[Word], opens_sentence: bool) -> list[Word]:
    if opens_sentence and replaced[0].text[0].isupper():
        words[0] = capitalised(words[0])
    words[0] = words[0]._replace(before=replaced[0].before)
    words[-1] = words[-1]._replace(after=replaced[-1].after)
    return words
