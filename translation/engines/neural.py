"""A neural model that CTranslate2 runs on this machine. Needs the `neural` extra."""

import time
from collections.abc import Sequence
from functools import cached_property, lru_cache
from importlib import import_module
from pathlib import Path
from typing import Any

from engine.text.codes import escape, unescape
from engine.text.sentences import split_sentences
from translation.engines.errors import BatchRefused, EngineError
from translation.engines.interface import Engine, LanguagePair, Query
from translation.engines.neural_packages import Package
from translation.engines.settings import VARIANTS, Setting, timeout
from translation.engines.varieties import argos_codes

_BEAM = 4
_LONGEST_SENTENCE = 500  # in pieces; Opus-MT models have 512 positions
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
        model, variants = (
            _load(self.values["path"], self._package.stamp),
            int(self.values["variants"]),
        )
        cut = [_sentences(query.text, pair.source) for query in queries]
        sentences = [sentence for each in cut for _, sentence in each]
        deadline = time.monotonic() + int(self.values["timeout"])
        best = iter(model.translate(sentences, self.values["prefix"].split(), variants, deadline))
        found = [[(gap, next(best)) for gap, _ in each] for each in cut]
        return [
            [
                "".join(gap + texts[min(n, len(texts) - 1)] for gap, texts in each)
                for n in range(variants)
            ]
            for each in found
        ]

    @cached_property
    def _package(self) -> Package:
        return Package(Path(self.values["path"]))


class _Model:
    def __init__(self, package: Package) -> None:
        try:
            runtime, pieces = import_module("ctranslate2"), import_module("sentencepiece")
        except ImportError:
            raise EngineError(
                "CTranslate2 is missing on the server: install Manyways with its neural extra."
            ) from None
        source, target, self._ending = package.tokenisers()
        self._start = package.target_prefix()
        try:
            self._source = pieces.SentencePieceProcessor(model_proto=source)
            self._target = pieces.SentencePieceProcessor(model_proto=target)
            self._translator = runtime.Translator("model", files=package.model_files())
        except (RuntimeError, ValueError, LookupError, MemoryError):
            raise EngineError("The model is damaged, or made for a newer CTranslate2.") from None

    def translate(
        self, sentences: list[str], prefix: list[str], variants: int, deadline: float
    ) -> list[list[str]]:
        pieces = [
            [*prefix, *self._source.encode(s, out_type=str), *self._ending] for s in sentences
        ]
        longest = max(map(len, pieces))
        if longest > _LONGEST_SENTENCE:
            raise BatchRefused("A sentence is too long for the model.")
        pending = self._translator.translate_batch(
            pieces,
            target_prefix=[self._start] * len(pieces) if self._start else None,
            beam_size=max(_BEAM, variants),
            num_hypotheses=variants,
            max_decoding_length=min(3 * longest + 10, _LONGEST_SENTENCE),
            disable_unk=True,
            asynchronous=True,
        )
        return [list(map(self._text, _awaited(each, deadline).hypotheses)) for each in pending]

    def _text(self, pieces: list[str]) -> str:
        # A piece that only the shared vocabulary has comes through with its mark for a space.
        return self._target.decode(pieces[len(self._start) :]).replace("▁", " ").strip()


@lru_cache(maxsize=4)
def _load(path: str, stamp: int) -> _Model:
    """`stamp` makes a model that was replaced load again."""
    return _Model(Package(Path(path)))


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
