"""Finding the places at which a candidate lacks a word for some sense of its source.

A beam seldom holds the other sense, so its word comes from the dictionaries. It leads where an
approved text in another language shows that sense, and otherwise waits for a decision.
"""

from collections.abc import Callable, Iterator, Sequence

from engine.alignment.dictionaries import forms_of
from engine.analysis.source import Source
from engine.inference.sense_words import SenseWords
from engine.lexicon.compound_parts import parts_of
from engine.lexicon.lemmatiser import is_plural
from engine.lexicon.termbase import TermMatch
from engine.model.senses import LearntSense, is_content
from engine.packing.term_places import TermPlace, linked_place
from engine.packing.versions import Linked
from engine.text.lemmas import has_lemmas, is_known, lemma
from engine.text.tokens import Word

_LEADING, _NEXT_SHOWN = 1.0, -1.5
_MOST_SHOWN = 3
# An inferred decision and the approved text that implies it must both speak for such a word.
_WAITING = -12.0


class SenseOffers:
    """A `FindPlaces` for one segment."""

    def __init__(
        self,
        source: Source,
        language: str,
        approved: SenseWords,
        senses_of: Callable[[str], Sequence[LearntSense]],
        may_lead: bool,
    ) -> None:
        self._best = _LEADING if may_lead else _NEXT_SHOWN
        self._source, self._language, self._approved = source, language, approved
        self._senses = {
            at: senses_of(lemma(word.key, source.language))
            for at, word in enumerate(source.words)
            if is_content(word.key, source.language)
        }

    def __call__(self, candidate: Linked) -> Iterator[TermPlace]:
        source, (_, words, links) = self._source, candidate
        used = {lemma(word.text, self._language) for word in words}
        for token, senses in self._senses.items():
            shown = self._approved.shown(token)
            if not shown and len(senses) < 2:
                continue
            match = TermMatch(
                range(token, token + 1), (), is_plural(source.words[token].text, source.language)
            )
            if not (place := linked_place(source, match, words, links, self._language)):
                continue
            if self._covers_more(token, place, words):
                continue
            drafted, offers = words[place.words.start : place.words.stop], {}
            is_missing = used.isdisjoint(each.text.lower() for each in shown)
            if is_missing and self._approved.contradicts(token, drafted):
                best = enumerate(shown[:_MOST_SHOWN])
                offers = {each.text: self._best + _NEXT_SHOWN * rank for rank, each in best}
            if len(drafted) == 1 and not (place.front or place.end):
                waiting = self._other_senses(token, senses, lemma(drafted[0].text, self._language))
                offers = dict.fromkeys(waiting, _WAITING) | offers
            if offers:
                yield place._replace(sense_words=tuple(offers.items()))

    def _covers_more(self, token: int, place: TermPlace, words: Sequence[Word]) -> bool:
        """Whether the drafted words may stand for a neighbour too, which would then be lost."""
        last, has_parts = words[place.words[-1]], place.front or place.end
        is_compound = len(place.words) > 1 or len(parts_of(last.text, self._language)) > 1
        is_long = not has_lemmas(self._language) or not is_known(last.text, self._language)
        has_neighbour = token - 1 in self._senses or token + 1 in self._senses
        own = {
            self._source.words[token].key,
            *(e.text.lower() for e in self._approved.listed(token)),
        }
        is_own = len(place.words) == 1 and not own.isdisjoint(forms_of(last, self._language))
        return has_neighbour and not has_parts and not is_own and (is_compound or is_long)

    def _other_senses(self, token: int, senses: Sequence[LearntSense], drafted: str) -> list[str]:
        """A word for each, if the drafted word is known to have just one of them."""
        others = [
            s.words_in(self._language) for s in senses if drafted not in s.words_in(self._language)
        ]
        if len(others) != len(senses) - 1:
            return []
        listed = [each.text for each in self._approved.listed(token)]
        found = (
            next((text for text in listed if text.lower() == own[0]), None) for own in others if own
        )
        return [text for text in found if text]
