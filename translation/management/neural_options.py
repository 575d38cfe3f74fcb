"""`--neural`: a pretrained model, downloaded and converted on first use."""

import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from engine.model.trained import folder_for
from engine.neural.conversion import convert
from engine.neural.errors import UnsupportedModel
from engine.neural.language_names import english_name
from engine.neural.model import NeuralModel
from engine.neural.package import TUNED, Package
from engine.neural.store import ModelStore


def add_neural_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--neural",
        metavar="NAME",
        help="a pretrained model: a name on the Hugging Face hub, or a folder",
    )


def read_neural(
    name: str | None, source: str, target: str, trained: Path | None = None
) -> NeuralModel | None:
    """The model that was fine-tuned into the folder `trained`, unless `name` is another one."""
    if trained and (folder := folder_for(trained, target) / TUNED).exists():
        tuned = Package(folder)
        if name is None or Path(name).name == tuned.name:
            return NeuralModel(tuned, source, target)
    if name is None:
        return None
    return NeuralModel(ModelStore().obtain(name, _Progress(name)), source, target)


def read_checkpoint(name: str, source: str, targets: Sequence[str]) -> Path:
    """The files to fine-tune, of a model that has all these languages."""
    checkpoint = ModelStore().checkpoint(name, progress=_Progress(name))
    with TemporaryDirectory() as scratch:
        convert(name, checkpoint, Path(scratch))
        for target in targets:
            if not Package(Path(scratch)).translates(source, target):
                raise UnsupportedModel(
                    f"{name} does not translate {english_name(source)} into {english_name(target)}."
                )
    return checkpoint


class _Progress:
    """Says each tenth of a download on standard error."""

    def __init__(self, name: str) -> None:
        self._name, self._tenths = name, -1

    def __call__(self, done: int, total: int) -> None:
        if (tenths := 10 * done // total) > self._tenths:
            self._tenths = tenths
            print(f"Downloading {self._name}: {done >> 20} of {total >> 20} MB", file=sys.stderr)
