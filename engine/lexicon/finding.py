"""Everything that dictionaries have for the words of one sentence, overlapping or not."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import VERB, Entry
from engine.lexicon.inflection import may_be_verb
from engine.lexicon.keys import SLOTS
from engine.lexicon.lemmatiser import Reading, derivations, prefixes
from engine.lexicon.occurrences import Occurrence, Walk
from engine.lexicon.particles import separated_verbs
from engine.lexicon.word_classes import is_capitals, is_hyphen, word_classes
from engine.text.tokens import Word


class Found(NamedTuple):
    occurrence: Occurrence
    entries: list[Entry]

    @property
    def is_phrase(self) -> bool:
        return len(self.occurrence.tokens) > 1


class Finder:
    def __init__(self, dictionaries: Sequence[Dictionary], words: Sequence[Word]) -> None:
        self._dictionaries, self._words = dictionaries, words
        self._language = dictionaries[0].source_language
        self._target_language = dictionaries[0].target_language
        self._classes = word_classes(self._language)
        self._holds = cache(lambda key: any(each.holds(key) for each in dictionaries))

    def find(self, with_negative_words: bool) -> list[Found]:
        """For each place, the form itself comes first. Derivation is the last resort."""
        words, language = self._words, self._language
        wanted = {
            at
            for at, word in enumerate(words)
            if any(map(str.isalpha, word.text)) and not word.is_code
            if with_negative_words or not self._classes.is_skipped(words, at)
        }
        occurrences = (
            *Walk(words, language, self._holds).occurrences(),
            *separated_verbs(words, language, self._holds),
        )
        found = list(self._with_entries(o for o in occurrences if self._is_wanted(o, wanted)))
        places = {each.occurrence.tokens for each in found}
        for tokens in self._single_words(wanted):
            if tokens not in places:
                found += self._derived(tokens)
        return found

    def _is_wanted(self, occurrence: Occurrence, wanted: set[int]) -> bool:
        """Negative words make an idiom only three at a time: `as well as`, but not `of the`."""
        own = occurrence.own_tokens
        return len(own) > 2 or not wanted.isdisjoint(own)

    def _with_entries(self, occurrences: Iterable[Occurrence]) -> Iterator[Found]:
        settled: set[range] = set()
        for occurrence in occurrences:
            is_word = " " not in occurrence.key and not occurrence.gaps
            if is_word and occurrence.tokens in settled:
                continue
            if entries := self._entries(occurrence):
                doubtful = occurrence.doubtful or self._is_doubtful(occurrence, entries)
                yield Found(occurrence._replace(doubtful=doubtful), entries)
                if is_word and occurrence.reading.final:
                    settled.add(occurrence.tokens)

    def _entries(self, occurrence: Occurrence) -> list[Entry]:
        reading, written = occurrence.reading, self._words[occurrence.tokens.start].text
        entries = [
            entry
            for dictionary in self._dictionaries
            for entry in dictionary.entries(occurrence.key)
            if _fits(entry, reading)
        ]
        # An acronym is not the word that it spells, unless nothing else is listed for the form.
        cased = [e for e in entries if not is_capitals(e.headword) or is_capitals(written[:2])]
        entries = cased if cased or reading.inflected or reading.affixes else entries
        if reading.is_verbal:
            verbs = verbs_among(entries, self._target_language)
            entries = verbs or ([] if occurrence.doubtful else entries)
        is_nominal = self._classes.follows_determiner(self._words, occurrence.tokens.start)

        def unlikeliness(entry: Entry) -> tuple[bool, bool]:
            other_case = entry.headword[0].isupper() != written[0].isupper()
            return other_case, is_nominal and entry.part_of_speech == VERB

        return sorted(entries, key=unlikeliness)

    def _is_doubtful(self, occurrence: Occurrence, entries: list[Entry]) -> bool:
        """`the fold` is seldom the idiom, and `the deal with` is not the verb."""
        classes, parts = self._classes, occurrence.key.split()
        if len(parts) < 2:
            return False
        if len(parts) == 2 and parts[0] in classes.articles | classes.infinitive_marks:
            return True
        if classes.follows_determiner(self._words, occurrence.tokens.start):
            return parts[-1] in classes.modifiers or all(e.part_of_speech == VERB for e in entries)
        anchors = [part for part in parts if part not in SLOTS and part not in classes.negative]
        has_slot = any(part in SLOTS for part in parts)
        return has_slot and (not anchors or self._ends_in_preposition(occurrence))

    def _ends_in_preposition(self, occurrence: Occurrence) -> bool:
        """As in `gave the book to a friend`, where the verb may have its plain meaning."""
        last, *following = self._words[occurrence.tokens.stop - 1 : occurrence.tokens.stop + 1]
        return last.key in self._classes.prepositions and any(w.text.isalpha() for w in following)

    def _single_words(self, wanted: set[int]) -> Iterator[range]:
        """Each word, and each word together with a prefix that a hyphen sets off."""
        words = self._words
        for at in sorted(wanted):
            yield range(at, at + 1)
            if is_hyphen(words, at - 1) and words[at - 2].key in prefixes(self._language):
                yield range(at - 2, at + 1)

    def _derived(self, tokens: range) -> list[Found]:
        text = "".join(self._words[at].text for at in tokens[::2])
        for level in derivations(text, self._language):
            listed = (Occurrence(r.base, tokens, r) for r in level if self._holds(r.base))
            if found := list(self._with_entries(listed)):
                return found
        return []


def verbs_among(entries: Iterable[Entry], target_language: str) -> list[Entry]:
    """Where no part of speech is stated, the shape of the translations tells the verb."""
    verbs = []
    for entry in entries:
        senses = entry.senses if entry.part_of_speech == VERB else ()
        if not entry.part_of_speech:
            senses = tuple(
                sense
                for sense in entry.senses
                if any(may_be_verb(each, target_language) for each in sense.translations)
            )
        verbs += [entry._replace(senses=senses)] if senses else []
    return verbs


def _fits(entry: Entry, reading: Reading) -> bool:
    return reading.allows(entry.part_of_speech) if entry.part_of_speech else not reading.weak
