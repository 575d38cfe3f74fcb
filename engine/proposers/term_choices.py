"""Offering terms, and words for other senses, in place of the words that an engine chose."""

from collections.abc import Iterator

from engine.chart.building import Anchored, Item, Node
from engine.chart.graph import NO_ANCHOR
from engine.forest import Forest
from engine.lexicon.termbase import Term
from engine.origins import DICTIONARY, TERMBASE
from engine.packing.lattice import Arc, Lattice
from engine.packing.term_places import TermPlace, is_form_of, terms_of
from engine.packing.versions import Unit, words_in
from engine.packing.word_forms import cased_like, in_compound, in_form_of, is_same_class
from engine.text.lemmas import has_lemmas, is_known, lemma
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
        # The old words lose what a sense word gains, or any variant with one would take the lead.
        lead = max([0.0, *(own for _, own in place.sense_words)])
        self._forest.add(node, unit.words, {"support": -lead}, *origins)
        score = _BEHIND_A_PHRASE if place.match.tokens in self._in_a_phrase else _PUT_IN
        language, old = self._forest.language, words_in([unit])
        for rank, term in enumerate(self._usable(place)):
            if not self._spells(unit, term):
                is_sure = place.is_sure and is_same_class(term.words, old, language, opens)
                anchor, own = (unit.words[0].anchor, score) if is_sure else (NO_ANCHOR, _GUESSED)
                words = _written(self._forest, term.words, old, place, opens)
                items = [Anchored(word, anchor) for word in words]
                self._forest.add(node, items, {"support": own - 0.01 * rank}, TERMBASE)
        for text, own in place.sense_words:
            if is_same_class(new := [Word.of(text)], old, language, opens):
                words = _written(self._forest, new, old, place, opens)
                items = [Anchored(word, unit.words[0].anchor) for word in words]
                self._forest.add(node, items, {"support": own - lead}, DICTIONARY)
        return node

    def _usable(self, place: TermPlace) -> list[Term]:
        terms = dict.fromkeys(terms_of(place.match, self._forest.language))
        return [term for term in terms if term.status != "forbidden"]

    def _spells(self, unit: Unit, term: Term) -> bool:
        return is_form_of(words_in([unit]), term, self._forest.language)


def _written(
    forest: Forest, new: list[Word], old: list[Word], place: TermPlace, opens: bool
) -> list[Word]:
    """The term as it must be written in the old words' place."""
    language, originals = forest.language, [forest.source.words[at] for at in place.match.tokens]
    is_foreign = [word.key for word in new] == [
        lemma(w.text, forest.source.language) for w in originals
    ]
    if is_foreign and not (has_lemmas(language) and is_known(new[-1].text, language)):
        # A borrowed word keeps the plural of the language that it comes from.
        new = [*new[:-1], Word.of(new[-1].text[0] + originals[-1].text[1:])]
    elif not place.end:
        last = Word.of(old[0].text[len(place.front) :].capitalize())
        new = in_form_of(new, [last] if place.front else old, language, place.match.plural)
    words = in_compound(new, place.front, place.end, language, is_foreign)
    return cased_like(words, old, language, opens)
