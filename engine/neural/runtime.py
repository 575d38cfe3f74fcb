"""A package in memory: CTranslate2's translator, with the tokenisers of both its sides."""

import re
import sys
import unicodedata
from collections.abc import Sequence
from functools import cached_property, lru_cache
from importlib import import_module
from pathlib import Path
from weakref import WeakValueDictionary

from sentencepiece import SentencePieceProcessor

from engine.neural.errors import UnsupportedModel
from engine.neural.package import Instruction, Package
from engine.parallel import cores

SPACE = "▁"  # how SentencePiece writes the space before a word
MOST_PIECES = 500  # of a sentence; OPUS-MT models have 512 positions
_SPECIAL = re.compile(r"</?\w+>|>>\w+<<")  # pieces that are no text


class Runtime:
    def __init__(self, package: Package) -> None:
        self.package = package
        source, target, self.ending = package.tokenisers()
        self.start = package.target_prefix()
        ctranslate2 = import_module("ctranslate2")  # a process that runs no model is spared it
        on_gpu = ctranslate2.get_cuda_device_count() > 0
        try:
            self.source = SentencePieceProcessor(model_proto=source)
            self.target = SentencePieceProcessor(model_proto=target)
            # One batch a core is faster than one shared among them. The spare replica, which
            # shares the weights, answers a completion while batches run.
            self.translator = ctranslate2.Translator(
                "model",
                files=package.model_files(),
                device="cuda" if on_gpu else "cpu",
                inter_threads=2 if on_gpu else cores() + 1,
                intra_threads=1,
                max_queued_batches=-1,
            )
        except (RuntimeError, ValueError, LookupError, MemoryError):
            raise UnsupportedModel(
                "The model is damaged, or made for a newer CTranslate2."
            ) from None

    def encode(self, sentence: str, instruction: Instruction) -> list[str]:
        pieces = self.source.encode(instruction.text + sentence, out_type=str)
        return [*instruction.token.split(), *pieces, *self.ending]

    def decode(self, pieces: Sequence[str]) -> str:
        # A piece that only the shared vocabulary has comes through with its mark for a space.
        return self.target.decode(list(pieces[len(self.start) :])).replace(SPACE, " ").strip()

    def spelling(self, piece: str) -> str:
        return "" if piece[0] in "<>" and _SPECIAL.fullmatch(piece) else piece.replace(SPACE, " ")

    def number(self, piece: str) -> int:
        """A piece's place in the target vocabulary."""
        return self._numbers.get(piece, self._numbers.get("<unk>", 0))

    def has(self, piece: str) -> bool:
        return piece in self._numbers

    def source_numbers(self, pieces: Sequence[str]) -> list[int]:
        numbers = self._source_numbers
        return [numbers.get(piece, numbers.get("<unk>", 0)) for piece in pieces]

    def can_spell(self, character: str) -> bool:
        """Whether the model can read a character, and would not turn a sign such as ² into 2."""
        normal = unicodedata.normalize("NFKC", character)
        if normal != character and unicodedata.category(character) in ("So", "No", "Lm"):
            return False
        return character.isspace() or self._alphabet.issuperset(normal)

    def writable(self, text: str) -> str:
        """A translation with each letter that the model lacks replaced by one like it.

        Forced through an unknown piece, a model loses its way, and even its language.
        """

        def like(letter: str) -> str:
            alike = letter, letter.lower()[0], unicodedata.normalize("NFD", letter)[0]
            return next((each for each in alike if each in self._numbers), letter)

        return re.sub(r"[^\W\d\x00-\x7f]", lambda found: like(found[0]), text)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {piece: number for number, piece in enumerate(self.package.target_vocabulary)}

    @cached_property
    def _source_numbers(self) -> dict[str, int]:
        return {piece: number for number, piece in enumerate(self.package.source_vocabulary)}

    @cached_property
    def _alphabet(self) -> set[str]:
        """The letters of any piece, but only those signs that are pieces by themselves."""
        pieces = [piece for piece in self.package.source_vocabulary if self.spelling(piece)]
        return {each for piece in pieces for each in piece if each.isalnum() or len(piece) == 1}


def keep_pytorch_out() -> None:
    """For a process that only runs or converts models.

    CTranslate2 imports PyTorch and Transformers wherever they are installed, for converters that
    we do not use. That takes seconds, and some 400 MB.
    """
    for name in ("torch", "transformers"):
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]


def load_runtime(package: Package) -> Runtime:
    """One copy a process, whatever the language pairs that use it."""
    return _load(package.path, package.stamp)


def release_runtimes() -> None:
    """Frees the runtimes that no model uses any longer."""
    _load.cache_clear()


_loaded = WeakValueDictionary[tuple[Path, int], Runtime]()


@lru_cache(maxsize=8)
def _load(path: Path, stamp: int) -> Runtime:
    """`stamp` makes a model that was replaced load again."""
    runtime = _loaded[path, stamp] = _loaded.get((path, stamp)) or Runtime(Package(path))
    return runtime
