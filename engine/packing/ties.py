"""Finding the differences of one version that only make sense together."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Prefix

from engine.languages import language_data
from engine.packing.differences import Difference
from engine.packing.versions import Unit, words_in
from engine.text.lemmas import has_lemmas, is_known, lemma
from engine.text.tokens import Word

_AGREEMENT_REACH = 3  # words between an article and its noun, or a noun and what follows it
_SHORTEST_STEM = 4
_SENTENCE_ENDS = frozenset(".!?。！？")
_CLAUSE_ENDS = _SENTENCE_ENDS | frozenset(",;:–—")
_PAIRED_MARKS = ('"', "()", "[]", "¿?", "¡!")

Tie = frozenset[int]  # places in the backbone


class _Change(NamedTuple):
    span: range
    dropped: list[Word]
    added: list[Word]

    @property
    def words(self) -> list[Word]:
        return self.dropped + self.added


class TieFinder:
    def __init__(
        self,
        backbone: Sequence[Unit],
        other: Sequence[Unit],
        found: list[Difference],
        language: str,
    ) -> None:
        self._marks = [unit.words[0].word.identity for unit in backbone]
        self._language = language
        self._changes = [_change(backbone, other, each) for each in found]
        grammar = language_data(language, "packing")
        self._articles, self._particles, self._auxiliaries = (
            frozenset(grammar.get(name, "").split())
            for name in ("determiners", "particles", "auxiliaries")
        )

    def moved_codes(self) -> Tie:
        return _tie(*(each for each in self._changes if any(word.is_code for word in each.words)))

    def ties(self) -> Iterator[Tie]:
        yield from self._paired_marks()
        yield from self._moved_words()
        for index in range(len(self._changes)):
            yield from self._agreement(index)
            yield from self._verb_halves(index)

    def _paired_marks(self) -> Iterator[Tie]:
        for marks in _PAIRED_MARKS:
            odd = [c for c in self._changes if sum(w.identity in marks for w in c.words) % 2]
            yield from map(_tie, odd[::2], odd[1::2])

    def _moved_words(self) -> Iterator[Tie]:
        """A word that leaves one place and turns up in another, in any form."""
        gone = [(self._stems(each.dropped), self._stems(each.added)) for each in self._changes]
        for index, (dropped, added) in enumerate(gone):
            for later in range(index + 1, len(gone)):
                if not self._together(self._changes[index], self._changes[later], _SENTENCE_ENDS):
                    break
                if (dropped - added) & gone[later][1] or (added - dropped) & gone[later][0]:
                    yield _tie(self._changes[index], self._changes[later])

    def _agreement(self, index: int) -> Iterator[Tie]:
        """An article follows the noun after it; another ending follows a change on either side."""
        change = self._changes[index]
        has_article = any(word.identity in self._articles for word in change.words)
        is_inflection = self._only_inflects(change)
        if index + 1 < len(self._changes) and (has_article or is_inflection):
            following = self._changes[index + 1]
            if self._near(change, following) and self._together(change, following, _CLAUSE_ENDS):
                yield _tie(change, following)
                return
        if index and is_inflection:
            earlier = self._changes[index - 1]
            if self._near(earlier, change) and self._together(earlier, change, _SENTENCE_ENDS):
                yield _tie(earlier, change)

    def _verb_halves(self, index: int) -> Iterator[Tie]:
        """What ends a clause goes with an auxiliary, or with the verb whose particle it is."""
        last = self._changes[index]
        closing = self._marks[last.span.stop - 1 : last.span.stop + 1]
        ends_clause = len(closing) < 2 or not _CLAUSE_ENDS.isdisjoint(closing)
        particles = self._particles.intersection(word.text for word in last.words)
        if not (self._auxiliaries and (ends_clause or particles)):
            return
        for first in reversed(self._changes[:index]):
            if not self._together(first, last, _SENTENCE_ENDS if particles else _CLAUSE_ENDS):
                break
            verbs = {
                lemma(word.text, self._language) for word in first.words if word.text.islower()
            }
            if ends_clause and (verbs & self._auxiliaries or self._split_verb(particles, verbs)):
                yield _tie(first, last)
                break

    def _split_verb(self, particles: frozenset[str], verbs: set[str]) -> bool:
        wholes = (particle + verb for particle in particles for verb in verbs)
        return has_lemmas(self._language) and any(is_known(w, self._language) for w in wholes)

    def _only_inflects(self, change: _Change) -> bool:
        return len(change.dropped) == len(change.added) > 0 and all(
            map(self._is_other_form, change.dropped, change.added)
        )

    def _is_other_form(self, one: Word, other: Word) -> bool:
        keys = [one.identity, other.identity]
        return (
            self._articles.issuperset(keys)
            or Prefix.similarity(one.identity, other.identity) >= max(3, max(map(len, keys)) - 2)
            or lemma(one.text, self._language) == lemma(other.text, self._language)
        )

    def _stems(self, words: list[Word]) -> set[str]:
        lemmas = (lemma(word.text, self._language) for word in words if word.text[0].isalnum())
        long = (each for each in lemmas if len(each) >= _SHORTEST_STEM or each.isdigit())
        return set(long) - self._articles

    def _near(self, first: _Change, last: _Change) -> bool:
        return last.span.start - first.span.stop <= _AGREEMENT_REACH

    def _together(self, first: _Change, last: _Change, ends: frozenset[str]) -> bool:
        return ends.isdisjoint(self._marks[first.span.stop : last.span.start])


def _change(backbone: Sequence[Unit], other: Sequence[Unit], difference: Difference) -> _Change:
    ours = words_in(backbone[difference.ours.start : difference.ours.stop])
    theirs = words_in(other[difference.theirs.start : difference.theirs.stop])
    return _Change(difference.ours, _without(ours, theirs), _without(theirs, ours))


def _without(words: list[Word], others: list[Word]) -> list[Word]:
    left, rest = Counter(word.key for word in others), []
    for word in words:
        left[word.key] -= 1
        if left[word.key] < 0:
            rest.append(word)
    return rest


def _tie(*changes: _Change) -> Tie:
    return frozenset(change.span.start for change in changes)
