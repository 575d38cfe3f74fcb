"""A package in memory: CTranslate2's translator, with the tokenisers of both its sides."""

from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from pathlib import Path

from sentencepiece import SentencePieceProcessor

from engine.neural.errors import UnsupportedModel
from engine.neural.package import Instruction, Package
from engine.parallel import cores

SPACE = "▁"  # how SentencePiece writes the space before a word
MOST_PIECES = 500  # of a sentence; OPUS-MT models have 512 positions


class Runtime:
    def __init__(self, package: Package) -> None:
        self.package = package
        source, target, self._ending = package.tokenisers()
        self.start = package.target_prefix()
        ctranslate2 = import_module("ctranslate2")  # a process that runs no model is spared it
        on_gpu = ctranslate2.get_cuda_device_count() > 0
        try:
            self.source = SentencePieceProcessor(model_proto=source)
            self.target = SentencePieceProcessor(model_proto=target)
            # One batch a core is faster than one batch shared among the cores.
            self.translator = ctranslate2.Translator(
                "model",
                files=package.model_files(),
                device="cuda" if on_gpu else "cpu",
                inter_threads=1 if on_gpu else cores(),
                intra_threads=1,
                max_queued_batches=-1,
            )
        except (RuntimeError, ValueError, LookupError, MemoryError):
            raise UnsupportedModel(
                "The model is damaged, or made for a newer CTranslate2."
            ) from None

    def encode(self, sentence: str, instruction: Instruction) -> list[str]:
        pieces = self.source.encode(instruction.text + sentence, out_type=str)
        return [*instruction.token.split(), *pieces, *self._ending]

    def decode(self, pieces: Sequence[str]) -> str:
        # A piece that only the shared vocabulary has comes through with its mark for a space.
        return self.target.decode(list(pieces[len(self.start) :])).replace(SPACE, " ").strip()


def load_runtime(package: Package) -> Runtime:
    """One copy a process, whatever the language pairs that use it."""
    return _load(package.path, package.stamp)


@lru_cache(maxsize=8)
def _load(path: Path, stamp: int) -> Runtime:
    """`stamp` makes a model that was replaced load again."""
    return Runtime(Package(path))
