"""Corpora of several languages, joined on the source sentences that they share."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import row_of_each, take_rows
from engine.compiled import Flags, Ints
from engine.corpus.aligned_corpus import AlignedCorpus
from engine.corpus.encoding import Wordlists
from engine.corpus.vocabulary import COPY


@dataclass(frozen=True)
class Column:
    """One language's corpus, with the text of each source sentence."""

    language: str
    corpus: AlignedCorpus
    words: Wordlists
    sources: list[str]

    def translations(self) -> Ints:
        """[source token]: the target token that translates it, the longest of several; or -1."""
        source, words = self.corpus.source, self.corpus.target["word"]
        starts = self.corpus.target_starts[row_of_each(self.corpus.source_starts)]
        is_linked = source["high"] >= 0
        first, last = (np.where(is_linked, starts + source[end], 0) for end in ("low", "high"))
        length = np.array(list(map(len, self.words.target.keys)))
        longest = np.where(length[words[first]] > length[words[last]], first, last)
        return np.where(is_linked, longest, -1)

    def unchanged(self) -> Flags:
        """[target token]: whether it is the same word as the one that it translates."""
        corpus, known = self.corpus, self.words.source
        anchors = corpus.source_starts[row_of_each(corpus.target_starts)] + corpus.target["anchor"]
        is_shared = np.array([key.isalpha() and key in known for key in self.words.target.keys])
        as_source = np.where(is_shared, known.numbers(self.words.target.keys), -1)
        words = corpus.target["word"]
        return (words == COPY) | (as_source[words] == corpus.source["word"][anchors])

    def tokens_in(self, other: "Column") -> Ints:
        """[source token]: the same token in the other corpus, or -1 if that lacks its sentence."""
        numbers = {text: number for number, text in enumerate(other.sources)}
        theirs = np.array([numbers.get(text, -1) for text in self.sources], np.int64)
        shared, tokens = np.flatnonzero(theirs >= 0), np.full(len(self.corpus.source), -1)
        own_tokens = take_rows(self.corpus.source_starts, shared)[1]
        tokens[own_tokens] = take_rows(other.corpus.source_starts, theirs[shared])[1]
        return tokens
