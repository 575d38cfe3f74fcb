"""The tuning loop. As a program, it reads a `Task` and writes `Status` lines, all in JSON."""

import json
import math
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from pathlib import Path

import safetensors.torch
import torch
from torch import Tensor

from engine.neural.conversion import CONFIG, read_checkpoint, read_json
from engine.neural.tuning.examples import Batch, Example, batches
from engine.neural.tuning.network import Network
from engine.neural.tuning.task import (
    BEST_WEIGHTS,
    ENOUGH_PASSES,
    NO_GAIN,
    OUT_OF_TIME,
    Point,
    Status,
    Task,
    best_of,
)
from engine.parallel import cores

# Steps are relative to each matrix's size, as in Adafactor: T5's differ twentyfold.
_PEAK_RATES = {"t5": 0.005, "marian": 0.002}
_LEAST_SCALE = 0.01
_PIECES_FOR_PEAK = 500_000  # of the targets; less text takes smaller steps, and so forgets less
_WARM_UP = 0.04  # of a run
_MOST_PASSES = 5
_STEP_PIECES, _LEAST_STEPS_A_PASS = 2000, 16
_MOST_THREADS = 4  # that each take a part of a step's batch
_CHECKS, _PATIENCE = 12, 4
_STATE = "state.pt"


class Trainer:
    def __init__(self, task: Task) -> None:
        self._task, self._folder, self._started = task, Path(task.folder), time.monotonic()
        checkpoint = Path(task.checkpoint)
        used = {piece for each in task.examples for piece in each.target}
        self._network = Network(checkpoint, read_checkpoint(checkpoint), used)
        # A part of the batch for each core is faster than sharing each product, and no core
        # spins while another is lent to an editor.
        self._threads = min(cores(), _MOST_THREADS) if self._network.device.type == "cpu" else 1
        self._pool = ThreadPoolExecutor(self._threads, initializer=self._set_up_thread)
        self._pieces = sum(len(each.target) for each in task.examples)
        size = self._pieces + sum(len(each.source) for each in task.examples)
        self._room = min(_STEP_PIECES, size // _LEAST_STEPS_A_PASS) // self._threads
        self._peak = _PEAK_RATES[read_json(checkpoint / CONFIG)["model_type"]]
        self._peak *= math.sqrt(min(1, self._pieces / _PIECES_FOR_PEAK))
        self._optimisers = {
            name: torch.optim.AdamW([values], betas=(0.9, 0.98), weight_decay=0, fused=True)
            for name, values in self._network.exact.items()
        }
        self._scales = {
            name: max(_LEAST_SCALE, float(values.square().mean().sqrt()))
            for name, values in self._network.exact.items()
        }
        self._batches, self._read, self._curve = 0, 0, list[Point]()
        self._resume()

    def run(self) -> Iterator[Status]:
        device = "GPU" if self._network.device.type == "cuda" else "processor"
        if not self._curve:
            self._check()
            self._started = time.monotonic()
        waiting = islice(self._all_batches(), self._batches, None)
        while not (reason := self._reason_to_stop()):
            self._step(list(islice(waiting, self._threads)))
            if self._done >= len(self._curve) / _CHECKS:
                self._check()
            yield Status(self._done, self._curve, device)
        if self._passes > self._curve[-1].passes:
            self._check()
        yield Status(1.0, self._curve, device, reason)

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def _passes(self) -> float:
        return self._read / self._pieces

    @property
    def _done(self) -> float:
        return min(1.0, max(self._seconds / self._task.seconds, self._passes / _MOST_PASSES))

    def _reason_to_stop(self) -> str:
        if self._done == 1:
            return ENOUGH_PASSES if self._passes >= _MOST_PASSES else OUT_OF_TIME
        return NO_GAIN if len(self._curve) - 1 - best_of(self._curve) >= _PATIENCE else ""

    def _all_batches(self) -> Iterator[Batch]:
        for number in count():
            yield from batches(self._task.examples, self._room, seed=number)

    def _step(self, parts: Sequence[Batch]) -> None:
        gradients = list(self._pool.map(self._network.gradients, parts, count(self._batches)))
        self._batches += len(parts)
        self._read += sum(part.size for part in parts)
        rate = self._peak * min(self._done / _WARM_UP, (1 - self._done) / (1 - _WARM_UP))

        def update(name: str, first: Tensor, *others: Tensor) -> None:
            exact, optimiser = self._network.exact[name], self._optimisers[name]
            exact.grad = sum(others, first).float()
            optimiser.param_groups[0]["lr"] = rate * self._scales[name]
            optimiser.step()
            exact.grad = None
            self._network.parameters[name].data.copy_(exact)

        list(self._pool.map(update, self._network.exact, *gradients))

    def _check(self) -> None:
        """Adds a point to the curve, and saves all that a kill would lose."""
        parts = batches(self._task.held_out, _STEP_PIECES // 2)
        losses, right = zip(*self._pool.map(self._network.judge, parts), strict=True)
        size = sum(part.size for part in parts)
        loss = sum(losses) / size if math.isfinite(sum(losses)) else sys.float_info.max
        seconds = self._seconds if self._curve else 0.0
        self._curve.append(Point(seconds, self._passes, loss, sum(right) / size))
        if len(self._curve) == 1:
            return
        partial = self._folder / "partial"
        if best_of(self._curve) == len(self._curve) - 1:
            safetensors.torch.save_file(self._network.exact, partial)
            partial.replace(self._folder / BEST_WEIGHTS)
        state = {
            "counts": (self._batches, self._read),
            "curve": list(map(tuple, self._curve)),
            "weights": self._network.exact,
            "optimisers": {name: each.state_dict() for name, each in self._optimisers.items()},
        }
        torch.save(state, partial)
        partial.replace(self._folder / _STATE)

    def _resume(self) -> None:
        if not (self._folder / _STATE).exists():
            return
        state = torch.load(self._folder / _STATE, self._network.device, weights_only=True)
        self._batches, self._read = state["counts"]
        self._curve = list(map(Point._make, state["curve"]))
        self._started -= self._curve[-1].seconds
        for name, optimiser in self._optimisers.items():
            optimiser.load_state_dict(state["optimisers"][name])
            self._network.exact[name].copy_(state["weights"][name])
            self._network.parameters[name].data.copy_(state["weights"][name])

    def _set_up_thread(self) -> None:
        torch.set_num_threads(max(1, cores() // self._threads))
        torch.set_flush_denormal(True)  # the tail of a softmax is full of them, and they are slow


def main() -> None:
    """Writing fails once the parent has died, which ends this process too."""
    task = Task(*json.load(sys.stdin))
    examples, held_out = (list(map(Example._make, own)) for own in (task.examples, task.held_out))
    for status in Trainer(task._replace(examples=examples, held_out=held_out)).run():
        print(json.dumps(status), flush=True)


if __name__ == "__main__":
    main()
