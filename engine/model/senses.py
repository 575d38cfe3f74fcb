"""Senses, learnt from sentences that were translated into several languages.

Synonyms vary freely: the French word tells nothing about the German one. The translations of a
word with two senses fall into groups that go together across languages.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np
from rapidfuzz.distance import Indel, Prefix

from engine.arrays import row_of_each
from engine.corpus.parallel_corpus import Column
from engine.corpus.vocabulary import COPY
from engine.languages import base_language
from engine.lexicon.word_classes import word_classes
from engine.text.codes import plain
from engine.text.lemmas import lemma

_LEAST_COUNT, _LEAST_SHARE = 3, 0.04  # for a sense, and for a translation to count at all
_TOGETHER = 0.15  # of a translation's uses
_MOST_SENSES, _MOST_WORDS = 4, 4
_SHORTEST_WORD = 3
_EXAMPLE_LENGTH = 45  # characters

_Node = TypeVar("_Node", bound=Hashable)


class LearntSense(NamedTuple):
    words: dict[str, list[str]]  # by language, the lemmas that show it, the commonest first
    meaning: str  # in the source language

    def words_in(self, language: str) -> list[str]:
        base = base_language(language)
        return [
            word for code, own in self.words.items() if base_language(code) == base for word in own
        ]

    @property
    def value(self) -> str:
        """Named by its evidence, so that a decision can find it again in a later model."""
        return " ".join(f"{language}:{words[0]}" for language, words in sorted(self.words.items()))


Senses = dict[str, list[LearntSense]]  # by source lemma


class _Use(NamedTuple):
    sentence: str
    translations: dict[str, str]


def learn_senses(source_language: str, columns: Sequence[Column]) -> Senses:
    found = {word: _senses_of(uses) for word, uses in _uses(source_language, columns).items()}
    return {word: senses for word, senses in found.items() if len(senses) > 1}


def is_content(key: str, language: str) -> bool:
    return (
        len(key) >= _SHORTEST_WORD and key.isalpha() and key not in word_classes(language).negative
    )


def are_variants(first: str, second: str) -> bool:
    """Spellings, inflections, derivations and compounds of one word."""
    shorter, longer = sorted((first, second), key=len)
    same_stem = Prefix.similarity(first, second) >= max(4, min(6, len(shorter) - 2))
    inside = len(shorter) >= 4 and shorter[: max(4, len(shorter) - 2)] in longer
    return same_stem or inside or Indel.normalized_similarity(first, second) >= 0.75


def components(links: Iterable[tuple[_Node, _Node]]) -> list[set[_Node]]:
    groups: list[set[_Node]] = []
    for link in links:
        touched = [group for group in groups if not group.isdisjoint(link)]
        groups = [*(group for group in groups if group.isdisjoint(link)), set(link).union(*touched)]
    return groups


def _uses(source_language: str, columns: Sequence[Column]) -> dict[str, list[_Use]]:
    if len(columns) < 2:
        return {}
    main = max(columns, key=lambda column: column.corpus.size)
    table = np.stack([_words(each)[main.tokens_in(each)] for each in columns], axis=1)
    keys, words = main.words.source.keys, main.corpus.source["word"]
    wanted = np.array([is_content(key, source_language) for key in keys])[words]
    tokens = np.flatnonzero(wanted & ((table > COPY).sum(axis=1) >= 2))
    lemmas = [_lemmas(each, table[tokens, number]) for number, each in enumerate(columns)]
    uses: dict[str, list[_Use]] = {}
    sentences = row_of_each(main.corpus.source_starts)[tokens].tolist()
    for word, sentence, row in zip(
        words[tokens].tolist(), sentences, table[tokens].tolist(), strict=True
    ):
        found = zip(columns, lemmas, row, strict=True)
        use = _Use(main.sources[sentence], {c.language: own[n] for c, own, n in found if n in own})
        uses.setdefault(lemma(keys[word], source_language), []).append(use)
    return {word: own for word, own in uses.items() if len(own) >= 2 * _LEAST_COUNT}


def _words(column: Column) -> np.ndarray:
    """[source token]: the word that translates it. The spare last entry is for a missing token."""
    words = np.where(column.unchanged(), COPY, column.corpus.target["word"])
    return np.append(np.append(words, COPY)[column.translations()], COPY)


def _lemmas(column: Column, words: np.ndarray) -> dict[int, str]:
    surfaces = {word.key: word.text for word in column.words.surfaces}
    keys = {word: column.words.target.keys[word] for word in np.unique(words).tolist()}
    return {
        word: lemma(surfaces.get(key, key), column.language)
        for word, key in keys.items()
        if is_content(key, column.language)
    }


def _senses_of(uses: list[_Use]) -> list[LearntSense]:
    """Some languages have one word for both senses, so the pair that splits them best decides."""
    languages = sorted({language for use in uses for language in use.translations})
    splits = [_split(uses, *pair) for pair in combinations(languages, 2)]
    groups = max(splits, key=lambda split: sum(map(len, split[1:])), default=[])
    senses = [_sense(group, languages) for group in groups[:_MOST_SENSES]]
    return list({sense.value: sense for sense in senses}.values())


def _split(uses: list[_Use], first: str, second: str) -> list[list[_Use]]:
    """The uses in groups that share no translation in either language, the largest first."""
    both = [use for use in uses if first in use.translations and second in use.translations]
    pairs = [((first, use.translations[first]), (second, use.translations[second])) for use in both]
    alone = Counter(word for pair in pairs for word in pair)
    least = max(_LEAST_COUNT, _LEAST_SHARE * len(both))
    common = [word for word, count in alone.items() if count >= least]
    if len(common) < 4:
        return []
    links = [
        (ours, theirs)
        for (ours, theirs), count in Counter(pairs).items()
        if ours in common
        and theirs in common
        and count > _TOGETHER * min(alone[ours], alone[theirs])
    ]
    links += [
        (a, b) for a, b in combinations(common, 2) if a[0] == b[0] and are_variants(a[1], b[1])
    ]
    groups = [
        [use for use, pair in zip(both, pairs, strict=True) if group.issuperset(pair)]
        for group in components(links)
    ]
    return sorted((group for group in groups if len(group) >= least), key=len, reverse=True)


def _sense(uses: list[_Use], languages: list[str]) -> LearntSense:
    counts: Mapping[str, Counter[str]] = {
        language: Counter(
            use.translations[language] for use in uses if language in use.translations
        )
        for language in languages
    }
    words = {
        language: [w for w, n in own.most_common(_MOST_WORDS) if n >= max(2, 0.1 * own.total())]
        for language, own in counts.items()
    }
    example = min((use.sentence for use in uses), key=lambda text: abs(len(text) - _EXAMPLE_LENGTH))
    return LearntSense(
        {language: own for language, own in words.items() if own}, f"as in “{plain(example)}”"
    )
