"""Running a model on plain sentences: beam search, forced decoding, and going on from a prefix."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

import numpy as np

from engine.compiled import Floats
from engine.neural.anchored_text import AnchoredText
from engine.neural.package import Instruction
from engine.neural.runtime import MOST_PIECES, SPACE, Runtime
from engine.neural.tuning.examples import Example
from engine.parallel import cores, in_parallel
from engine.text.sentences import Span

BEAM = 4
_END = "</s>"
_BATCH_ROWS = 1100  # source pieces times the beam; larger batches wait on their longest sentence
_LEAST_ROWS = 150
_GPU_FACTOR = 16
_LEAST_ALTERNATIVE = -6.0  # a log-probability
_MOST_ALTERNATIVES = 10
_MOST_CUTS = 8
_LONGEST_EXAMPLE = 160  # pieces

_Result = TypeVar("_Result")


class Hypothesis(NamedTuple):
    written: AnchoredText  # with offsets into the source sentence
    score: float  # a log-probability
    is_finished: bool = True


class Step(NamedTuple):
    """One piece of a given translation, as the model sees it."""

    span: Span  # in the translation, without the space before it
    piece: str
    score: float
    anchor: int  # in the source sentence
    alternatives: list[tuple[str, float]]  # other pieces, with their log-probabilities


class _Encoded(NamedTuple):
    pieces: list[str]
    own: slice  # the sentence's pieces, without the instruction
    offsets: list[int]  # of those


class Search:
    def __init__(self, runtime: Runtime, instruction: Instruction) -> None:
        self._runtime, self._translator = runtime, runtime.translator
        self._instruction = runtime.encode("", instruction)
        self._instruction = self._instruction[: len(self._instruction) - len(runtime.ending)]

    def length(self, sentence: str) -> int:
        return len(self._runtime.source.encode(sentence))

    def translate(self, sentences: Sequence[str], **options: Any) -> list[list[Hypothesis]]:
        """The beam's hypotheses for each sentence, best first."""
        return self.translate_after([(sentence, []) for sentence in sentences], **options)

    def translate_after(
        self, tasks: Sequence[tuple[str, list[str]]], beam: int = BEAM, **options: Any
    ) -> list[list[Hypothesis]]:
        """The same for sentences whose translations must start with the given pieces."""
        sources = [self._encode(sentence) for sentence, _ in tasks]
        starts = [self._runtime.start + pieces for _, pieces in tasks]

        def run(batch: list[int]) -> list[list[Hypothesis]]:
            longest = max(2 * len(sources[n].offsets) + len(starts[n]) for n in batch)
            limit = min(longest + longest // 2 + 12, MOST_PIECES)
            results = self._translator.translate_batch(
                [sources[n].pieces for n in batch],
                target_prefix=[starts[n] for n in batch] if any(starts) else None,
                beam_size=beam,
                num_hypotheses=beam,
                max_decoding_length=limit,
                disable_unk=True,
                return_scores=True,
                return_attention=True,
                **options,
            )
            pairs = zip(batch, results, strict=True)
            return [
                list(self._hypotheses(sources[n], starts[n], result, limit)) for n, result in pairs
            ]

        return self._in_batches(run, [beam * len(source.pieces) for source in sources])

    def continue_greedily(self, sentence: str, start: list[str]) -> list[Hypothesis]:
        # Asked for alternatives, CTranslate2 reads the prefix at once, not a piece at a time.
        return self.translate_after([(sentence, start)], 1, return_alternatives=bool(start))[0]

    def pieces_of(self, text: str) -> list[str]:
        return self._runtime.target.encode(self._runtime.writable(text), out_type=str)

    def spelt(self, text: str) -> str:
        """A text as a hypothesis that is forced to start with it has it."""
        return "".join(map(self._runtime.spelling, self.pieces_of(text))).strip()

    def start_of_word(self, sentence: str, before: list[str], letters: str) -> list[str]:
        """The likeliest pieces after `before` that start a word with these letters, or any word.

        Half a word is seldom cut as the whole would be, so each place for its last cut is tried.
        """
        letters = self._runtime.writable(letters)
        context, vocabulary = self._runtime.start + before, self._runtime.package.target_vocabulary
        cuts = [
            (self.pieces_of(letters[:at]) or [SPACE], letters[at:]) for at in range(len(letters))
        ]
        cuts = [
            (head, tail) for head, tail in [([], SPACE + letters), *cuts] if self._starting(tail)
        ]
        if not cuts or len(context) + len(letters) >= MOST_PIECES:
            return self.pieces_of(letters)
        cuts = cuts[-_MOST_CUTS:]
        results = self._translator.translate_batch(
            [self._encode(sentence).pieces] * len(cuts),
            target_prefix=[context + head for head, _ in cuts],
            beam_size=1,
            max_decoding_length=len(context) + max(len(head) for head, _ in cuts) + 1,
            return_logits_vocab=True,
        )
        found = []
        for (head, tail), result in zip(cuts, results, strict=True):
            *rows, last = map(_log_softmax, result.logits[0][len(context) :][: len(head) + 1])
            score = sum(row[self._runtime.number(p)] for row, p in zip(rows, head, strict=False))
            best = max(self._starting(tail), key=last.item)
            found.append((score + last[best], [*head, vocabulary[best]]))
        return max(found)[1]

    def force(self, pairs: Sequence[tuple[str, str]], with_alternatives: bool) -> list[list[Step]]:
        """Each translation's steps. Without alternatives and anchors this takes half the time."""
        sources = [self._encode(source) for source, _ in pairs]
        targets = [_cut(self._runtime.target, self._runtime.writable(text)) for _, text in pairs]
        start = self._runtime.start

        def score(batch: list[int]) -> list[list[Step]]:
            results = self._translator.score_batch(
                [sources[n].pieces for n in batch], [start + targets[n][0] for n in batch]
            )
            return [
                [
                    Step(span, piece, value, 0, [])
                    for piece, span, value in zip(
                        *targets[n], r.log_probs[len(start) :], strict=False
                    )
                ]
                for n, r in zip(batch, results, strict=True)
            ]

        def decode(batch: list[int]) -> list[list[Step]]:
            results = self._translator.translate_batch(
                [sources[n].pieces for n in batch],
                target_prefix=[[*start, *targets[n][0], _END] for n in batch],
                beam_size=1,
                max_decoding_length=max(len(start) + len(targets[n][0]) for n in batch) + 1,
                return_attention=True,
                return_logits_vocab=True,
            )
            pairs = zip(batch, results, strict=True)
            return [self._steps(sources[n], *targets[n], result) for n, result in pairs]

        sizes = [len(pieces) + 1 for pieces, _ in targets]
        return self._in_batches(decode if with_alternatives else score, sizes)

    def example(self, sentence: str, translation: str) -> Example | None:
        """None if the model cannot spell the translation, or either side is very long."""
        runtime, source = self._runtime, self._encode(sentence).pieces
        target = [*runtime.start, *self.pieces_of(translation), _END]
        if max(len(source), len(target)) > _LONGEST_EXAMPLE or not all(map(runtime.has, target)):
            return None
        source += [] if runtime.ending else [_END]  # which CTranslate2 would add
        return Example(runtime.source_numbers(source), list(map(runtime.number, target)))

    def _encode(self, sentence: str) -> _Encoded:
        pieces, spans = _cut(self._runtime.source, sentence)
        first = len(self._instruction)
        return _Encoded(
            [*self._instruction, *pieces, *self._runtime.ending],
            slice(first, first + len(pieces)),
            [min(start, len(sentence) - 1) for start, _ in spans],
        )

    def _hypotheses(
        self, source: _Encoded, start: list[str], result: Any, limit: int
    ) -> Iterator[Hypothesis]:
        skipped = len(self._runtime.start)
        for pieces, score, attention in zip(
            result.hypotheses, result.scores, result.attention, strict=True
        ):
            pieces = (start + pieces[len(start) :])[
                : len(pieces)
            ]  # unknown ones as they were given
            texts = [self._runtime.spelling(piece) for piece in pieces[skipped:]]
            anchors = _anchors(source, attention[skipped:], pieces[skipped:])
            offsets = [at for text, at in zip(texts, anchors, strict=True) for _ in text]
            written = AnchoredText("".join(texts), offsets)
            blank = len(written.text) - len(written.text.lstrip())
            written = written.part(blank, len(written.text.rstrip()))
            yield Hypothesis(written, score * (len(pieces) + 1), len(pieces) < limit)

    def _steps(
        self, source: _Encoded, pieces: list[str], spans: list[Span], result: Any
    ) -> list[Step]:
        runtime, skipped, steps = self._runtime, len(self._runtime.start), []
        vocabulary = runtime.package.target_vocabulary
        anchors = _anchors(source, result.attention[0][skipped:], pieces)
        rows = zip(pieces, spans, anchors, result.logits[0][skipped:], strict=False)
        for piece, span, anchor, logits in rows:
            scores = _log_softmax(logits)
            likely = np.flatnonzero(scores > _LEAST_ALTERNATIVE)
            likely = likely[np.argsort(-scores[likely])[:_MOST_ALTERNATIVES]]
            others = [(vocabulary[n], float(scores[n])) for n in likely if vocabulary[n] != piece]
            steps.append(Step(span, piece, float(scores[runtime.number(piece)]), anchor, others))
        return steps

    def _starting(self, letters: str) -> list[int]:
        """The numbers of the target's pieces that start so."""
        pieces, numbers = self._sorted_vocabulary
        return numbers[bisect_left(pieces, letters) : bisect_left(pieces, letters + "\U0010ffff")]

    @cached_property
    def _sorted_vocabulary(self) -> tuple[list[str], list[int]]:
        vocabulary = self._runtime.package.target_vocabulary
        written = (n for n, piece in enumerate(vocabulary) if self._runtime.spelling(piece))
        numbers = sorted(written, key=vocabulary.__getitem__)
        return [vocabulary[number] for number in numbers], numbers

    def _in_batches(
        self, run: Callable[[list[int]], list[_Result]], sizes: Sequence[int]
    ) -> list[_Result]:
        """Batches of like length, longest first, on every core. The results are back in order."""
        # A screenful would fit one batch, and leave the other cores idle while someone waits.
        room = min(_BATCH_ROWS, max(_LEAST_ROWS, 1.2 * sum(sizes) / cores()))
        if self._translator.device == "cuda":
            room = _BATCH_ROWS * _GPU_FACTOR
        batches: list[list[int]] = []
        for number in sorted(range(len(sizes)), key=lambda number: -sizes[number]):
            if not batches or (len(batches[-1]) + 1) * sizes[batches[-1][0]] > room:
                batches.append([])
            batches[-1].append(number)
        results: dict[int, _Result] = {}
        for batch, found in zip(batches, in_parallel(run, batches), strict=True):
            results.update(zip(batch, found, strict=True))
        return [results[number] for number in range(len(sizes))]


def _cut(tokeniser: Any, text: str) -> tuple[list[str], list[Span]]:
    """A text's pieces, as many as a model has room for, and where each stands."""
    found = tokeniser.encode(text, out_type="offset_mapping")
    spans = [(end - len(text[start:end].lstrip()), end) for start, end in found["offsets"]]
    return found["pieces"][: MOST_PIECES - 20], spans[: MOST_PIECES - 20]


def _anchors(source: _Encoded, attention: list[list[float]], pieces: list[str]) -> list[int]:
    """For each piece of a translation, the place in the source that its word attends to most."""
    rows = [row[source.own] for row in attention[: len(pieces)]]
    if not (source.offsets and pieces) or list(map(len, rows)) != [len(source.offsets)] * len(
        pieces
    ):
        return [0] * len(pieces)
    weights = np.array(rows)  # [target piece, source piece]
    # Some source pieces draw attention from everywhere, and say little by it.
    weights /= np.sqrt(weights.sum(axis=0)) + 1e-6
    starts = [
        n == 0
        or not (piece[0].isalnum() and (pieces[n - 1][-1].isalnum() or pieces[n - 1] == SPACE))
        for n, piece in enumerate(pieces)
    ]
    by_word = np.add.reduceat(weights, np.flatnonzero(starts)).argmax(axis=1)
    return [source.offsets[best] for best in by_word[np.cumsum(starts) - 1]]


def _log_softmax(logits: Any) -> Floats:
    if logits.device != "cpu":
        logits = logits.to_device(import_module("ctranslate2").Device.cpu)
    scores = np.array(logits, np.float32).ravel()
    scores -= scores.max()
    return scores - np.log(np.exp(scores).sum())
