"""A corpus as training samples for the joint model."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.arrays import offsets, row_of_each
from engine.compiled import Flags, Ints
from engine.corpus.parallel_corpus import Column
from engine.joint_model.hints import ENDING, UNCHANGED, UNLINKED, HintRows, in_slots
from engine.joint_model.network import ABSENT, HINT_SLOTS, HISTORY, START, windows

_LEAST_COUNT = 3
_MOST_WORDS = 10_000
_LEAST_SHARED = 0.1  # of a corpus, for another language's translations of it to be learnt from


class Samples(NamedTuple):
    """One for each target token. Rows are numbered through target, source and other languages."""

    inputs: Ints  # [sample, HISTORY + WINDOW]
    anchor: Ints  # [sample], its source token
    hints: Ints  # [source token, other language, HINT_SLOTS]
    word: Ints  # [sample], the row to predict
    ending: Ints  # [row], the row of its ending, whose embedding is added to its own
    negatives: Ints  # the words again, grouped by the source word that they translate
    group: Ints  # [sample, 2], where its group starts and ends


@dataclass(frozen=True)
class Rows:
    """A common word has a row of its own; a rare one shares that of its ending."""

    of_word: Ints
    ending: Ints
    names: list[str]

    @classmethod
    def of(cls, keys: Sequence[str], tokens: Ints) -> "Rows":
        endings = {"": 0, " ": START}
        numbers = [endings.setdefault(f"-{key[-ENDING:]}", len(endings)) for key in keys]
        of_word, counts = np.array(numbers, np.int32), np.bincount(tokens, minlength=len(keys))
        common = np.argsort(-counts, kind="stable")[:_MOST_WORDS]
        common = common[counts[common] >= _LEAST_COUNT]
        ending = np.append(np.arange(len(endings), dtype=np.int32), of_word[common])
        of_word[common] = len(endings) + np.arange(len(common))
        return cls(of_word, ending, [*endings, *(keys[word] for word in common)])


@dataclass(frozen=True)
class TrainingSet:
    samples: Samples
    target: Rows
    source: Rows
    hint_rows: dict[str, HintRows]  # numbered on from the source's


def training_set(column: Column, others: Sequence[Column], learnt: Flags) -> TrainingSet:
    """`learnt[sentence]` says which to take."""
    corpus, sentence = column.corpus, row_of_each(column.corpus.target_starts)
    source = Rows.of(column.words.source.keys, corpus.source["word"])
    target = Rows.of(column.words.target.keys, corpus.target["word"])
    anchor = corpus.source_starts[sentence] + corpus.target["anchor"]
    around = windows(source.of_word[corpus.source["word"]], corpus.source_starts)[anchor]
    word = target.of_word[corpus.target["word"]]
    position = np.arange(len(word)) - corpus.target_starts[sentence]
    before = [np.where(position >= n, np.roll(word, n), START) for n in range(1, HISTORY + 1)]
    inputs = np.column_stack([*before, around + len(target.ending)]).astype(np.int32)

    endings, hint_rows = [target.ending, source.ending + len(target.ending)], {}
    hints = [np.empty((len(corpus.source), 0, HINT_SLOTS), np.int32)]
    for other in others:
        tokens, first = column.tokens_in(other), sum(map(len, endings))
        if np.mean(tokens >= 0) >= _LEAST_SHARED:
            rows, slots, hint_rows[other.language] = _hints(other, first - len(target.ending))
            hints.append(np.where(tokens[:, None] < 0, ABSENT, slots[tokens] + first)[:, None])
            endings.append(rows.ending + first)

    taken = learnt[sentence]
    original, word = corpus.source["word"][anchor[taken]], word[taken]
    first_negative = offsets(np.bincount(original))
    samples = Samples(
        inputs[taken],
        anchor[taken].astype(np.int32),
        np.concatenate(hints, axis=1, dtype=np.int32),
        word,
        np.concatenate(endings, dtype=np.int32),
        word[np.argsort(original, kind="stable")],
        np.stack([first_negative[original], first_negative[original + 1]], axis=1),
    )
    return TrainingSet(samples, target, source, hint_rows)


def _hints(other: Column, first_row: int) -> tuple[Rows, Ints, HintRows]:
    keys = [*other.words.target.keys, UNLINKED, UNCHANGED]
    words = np.where(other.unchanged(), len(keys) - 1, other.corpus.target["word"])
    rows = Rows.of(keys, np.append(words, [len(keys) - 2] * (len(words) // 10 + _LEAST_COUNT)))
    slots = in_slots(rows.of_word[words], other.translations(), int(rows.of_word[-2]))
    return (
        rows,
        slots,
        {name: first_row + row for row, name in enumerate(rows.names) if row > START},
    )
