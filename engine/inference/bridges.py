"""What dictionaries between two target languages say about words that go together."""

from collections.abc import Sequence
from functools import lru_cache

from rapidfuzz.distance import Indel

from engine.alignment.dictionaries import forms_of
from engine.analysis.source import Source
from engine.languages import base_language
from engine.lexicon.dictionary import Dictionary
from engine.lexicon.entries import Entry
from engine.model.senses import LearntSense, are_variants, components, is_content
from engine.text.tokens import Word, words_of

# How far each kind of link is believed.
_DIRECT, _RELATED, _INDIRECT = 1.0, 0.6, 0.5
_COGNATE = 0.8  # likeness in spelling
_LONGEST_PHRASE = 3
_SHORTEST_PART = 4
_MOST_SENSES = 4


class Bridges:
    def __init__(self, dictionaries: Sequence[Dictionary]) -> None:
        self._by_pair: dict[tuple[str, str], list[Dictionary]] = {}
        for each in dictionaries:
            pair = base_language(each.source_language), base_language(each.target_language)
            self._by_pair.setdefault(pair, []).append(each)
        self.translations = lru_cache(maxsize=100_000)(self._translations)
        self.phrases = lru_cache(maxsize=100_000)(self._phrases)
        self.entries = lru_cache(maxsize=10_000)(self._entries)

    def link(self, first: str, second: str) -> bool:
        pair = base_language(first), base_language(second)
        return pair in self._by_pair or pair[::-1] in self._by_pair

    def senses(self, word: str, language: str) -> list[LearntSense]:
        """Groups of the word's translations that other dictionaries link across languages."""
        targets = [to for origin, to in self._by_pair if origin == base_language(language)]
        nodes = [
            (to, each) for to in targets for each in sorted(self.translations(word, language, to))
        ]
        links = [
            (a, b) for a in nodes for b in nodes if b[1] in self.translations(a[1], a[0], b[0])
        ]
        linked = {node for link in links for node in link}
        links += [
            (a, b) for a in linked for b in linked if a[0] == b[0] and are_variants(a[1], b[1])
        ]
        # A dictionary's own grouping of synonyms counts too.
        for to in targets:
            for group in self.synonyms(word, language, to):
                own = [(to, each) for each in group if (to, each) in linked]
                links += [(own[0], other) for other in own[1:]]
        groups = sorted(map(sorted, components(links)), key=lambda group: (-len(group), group))
        return [self._sense(word, language, group) for group in groups[:_MOST_SENSES]]

    def _translations(self, word: str, origin: str, language: str) -> frozenset[str]:
        """The lemmas of the content words in the word's short translations."""
        return frozenset(each for group in self.synonyms(word, origin, language) for each in group)

    def synonyms(self, word: str, origin: str, language: str) -> list[list[str]]:
        senses = (s for entry in self.entries(word, origin, language) for s in entry.senses)
        return [_lemmas(sense.translations, language) for sense in senses]

    def gender(self, noun: str, language: str) -> str:
        """Empty unless the dictionaries state exactly one."""
        every = (each for own in self._by_pair.values() for each in own)
        stated = {gender for each in every for gender in each.genders(noun, language)}
        return stated.pop() if len(stated) == 1 else ""

    def _phrases(self, key: str, origin: str, language: str) -> frozenset[str]:
        """The translations as they stand, in lower case."""
        entries = self.entries(key, origin, language)
        return frozenset(each.lower() for entry in entries for each in entry.translations)

    def _entries(self, key: str, origin: str, language: str) -> list[Entry]:
        dictionaries = self._by_pair.get((base_language(origin), base_language(language)), [])
        return [entry for each in dictionaries for entry in each.entries(key)]

    def _sense(self, word: str, language: str, group: list[tuple[str, str]]) -> LearntSense:
        words: dict[str, list[str]] = {}
        for to, each in group:
            words.setdefault(to, []).append(each)
        back = sorted(
            {b for to, each in group for b in self.translations(each, to, language)} - {word}
        )
        glosses = [
            sense.gloss
            for to, own in words.items()
            for dictionary in self._by_pair[base_language(language), to]
            for entry in dictionary.entries(word)
            for sense in entry.senses
            if sense.gloss and not set(own).isdisjoint(_lemmas(sense.translations, to))
        ]
        shown = ", ".join(own[0] for own in words.values())
        return LearntSense(
            words, next(iter(glosses), "") or ", ".join(back[:3]) or f"translated as {shown}"
        )


class Support:
    """How well an approved text bears out each word of another language."""

    def __init__(
        self, bridges: Bridges, source: Source, approved: str, origin: str, language: str
    ) -> None:
        self._bridges, self._origin, self._language = bridges, origin, language
        self._given = {
            form for word in words_of(approved, origin) for form in forms_of(word, origin)
        }
        self._direct = self._translated(self._given, origin, language)
        self._paraphrases = self._translated(self._direct, language, origin)
        originals = {form for word in source.words for form in forms_of(word, source.language)}
        groups = (
            group
            for form in originals
            for group in bridges.synonyms(form, source.language, language)
        )
        self._synonyms = {word for group in groups if self._direct & set(group) for word in group}

    def of(self, word: Word) -> float:
        forms = forms_of(word, self._language)
        back = self._translated(forms, self._language, self._origin)
        if forms & self._direct or back & self._given:
            return _DIRECT
        if _any_related(forms, self._direct) or _any_related(back, self._given):
            return _RELATED
        if forms & self._synonyms or back & self._paraphrases:
            return _INDIRECT
        # A word that looks alike, and that the dictionary translates otherwise, is a false friend.
        alike = (Indel.normalized_similarity(a, b) >= _COGNATE for a in forms for b in self._given)
        return _RELATED if not back and any(alike) else 0.0

    def _translated(self, words: set[str], origin: str, language: str) -> set[str]:
        return {
            each for word in words for each in self._bridges.translations(word, origin, language)
        }


def _any_related(ours: set[str], theirs: set[str]) -> bool:
    """Whether one is a compound with the other, or a word of the same stem."""
    return any(
        min(len(a), len(b)) >= _SHORTEST_PART
        and (a.endswith(b) or b.endswith(a) or a.startswith(b[:6]) or b.startswith(a[:6]))
        for a in ours
        for b in theirs
    )


def _lemmas(translations: Sequence[str], language: str) -> list[str]:
    phrases = (each.lower().split() for each in translations)
    longest = (max(words, key=len) for words in phrases if 0 < len(words) <= _LONGEST_PHRASE)
    return [word for word in longest if is_content(word, language)]
