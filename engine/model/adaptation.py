"""Learning from confirmed segments at once, with no retraining.

They are aligned with the model's help and become examples like those of its corpus, except
that their rules count for more.
"""

import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.alignment.bitext import Bitext
from engine.corpus.aligned_corpus import MOST_TOKENS, AlignedCorpus, concatenate
from engine.corpus.cleaning import Pair, sentence_pairs
from engine.corpus.encoding import Wordlists, encode
from engine.corpus.sentences import Sentences
from engine.model.corrections import Correction, find_corrections
from engine.model.new_links import align_with
from engine.model.trained import Model
from engine.rules.retrieval import Indexed
from engine.text.codes import plain


class Learnt(NamedTuple):
    words: Wordlists
    examples: Indexed | None
    corrections: dict[int, Correction]


class Adaptation:
    def __init__(self, model: Model, pairs: Iterable[Pair] = ()) -> None:
        self._model, self._lock = model, threading.Lock()
        self._targets: dict[str, str] = {}
        self._waiting: dict[str, str] = {}
        self._sources: list[str] = []  # for each example, the segment that it came from
        self._learnt = Learnt(model.words, None, {})
        self.add(pairs)

    def add(self, pairs: Iterable[Pair]) -> None:
        """A later pair with the same source replaces the earlier one."""
        with self._lock:
            for source, target in pairs:
                if target.strip() and self._targets.get(source) != target:
                    self._targets[source] = self._waiting[source] = target

    def translation_of(self, source: str) -> str | None:
        return self._targets.get(source)

    def learnt(self) -> Learnt:
        with self._lock:
            if self._waiting:
                self._learn()
            return self._learnt

    @staticmethod
    def related(pairs: Iterable[Pair], texts: Sequence[str]) -> list[int]:
        """The texts whose drafts the pairs may change: those that share uncommon words."""
        wanted = set().union(*(_phrases(source) for source, _ in pairs))
        shared = [_phrases(text) & wanted for text in texts]
        counts = Counter(phrase for phrases in shared for phrase in phrases)
        common = max(10, len(texts) // 20)
        return [
            number
            for number, phrases in enumerate(shared)
            if len(phrases) > len(texts[number].split())
            or any(counts[p] <= common for p in phrases)
        ]

    def _learn(self) -> None:
        model, (words, examples, _) = self._model, self._learnt
        languages = model.source_language, model.target_language
        split = [
            (p[0], each) for p in self._waiting.items() for each in sentence_pairs(p, *languages)
        ]
        source, target = (Sentences.read((p[n] for _, p in split), languages[n]) for n in range(2))
        lengths = np.stack([source.lengths, target.lengths])
        usable = (lengths.min(axis=0) > 0) & (lengths.max(axis=0) <= MOST_TOKENS)
        parts, sources = [], []
        if examples is not None:
            still = [n for n, origin in enumerate(self._sources) if origin not in self._waiting]
            parts.append(examples.corpus.subset(np.array(still, np.int64)))
            sources = [self._sources[number] for number in still]
        if usable.any():
            # Translations under way keep reading the old lists, so these are copies.
            words = Wordlists(words.source.copy(), words.target.copy(), list(words.surfaces))
            parts.append(self._aligned(source.subset(usable), target.subset(usable), words))
            sources += [split[number][0] for number in np.flatnonzero(usable)]
        self._learnt = Learnt(words, None, {})
        if sources:
            corpus = concatenate(parts)
            self._learnt = Learnt(
                words, Indexed.of(corpus), find_corrections(corpus, model.link_counts)
            )
        self._sources, self._waiting = sources, {}

    def _aligned(self, source: Sentences, target: Sentences, words: Wordlists) -> AlignedCorpus:
        links = align_with(
            self._model, Bitext.of(source.side, target.side, source.keys, target.keys)
        )
        return encode(source, target, links, words, self._model.link_counts)[0]


def _phrases(coded: str) -> set[str | tuple[str, str]]:
    words = [word.strip(".,:;!?\"'()") for word in plain(coded).lower().split()]
    return {*(word for word in words if len(word) > 3), *pairwise(words), " ".join(words)}
