"""`--neural`: a pretrained model, downloaded and converted on first use."""

import sys
from argparse import ArgumentParser

from engine.neural.model import NeuralModel
from engine.neural.store import ModelStore


def add_neural_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--neural",
        metavar="NAME",
        help="a pretrained model: a name on the Hugging Face hub, or a folder",
    )


def read_neural(name: str | None, source: str, target: str) -> NeuralModel | None:
    if name is None:
        return None
    return NeuralModel(ModelStore().obtain(name, _Progress(name)), source, target)


class _Progress:
    """Says each tenth of a download on standard error."""

    def __init__(self, name: str) -> None:
        self._name, self._tenths = name, -1

    def __call__(self, done: int, total: int) -> None:
        if (tenths := 10 * done // total) > self._tenths:
            self._tenths = tenths
            print(f"Downloading {self._name}: {done >> 20} of {total >> 20} MB", file=sys.stderr)
