"""A neural model that CTranslate2 runs on this machine, from a folder on the server."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from engine.neural.errors import ModelError
from engine.neural.package import Instruction, Package
from engine.neural.runtime import MOST_PIECES, Runtime, load_runtime
from engine.text.codes import escape, unescape
from engine.text.sentences import split_sentences
from translation.engines.errors import BatchRefused, EngineError
from translation.engines.interface import Engine, LanguagePair, Query, score_of, scored
from translation.engines.settings import VARIANTS, Setting, timeout
from translation.engines.varieties import argos_codes

_BEAM = 4
_IF_UNNAMED = "Only if the model does not name it."


class CTranslate2(Engine):
    kind, label = "ctranslate2", "A local CTranslate2 model"
    summary = "An Opus-MT or Argos model that runs on this server, with its best few variants."
    settings = (
        Setting(
            "path",
            "Model",
            required=True,
            help="An Opus-MT folder or an Argos package on the server.",
        ),
        Setting("source", "Source language", help=_IF_UNNAMED),
        Setting("target", "Target language", help=_IF_UNNAMED),
        Setting(
            "prefix", "Language token", help="For a model with several targets, such as >>por<<."
        ),
        VARIANTS,
        timeout(300),
    )
    is_local = True
    batch_texts, batch_characters = 16, 4000

    def supports(self, pair: LanguagePair) -> bool:
        named = self._package.languages() or ("", "")
        own = self.values["source"] or named[0], self.values["target"] or named[1]
        if not all(own):
            raise EngineError("The model does not name its languages, so fill them in.")
        return all(
            ours.lower() in map(str.lower, argos_codes(wanted))
            for ours, wanted in zip(own, pair, strict=True)
        )

    def identity(self) -> object:
        return [super().identity(), self._package.stamp]

    def translate_batch(self, queries: Sequence[Query], pair: LanguagePair) -> list[list[str]]:
        """These models know single sentences; a segment's nth variant joins the nth of each."""
        with _as_engine_error():
            model, variants = load_runtime(self._package), int(self.values["variants"])
        cut = [_sentences(query.text, pair.source) for query in queries]
        sentences = [sentence for each in cut for _, sentence in each]
        deadline = time.monotonic() + int(self.values["timeout"])
        best = iter(_translate(model, sentences, self.values["prefix"], variants, deadline))
        found = [[(gap, next(best)) for gap, _ in each] for each in cut]
        return [[_joined(each, n) for n in range(variants)] for each in found]

    @cached_property
    def _package(self) -> Package:
        with _as_engine_error():
            return Package(Path(self.values["path"]))


@contextmanager
def _as_engine_error() -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise EngineError(str(error)) from None


def _translate(
    model: Runtime, sentences: list[str], token: str, variants: int, deadline: float
) -> list[list[str]]:
    pieces = [model.encode(sentence, Instruction(token=token)) for sentence in sentences]
    longest = max(map(len, pieces))
    if longest > MOST_PIECES:
        raise BatchRefused("A sentence is too long for the model.")
    pending = model.translator.translate_batch(
        pieces,
        target_prefix=[model.start] * len(pieces) if model.start else None,
        beam_size=max(_BEAM, variants),
        num_hypotheses=variants,
        max_decoding_length=min(3 * longest + 10, MOST_PIECES),
        disable_unk=True,
        return_scores=True,
        asynchronous=True,
    )
    return [_variants(model, _awaited(each, deadline)) for each in pending]


def _variants(model: Runtime, result: Any) -> list[str]:
    """CTranslate2's scores are means over the pieces. One length for all keeps their order."""
    length = len(result.hypotheses[0]) + 1
    return [
        scored(model.decode(pieces), mean * length)
        for pieces, mean in zip(result.hypotheses, result.scores, strict=True)
    ]


def _joined(sentences: list[tuple[str, list[str]]], rank: int) -> str:
    chosen = [(gap, texts[min(rank, len(texts) - 1)]) for gap, texts in sentences]
    score = sum(score_of(text) or 0.0 for _, text in chosen)
    return scored("".join(gap + text for gap, text in chosen), score)


def _awaited(pending: Any, deadline: float) -> Any:
    while not pending.done():
        if time.monotonic() > deadline:
            raise EngineError("The model did not finish within its time limit.")
        time.sleep(0.005)
    try:
        return pending.result()
    except (RuntimeError, ValueError):
        raise BatchRefused("The model failed on a segment.") from None


def _sentences(text: str, language: str) -> list[tuple[str, str]]:
    """Each sentence, after the white space before it."""
    coded, sentences, done = escape(text), [], 0
    for start, end in split_sentences(coded, language):
        sentences.append((coded[done:start], unescape(coded[start:end])))
        done = end
    return sentences
