"""What the tuning process is asked to do, and what it reports."""

from typing import NamedTuple

from engine.neural.tuning.examples import Example

BEST_WEIGHTS = "best.safetensors"  # in the task's folder; only the weights that were tuned

OUT_OF_TIME = "the time was up"
ENOUGH_PASSES = "it had read the text often enough"
NO_GAIN = "it no longer improved"


class Task(NamedTuple):
    checkpoint: str  # a folder in Transformers' layout
    folder: str  # for the best weights, and for the state from which a run resumes
    seconds: float
    examples: list[Example]
    held_out: list[Example]


class Point(NamedTuple):
    """How well the model predicts held-out translations, piece by piece."""

    seconds: float
    passes: float
    loss: float  # the mean negative log-probability
    accuracy: float


class Status(NamedTuple):
    done: float  # from 0 to 1
    curve: list[Point]  # the first is the untuned model
    device: str
    stopped_because: str = ""


def best_of(curve: list[Point]) -> int:
    return min(range(len(curve)), key=lambda number: curve[number].loss)
