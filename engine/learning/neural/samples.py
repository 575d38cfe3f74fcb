"""A corpus as training samples for the joint model."""

import os
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets, row_of_each
from engine.compiled import Ints
from engine.learning.aligned_corpus import AlignedCorpus
from engine.learning.encoding import Wordlists
from engine.learning.neural.joint_model import HISTORY, START, windows
from engine.learning.vocabulary import Vocabulary

_LEAST_COUNT = int(os.environ.get("LC", 3))
_MOST_WORDS = 10_000
_ENDING = 2  # letters


class Rows(NamedTuple):
    """A common word has a row of its own; a rare one shares that of its ending."""

    of_word: Ints
    ending: Ints  # [row], the row of its ending, whose embedding is added to its own

    @classmethod
    def of(cls, vocabulary: Vocabulary, tokens: Ints) -> "Rows":
        endings: dict[str, int] = {}
        of_word = np.array(
            [
                endings.setdefault(key[-_ENDING:], START + 1 + len(endings))
                for key in vocabulary.keys
            ],
            np.int32,
        )
        counts = np.bincount(tokens, minlength=len(vocabulary))
        common = np.argsort(-counts, kind="stable")[:_MOST_WORDS]
        common = common[counts[common] >= _LEAST_COUNT]
        ending = np.append(np.arange(START + 1 + len(endings), dtype=np.int32), of_word[common])
        of_word[common] = START + 1 + len(endings) + np.arange(len(common))
        return cls(of_word, ending)


class Samples(NamedTuple):
    """One for each target token. Source rows are numbered after the target rows."""

    inputs: Ints  # [sample, HISTORY + WINDOW]
    word: Ints  # [sample], the row to predict
    ending: Ints  # [row]
    rivals: Ints  # the words again, grouped by the source word that they translate
    group: Ints  # [sample, 2], where its group starts and ends


def samples_of(corpus: AlignedCorpus, words: Wordlists) -> tuple[Samples, Rows, Rows]:
    source = Rows.of(words.source, corpus.source["word"])
    target = Rows.of(words.target, corpus.target["word"])
    sentence = row_of_each(corpus.target_starts)
    anchor = corpus.source_starts[sentence] + corpus.target["anchor"]
    around = windows(source.of_word[corpus.source["word"]], corpus.source_starts)[anchor]
    word = target.of_word[corpus.target["word"]]
    position = np.arange(len(word)) - corpus.target_starts[sentence]
    before = [np.where(position >= n, np.roll(word, n), START) for n in range(1, HISTORY + 1)]
    inputs = np.column_stack([*before, around + len(target.ending)]).astype(np.int32)

    original = corpus.source["word"][anchor]
    first = offsets(np.bincount(original))
    samples = Samples(
        inputs,
        word,
        np.append(target.ending, source.ending + len(target.ending)).astype(np.int32),
        word[np.argsort(original, kind="stable")],
        np.stack([first[original], first[original + 1]], axis=1),
    )
    return samples, source, target
